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

function Plan(problem::DroneProblem, operations::Vector{Operation})
    return Plan(operations, makespan(problem, operations))
end

"The time that `operations` take, or `Inf` if a flight is beyond range or endurance."
function makespan(problem::DroneProblem, operations::Vector{Operation})
    now, charged, at_start = 0.0, 0.0, true
    for operation in operations
        path, customer = operation.truck, operation.drone
        drive = path_time(problem.truck, path)
        if customer == 0
            now += drive
        else
            flight = problem.drone(path[1], customer) + problem.drone(customer, path[end])
            now = max(now, charged) + operation_time(problem.rules, drive, flight, at_start)
            charged = now + problem.rules.recharge
        end
        at_start = false
    end
    return now
end

"Give the nodes of a subproblem's operations the numbers that they have in the whole."
function renumbered(operations::Vector{Operation}, nodes::Vector{Int})
    whole = Operation[]
    for operation in operations
        customer = operation.drone == 0 ? 0 : nodes[operation.drone]
        push!(whole, Operation(nodes[operation.truck], customer))
    end
    return whole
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
