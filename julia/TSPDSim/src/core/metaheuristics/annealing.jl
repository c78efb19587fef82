const MOVES_PER_TEMPERATURE = 100

"A walk whose step is `MOVES_PER_TEMPERATURE` random moves."
struct SequenceWalk{L <: Landscape} <: Walk
    landscape::L
    sequence::Vector{Int}
    best::Record
    rng::Rng
end

Annealing.best_cost(walk::SequenceWalk) = walk.best.cost

function Annealing.step!(walk::SequenceWalk, temperature::Float64)
    landscape, sequence, rng = walk.landscape, walk.sequence, walk.rng
    cost = sequence_cost(landscape, sequence)
    for _ in 1:MOVES_PER_TEMPERATURE
        move = random_move(rng, sequence)
        proposed = cost_after(landscape, sequence, cost, move)
        accepts(rng, proposed - cost, temperature) || continue
        cost = proposed
        offer!(walk.best, apply!(sequence, move), cost)
    end
    return nothing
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
    walk = SequenceWalk(landscape, copy(start), Record(landscape, start, stop), rng)
    has_moves(start) || return walk.sequence
    cooling = Geometric(mean_change(landscape, walk.sequence, rng), hot, cold)
    return anneal!(walk, cooling, stop).best.sequence
end

function mean_change(landscape::Landscape, sequence::Vector{Int}, rng::Rng)
    cost, total = sequence_cost(landscape, sequence), 0.0
    for _ in 1:MOVES_PER_TEMPERATURE
        total += abs(cost_after(landscape, sequence, cost, random_move(rng, sequence)) - cost)
    end
    return total / MOVES_PER_TEMPERATURE
end
