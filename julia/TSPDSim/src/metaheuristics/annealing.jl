const MOVES_PER_TEMPERATURE = 100

"The temperature at `fraction` of the way from `hot` down to `cold`, on a geometric scale."
cooled(hot::Float64, cold::Float64, fraction::Float64) = hot * (cold / hot)^fraction

"The Metropolis rule: a `rise` in cost is accepted with probability exp(-rise / temperature)."
@inline function accepts(rng::Rng, rise::Float64, temperature::Float64)
    return rise <= 0 || rise < -temperature * log(uniform(rng))
end

"""
    anneal(landscape, start, stop, rng; hot=0.2, cold=0.002) -> Vector{Int}

Simulated annealing. An iteration tries 100 random moves at one temperature, which falls from
`hot` to `cold` times the mean change in cost of a random move.
"""
function anneal(
    landscape::Landscape,
    start::Vector{Int},
    stop::Stop,
    rng::Rng;
    hot::Float64 = 0.2,
    cold::Float64 = 0.002,
)
    best, sequence = Record(landscape, start, stop), copy(start)
    has_moves(start) || return sequence
    scale, iteration = mean_change(landscape, sequence, rng), 0
    while (fraction = progress(stop, iteration)) < 1
        report!(stop, fraction)
        temperature = scale * cooled(hot, cold, fraction)
        cost = sequence_cost(landscape, sequence)
        for _ in 1:MOVES_PER_TEMPERATURE
            move = random_move(rng, sequence)
            proposed = cost_after(landscape, sequence, cost, move)
            accepts(rng, proposed - cost, temperature) || continue
            cost = proposed
            offer!(best, apply!(sequence, move), cost, stop)
        end
        iteration += 1
    end
    return best.sequence
end

function mean_change(landscape::Landscape, sequence::Vector{Int}, rng::Rng)
    cost, total = sequence_cost(landscape, sequence), 0.0
    for _ in 1:MOVES_PER_TEMPERATURE
        total += abs(cost_after(landscape, sequence, cost, random_move(rng, sequence)) - cost)
    end
    return total / MOVES_PER_TEMPERATURE
end
