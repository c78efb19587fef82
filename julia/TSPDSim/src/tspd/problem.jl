"""
    DroneProblem(truck, drone, flyable, rules)
    DroneProblem(points; truck_speed=1, drone_speed=2, rules=Rules())

A TSP-D instance. `flyable[node]` says whether the drone may serve that customer.
"""
struct DroneProblem
    truck::Travel
    drone::Travel
    flyable::Vector{Bool}
    rules::Rules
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

"""
The truck drives the path `truck` while the drone serves the customer `drone`, or rides along
if that is 0. In a loop the path is a single node.
"""
struct Operation
    truck::Vector{Int}
    drone::Int
end

"A chain of operations from the depot to the depot, and the time it takes."
struct Plan
    operations::Vector{Operation}
    cost::Float64
end

"A tour that `partition` can cut into `operations` again: each flight follows its launch."
function tour_of(operations::Vector{Operation})
    tour = [isempty(operations) ? 1 : operations[1].truck[1]]
    for operation in operations
        operation.drone == 0 || push!(tour, operation.drone)
        append!(tour, operation.truck[2:end])
    end
    (length(tour) == 1 || tour[end] != 1) && push!(tour, 1)
    return tour
end
