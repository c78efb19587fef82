# For large instances: each round cuts the route into sections at fresh places, and anneals them
# apart. Memory is linear in the number of nodes, and the sections share out over the threads.

# No move leaves its section, so small ones lose more than their threads gain.
const SMALLEST_SECTION = 350
const LARGEST_SECTION = 800

function anneal_sections(
    problem::DroneProblem,
    start::Plan,
    cooling::Cooling,
    rng::Rng,
    threads::Int,
    watcher::Stop,
)
    count = section_count(node_count(problem), cooling.stop, threads)
    best = plan = start
    while true
        round = next_round!(cooling)
        round === nothing && return best
        parts = cut_anywhere((round.last ? best : plan).operations, count, rng)
        improve_parts!(parts, problem, round, cooling.stop, rng, threads)
        plan = Plan(problem, from_depot(concatenated(parts)))
        plan.cost < best.cost && (best = plan)
        report!(watcher, round.progress)
        improved!(watcher, best.cost)
    end
end

function section_count(n::Int, stop::Stop, threads::Int)
    # Under an iteration limit the result must not depend on the threads.
    lanes = counts_iterations(stop) ? 2 : max(2, min(threads, div(n, SMALLEST_SECTION)))
    return lanes * cld(n, lanes * LARGEST_SECTION)
end

"Cut the circle of operations into at most `count` parts with about as many nodes each."
function cut_anywhere(operations::Vector{Operation}, count::Int, rng::Rng)
    served(operation) = length(operation.truck) - (operation.drone == 0)
    total, seen = sum(served, operations), 0
    parts = Vector{Operation}[]
    first = below(rng, length(operations))
    for index in eachindex(operations)
        operation = operations[mod1(first + index, length(operations))]
        seen * count >= length(parts) * total && push!(parts, Operation[])
        push!(parts[end], operation)
        seen += served(operation)
    end
    return parts
end

function improve_parts!(
    parts::Vector{Vector{Operation}},
    problem::DroneProblem,
    round::Round,
    stop::Stop,
    rng::Rng,
    threads::Int,
)
    generators = Rng[fork(rng) for _ in parts]
    parallel_foreach(length(parts), threads) do index
        out_of_time(stop) && return nothing
        section = Section(problem, parts[index])
        length(section.nodes) > 2 || return nothing
        annealer = Annealer(section.arena, section.start, generators[index])
        take_part!(annealer, round, length(parts), stop)
        parts[index] = operations_of(section, out_of_time(stop) ? annealer.best : current(annealer))
        return nothing
    end
    return nothing
end

"Turn a circle of operations so that it starts at the depot."
function from_depot(operations::Vector{Operation})
    first = findfirst(operation -> operation.truck[1] == 1, operations)::Int
    return append!(operations[first:end], operations[1:(first - 1)])
end
