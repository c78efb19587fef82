"Which moves a descent tries: relocating one node (1p), swapping two (2p), and 2-opt."
struct Neighbourhood
    relocate::Bool
    swap::Bool
    reverse::Bool
end

const ALL_MOVES = Neighbourhood(true, true, true)

"""
    ep_all(problem, tour; moves=ALL_MOVES, stop=Stop()) -> Plan

TSP-ep-all of Agatz et al.: cost every move of `tour` by its optimal partition, make the best, and
repeat until none improves. An iteration is one move made.

```jldoctest
julia> ep_all(DroneProblem([0 0 4 4; 0 3 3 0]), [1, 2, 3, 4, 1]).cost
8.0
```
"""
function ep_all(problem::DroneProblem, tour::Vector{Int}; moves = ALL_MOVES, stop::Stop = Stop())
    return dps(problem, tour, length(tour); moves = moves, stop = stop)
end

"""
    dps(problem, tour, g; moves=ALL_MOVES, stop=Stop(), threads=1) -> Plan

Divide, partition and search, of Bogyrbayeva et al.: TSP-ep-all on each `g` edges of `tour`.
"""
function dps(
    problem::DroneProblem,
    tour::Vector{Int},
    g::Int;
    moves::Neighbourhood = ALL_MOVES,
    stop::Stop = Stop(),
    threads::Int = 1,
)
    check_tour(problem, tour)
    @require(g >= 1, "a group needs at least one edge")
    edges, budget = length(tour) - 1, begun(stop)
    groups = Vector{Vector{Operation}}(undef, cld(edges, g))
    parallel_foreach(length(groups), threads) do index
        first = 1 + (index - 1) * g
        nodes = tour[first:(first + min(g, edges + 1 - first))]
        # A lone group's cost is the route's, and worth reporting.
        own_stop = length(groups) == 1 ? budget : portion(budget, 1.0; iterations = stop.iterations)
        groups[index] = improve_path(problem, nodes, index == 1, moves, own_stop)
        report!(budget, index / length(groups))
    end
    plan = Plan(problem, concatenated(groups))
    improved!(budget, plan.cost)
    return plan
end

function improve_path(
    problem::DroneProblem,
    nodes::Vector{Int},
    at_start::Bool,
    moves::Neighbourhood,
    stop::Stop,
)
    model = Recurrence(subproblem(problem, nodes, sortie_customers(problem)); at_start = at_start)
    route = LabelledRoute(model, collect(1:length(nodes)))
    descend!(route, moves, stop)
    return renumbered(partition!(route.model, route.trial, tour_of(route)), nodes)
end

function descend!(route::LabelledRoute, moves::Neighbourhood, stop::Stop)
    move, best = Move(), Move()
    iterations = 0
    improved!(stop, cost(route))
    while progress(stop, iterations) < 1 && find_best!(best, move, route, moves, stop)
        make_if!(route, best, Inf)
        iterations += 1
        improved!(stop, cost(route))
        # A descent makes about one move for every three nodes.
        report!(stop, max(progress(stop, iterations), 1 - exp(-6 * iterations / route.size)))
    end
    return nothing
end

"Put the best improving move in `best`, or return false. Out of time, it is the best seen."
function find_best!(best::Move, move::Move, route::LabelledRoute, moves::Neighbourhood, stop::Stop)
    size, lowest = route.size, cost(route)
    best.count = 0
    for i in 2:(size - 1)
        out_of_time(stop) && break
        for j in 2:(size - 1)
            if moves.relocate && i != j
                exchange!(move, size, single(i), gap_before(j < i ? j : j + 1))
                lowest = keep_better!(best, lowest, route, move)
            end
            if moves.swap && i < j
                exchange!(move, size, single(i), single(j))
                lowest = keep_better!(best, lowest, route, move)
            end
            if moves.reverse && i < j
                lowest = keep_better!(best, lowest, route, reversal!(move, size, i, j))
            end
        end
    end
    return best.count > 0
end

function keep_better!(best::Move, lowest::Float64, route::LabelledRoute, move::Move)
    after = cost_after!(route, move)
    after < lowest * (1 - 1.0e-10) || return lowest
    best.count = move.count
    copyto!(best.pieces, move.pieces)
    return after
end
