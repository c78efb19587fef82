"The iteration until which each pair of entries may not be the ends of a move."
const TabuList = Dict{Tuple{Int, Int}, Int}

ends(sequence::Vector{Int}, move::SequenceMove) = minmax(sequence[move.from], sequence[move.to])

"""
    tabu_search(landscape, start, stop, rng; tenure, candidates) -> Vector{Int}

Tabu search. An iteration makes the best of `candidates` random moves, even if it is uphill. The
move and its inverse are then forbidden for `tenure` iterations, unless they set a new record.
"""
function tabu_search(
    landscape::Landscape,
    start::Vector{Int},
    stop::Stop,
    rng::Rng;
    tenure::Int = length(start),
    candidates::Int = min(length(start)^2, 2000),
)
    best, sequence = Record(landscape, start, stop), copy(start)
    has_moves(start) || return sequence
    tabu, iteration = TabuList(), 0
    while (fraction = progress(stop, iteration)) < 1
        report!(stop, fraction)
        iteration += 1
        cost = sequence_cost(landscape, sequence)
        chosen, lowest = SequenceMove(SWAP, 2, 3), Inf
        for tried in 1:candidates
            tried % 256 == 0 && out_of_time(stop) && break
            move = random_move(rng, sequence)
            proposed = cost_after(landscape, sequence, cost, move)
            proposed < lowest || continue
            if get(tabu, ends(sequence, move), 0) < iteration || beats(best, proposed)
                chosen, lowest = move, proposed
            end
        end
        lowest < Inf || continue
        tabu[ends(sequence, chosen)] = iteration + tenure
        improved!(stop, offer!(best, apply!(sequence, chosen), lowest))
        tabu[ends(sequence, inverse(chosen))] = iteration + tenure
    end
    return best.sequence
end
