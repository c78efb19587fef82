const NEIGHBOURS = 12
const EVEN_SPAN = 10 # edges under one flight; the final partition has no such limit
const LONGEST_SPAN = 40

"What the annealers of one path share."
struct Arena
    problem::DroneProblem
    neighbours::Matrix{Int}
    reversible::Bool
    at_start::Bool
    depot::Int    # a node within the path where both vehicles must meet, or 0
    unit::Float64 # of temperature
    span::Int
end

"`cost` is that of any good path."
function Arena(problem::DroneProblem, cost::Float64, at_start::Bool, depot::Int)
    neighbours = nearest_neighbours(problem.truck, NEIGHBOURS)
    per_node = cost / node_count(problem)
    even = evenness(problem.truck, neighbours, per_node)
    unit, span = per_node * even, min(LONGEST_SPAN, round(Int, EVEN_SPAN / even^2))
    return Arena(problem, neighbours, is_reversible(problem), at_start, depot, unit, span)
end

"""
From 1 for evenly spread stops down to 1/4 for clusters and strips. There, much of the cost is
travel that no route avoids, so routes differ by less, and a flight passes more stops.
"""
function evenness(truck::Travel, neighbours::Matrix{Int}, cost_per_node::Float64)
    ranks, total = min(2, size(neighbours, 1)), 0.0
    for node in axes(neighbours, 2), rank in 1:ranks
        total += truck(node, neighbours[rank, node])
    end
    spacing = total / (ranks * size(neighbours, 2))
    return spacing < cost_per_node ? max(0.25, (spacing / cost_per_node)^2) : 1.0
end
