"""
    DroneProblem(truck, drone, flyable, rules)
    DroneProblem(points; truck_speed=1, drone_speed=2, rules=Rules())

A TSP-D instance. `flyable[node]` says whether the drone may serve that customer.

```jldoctest
julia> DroneProblem([0 0 4 4; 0 3 3 0]; rules = Rules(loops = false))
DroneProblem(4 nodes, 3 flyable, Rules())
```
"""
struct DroneProblem
    truck::Travel
    drone::Travel
    flyable::Vector{Bool}
    rules::Rules

    function DroneProblem(truck::Travel, drone::Travel, flyable::AbstractVector, rules::Rules)
        @require(
            node_count(truck) == node_count(drone) == length(flyable),
            "the truck's times, the drone's and `flyable` must cover the same nodes",
        )
        return new(truck, drone, flyable, rules)
    end
end

function Base.show(io::IO, problem::DroneProblem)
    nodes, flyable = counted(node_count(problem), "node"), count(problem.flyable[2:end])
    return print(io, "DroneProblem($nodes, $flyable flyable, $(problem.rules))")
end

function DroneProblem(
    points::AbstractMatrix;
    truck_speed::Real = 1.0,
    drone_speed::Real = 2.0,
    rules::Rules = Rules(),
)
    truck, drone = Travel(points; speed = truck_speed), Travel(points; speed = drone_speed)
    flyable = [node > 1 for node in 1:size(points, 2)]
    return DroneProblem(tabulated(truck), tabulated(drone), flyable, rules)
end

Basics.node_count(problem::DroneProblem) = length(problem.flyable)

"Who may be served by a flight that is not a loop, as any flight to a lone customer would be."
function sortie_customers(problem::DroneProblem)
    return node_count(problem) > 2 ? problem.flyable : fill(false, node_count(problem))
end

"The problem among `nodes` alone, renumbered in their order, of whom `flyable` may be flown to."
function subproblem(problem::DroneProblem, nodes::Vector{Int}, flyable::Vector{Bool})
    truck, drone = restricted(problem.truck, nodes), restricted(problem.drone, nodes)
    return DroneProblem(truck, drone, flyable[nodes], problem.rules)
end
