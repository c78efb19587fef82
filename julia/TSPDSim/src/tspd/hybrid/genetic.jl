const POPULATION = 40
const MUTATION_RATE = 0.2

"""
    genetic_tour(travel, start, stop, rng)

A genetic algorithm with tournaments, ordered crossover, swap mutation and one pass of 2-opt on
each child. An iteration is a generation, and the best tour always survives it.
"""
function genetic_tour(travel::Travel, start::Vector{Int}, stop::Stop, rng::Rng)
    parents = [copy(start) for _ in 1:POPULATION]
    for tour in parents[2:end]
        shuffle!(rng, view(tour, 2:(length(tour) - 1)))
    end
    children, generation = map(copy, parents), 0
    costs = [path_time(travel, tour) for tour in parents]
    while progress(stop, generation) < 1
        copy!(children[1], parents[argmin(costs)])
        for index in 2:POPULATION
            out_of_time(stop) && return children[1]
            mother, father = parents[tournament(costs, rng)], parents[tournament(costs, rng)]
            breed!(children[index], mother, father, travel, rng)
        end
        parents, children = children, parents
        for index in 1:POPULATION
            costs[index] = path_time(travel, parents[index])
        end
        generation += 1
    end
    return parents[argmin(costs)]
end

function tournament(costs::Vector{Float64}, rng::Rng)
    a, b = between(rng, 1, length(costs)), between(rng, 1, length(costs))
    return costs[a] <= costs[b] ? a : b
end

function breed!(
    child::Vector{Int},
    mother::Vector{Int},
    father::Vector{Int},
    travel::Travel,
    rng::Rng,
)
    a, b = inner_position(child, rng), inner_position(child, rng)
    ordered_crossover!(child, mother, father, min(a, b):max(a, b))
    if uniform(rng) < MUTATION_RATE
        apply!(child, SequenceMove(SWAP, inner_position(child, rng), inner_position(child, rng)))
    end
    return two_opt_pass!(child, travel)
end

inner_position(tour::Vector{Int}, rng::Rng) = between(rng, 2, length(tour) - 1)

"Keep the mother's customers at `kept`, and fill in the others from there on in the father's order."
function ordered_crossover!(
    child::Vector{Int},
    mother::Vector{Int},
    father::Vector{Int},
    kept::UnitRange{Int},
)
    onward(position) = position == length(mother) - 1 ? 2 : position + 1
    inherited = fill(false, length(mother))
    for position in kept
        child[position] = mother[position]
        inherited[mother[position]] = true
    end
    source = target = last(kept)
    for _ in 2:(length(father) - 1)
        source = onward(source)
        inherited[father[source]] && continue
        target = onward(target)
        child[target] = father[source]
    end
    return child
end
