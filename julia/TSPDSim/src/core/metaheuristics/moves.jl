@enum MoveKind REVERSE RELOCATE SWAP

"Reverse the stretch between two positions, move the entry at `from` to `to`, or swap the two."
struct SequenceMove
    kind::MoveKind
    from::Int
    to::Int
end

"Whether there are two entries between the fixed ends."
has_moves(sequence::Vector{Int}) = length(sequence) >= 4

"A move between two different inner positions that are at most `reach` apart."
function random_move(rng::Rng, sequence::Vector{Int}, reach::Int = length(sequence))
    last = length(sequence) - 1
    from = between(rng, 2, last)
    to = between(rng, max(2, from - reach), min(last, from + reach) - 1)
    return SequenceMove(MoveKind(below(rng, 3)), from, to < from ? to : to + 1)
end

inverse(move::SequenceMove) = SequenceMove(move.kind, move.to, move.from)

function apply!(sequence::Vector{Int}, move::SequenceMove)
    from, to = move.from, move.to
    if move.kind == REVERSE
        reverse!(sequence, min(from, to), max(from, to))
    elseif move.kind == SWAP
        sequence[from], sequence[to] = sequence[to], sequence[from]
    else
        entry, direction = sequence[from], sign(to - from)
        while from != to
            sequence[from] = sequence[from + direction]
            from += direction
        end
        sequence[to] = entry
    end
    return sequence
end
