"""
The costs of sequences. A subtype defines `sequence_cost(landscape, sequence)`, and may define
`cost_after` if it can price a move faster than a whole sequence.
"""
abstract type Landscape end

function sequence_cost end

"What `sequence`, which now costs `cost`, would cost after `move`. It is left as it was."
function cost_after(landscape::Landscape, sequence::Vector{Int}, ::Float64, move::SequenceMove)
    return recomputed_cost(landscape, sequence, move)
end

function recomputed_cost(landscape::Landscape, sequence::Vector{Int}, move::SequenceMove)
    cost = sequence_cost(landscape, apply!(sequence, move))
    apply!(sequence, inverse(move))
    return cost
end

"The time to drive a closed tour. With symmetric times, a move is priced in constant time."
struct TourLength <: Landscape
    travel::Travel
    symmetric::Bool
end

TourLength(travel::Travel) = TourLength(travel, is_symmetric(travel))

sequence_cost(landscape::TourLength, tour::Vector{Int}) = path_time(landscape.travel, tour)

function cost_after(landscape::TourLength, tour::Vector{Int}, cost::Float64, move::SequenceMove)
    landscape.symmetric || return recomputed_cost(landscape, tour, move)
    time = landscape.travel
    low, high = minmax(move.from, move.to)
    a, b, c = tour[low - 1], tour[low], tour[low + 1]
    x, y, z = tour[high - 1], tour[high], tour[high + 1]
    cost -= time(a, b) + time(y, z)
    # Between neighbours, all three kinds of move are the same.
    (move.kind == REVERSE || high == low + 1) && return cost + time(a, y) + time(b, z)
    without_low, without_high = cost - time(b, c), cost - time(x, y)
    if move.kind == SWAP
        return without_low - time(x, y) + time(a, y) + time(y, c) + time(x, b) + time(b, z)
    end
    move.from == low && return without_low + time(a, c) + time(y, b) + time(b, z)
    return without_high + time(a, y) + time(y, b) + time(x, z)
end

"The best sequence that a search has seen."
mutable struct Record
    sequence::Vector{Int}
    cost::Float64
end

function Record(landscape::Landscape, start::Vector{Int}, stop::Stop)
    record = Record(copy(start), sequence_cost(landscape, start))
    improved!(stop, record.cost)
    return record
end

"Whether `cost` is lower than the record by more than accumulated rounding."
beats(record::Record, cost::Float64) = cost < record.cost - 1.0e-10 * abs(record.cost)

"Take `sequence` if it beats the record, and return the record's cost."
function offer!(record::Record, sequence::Vector{Int}, cost::Float64)
    beats(record, cost) || return record.cost
    copyto!(record.sequence, sequence)
    return record.cost = cost
end
