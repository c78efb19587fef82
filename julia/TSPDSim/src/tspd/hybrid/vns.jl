const STRONGEST_SHAKE = 6

"""
Variable neighbourhood search. An iteration calls `shake_and_descend!(copy, strength)`, which
returns the copy's new cost. The strength grows until that finds something better.
"""
function variable_neighbourhoods(shake_and_descend!::F, start::Vector{Int}, stop::Stop) where {F}
    best, trial = copy(start), copy(start)
    best_cost, strength, iteration = shake_and_descend!(best, 0), 1, 0
    while progress(stop, iteration) < 1
        cost = shake_and_descend!(copy!(trial, best), strength)
        if cost < best_cost * (1 - 1.0e-12)
            best, trial, best_cost, strength = trial, best, cost, 1
        else
            strength = strength % STRONGEST_SHAKE + 1
        end
        iteration += 1
    end
    return best
end

"A search that shakes the tour with random reversals and relocations, and descends by 2-opt and Or-opt."
function vns_tour(travel::Travel, start::Vector{Int}, stop::Stop, rng::Rng)
    return variable_neighbourhoods(start, stop) do tour, strength
        for _ in 1:strength
            kind = below(rng, 2) == 0 ? REVERSE : RELOCATE
            apply!(tour, SequenceMove(kind, inner_position(tour, rng), inner_position(tour, rng)))
        end
        local_search!(tour, travel, Neighbourhoods(true, true, false), stop)
        return @inbounds path_time(travel, tour)
    end
end
