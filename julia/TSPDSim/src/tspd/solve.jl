const WHOLE_LIMIT = 700 # larger instances are annealed in sections

"""
    solve(problem; stop=Stop(time_limit=1), rng=Rng(0), threads=1, start=nothing) -> Plan

The best plan found within `stop`, where an iteration is one move tried. It is never worse than
the plan `start`, if one is given.

```jldoctest
julia> solve(DroneProblem([0 0 4 4; 0 3 3 0]); stop = Stop(iterations = 1000)).cost
8.0
```
"""
function solve(
    problem::DroneProblem;
    stop::Stop = Stop(; time_limit = 1),
    rng::Rng = Rng(0),
    threads::Int = 1,
    start::Union{Plan, Nothing} = nothing,
)
    stop = begun(stop)
    first = start === nothing ?
        first_plan(problem, first_tour(problem, stop, rng)) :
        Plan(start.operations, cost(problem, start))
    return improve(problem, first, stop, rng, threads)
end

"A short truck tour, for a small part of the budget."
function first_tour(problem::DroneProblem, stop::Stop, rng::Rng)
    kicks = min(node_count(problem), div(stop.iterations, 1000))
    return search_tour(problem.truck, portion(stop, 0.2), rng; kicks = kicks)
end

function first_plan(problem::DroneProblem, tour::Vector{Int})
    return Plan(problem, partition!(Partitioner(problem; span = 64), tour))
end

function improve(problem::DroneProblem, start::Plan, stop::Stop, rng::Rng, threads::Int)
    improved!(check_budget(stop), start.cost)
    n = node_count(problem)
    n == 1 && return start
    # The search makes no revisits, so it starts from the same order without them.
    from = has_revisits(start, n) ? first_plan(problem, tour_of(start.operations)) : start
    cooling = Cooling(portion(stop, 1.0; iterations = stop.iterations))
    found = if n <= WHOLE_LIMIT
        anneal_population(problem, from, cooling, rng, threads, stop)
    else
        anneal_sections(problem, from, cooling, rng, threads, stop)
    end
    improved!(stop, found.cost)
    return found.cost < start.cost ? found : start
end

function has_revisits(plan::Plan, n::Int)
    visits = 0
    for operation in plan.operations
        visits += length(operation.truck) - (operation.drone == 0)
    end
    return visits > n
end
