"The positions `first` to `last` of a route, driven backwards if `first > last`."
struct Piece
    first::Int
    last::Int
end

Base.length(piece::Piece) = abs(piece.last - piece.first) + 1
flipped(piece::Piece) = Piece(piece.last, piece.first)
direction(piece::Piece) = piece.first <= piece.last ? 1 : -1

"A new route as pieces of the old one. The first and last pieces hold the ends, which never move."
mutable struct Move
    pieces::Vector{Piece}
    count::Int
end

const MAX_PIECES = 9

Move() = Move(Vector{Piece}(undef, MAX_PIECES), 0)

"Append the positions `low:high`, unless there are none."
@inline function add!(move::Move, low::Int, high::Int, backwards::Bool = false)
    low > high && return move
    @inbounds move.pieces[move.count += 1] = backwards ? Piece(high, low) : Piece(low, high)
    return move
end

@inline function restart!(move::Move, kept::Int)
    move.count = 0
    return add!(move, 1, kept)
end

"Reverse `low:high` in a route of `size` positions (2-opt)."
@inline function reversal!(move::Move, size::Int, low::Int, high::Int)
    return add!(add!(restart!(move, low - 1), low, high, true), high + 1, size)
end

"The positions `low:high`, and whether they turn round as they move. If empty, a gap before `low`."
struct Stretch
    low::Int
    high::Int
    turned::Bool
end

single(position::Int) = Stretch(position, position, false)
gap_before(position::Int) = Stretch(position, position - 1, false)

"Let two stretches that do not overlap change places. With a gap, that relocates the other."
@inline function exchange!(move::Move, size::Int, one::Stretch, other::Stretch)
    early, late = one.high < other.low ? (one, other) : (other, one)
    restart!(move, early.low - 1)
    add!(move, late.low, late.high, late.turned)
    add!(move, early.high + 1, late.low - 1)
    add!(move, early.low, early.high, early.turned)
    return add!(move, late.high + 1, size)
end

"Make `position` a piece of its own, so that the partition is recomputed there."
function isolate!(move::Move, position::Int)
    pieces = move.pieces
    index = 1
    while !(pieces[index].first <= position <= pieces[index].last)
        index += 1
    end
    piece, count = pieces[index], move.count
    extra = (piece.first < position) + (position < piece.last)
    copyto!(pieces, index + 1 + extra, pieces, index + 1, count - index)
    move.count = index - 1
    add!(add!(add!(move, piece.first, position - 1), position, position), position + 1, piece.last)
    move.count = count + extra
    return move
end
