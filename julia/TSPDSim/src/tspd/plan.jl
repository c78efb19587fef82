"""
The truck drives the path `truck` while the drone serves the customer `drone`, or rides along
if that is 0. In a loop the path is a single node.
"""
struct Operation
    truck::Vector{Int}
    drone::Int
end

"Append an operation. If the truck goes nowhere it is a loop, or nothing at all."
function add_operation!(operations::Vector{Operation}, path::Vector{Int}, customer::Int)
    length(path) == 2 && path[1] == path[2] && pop!(path)
    (length(path) > 1 || customer != 0) && push!(operations, Operation(path, customer))
    return operations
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
        add_operation!(whole, nodes[operation.truck], customer)
    end
    return whole
end

"Every node once, from the depot back to it, with each drone customer just after its launch."
function tour_of(operations::Vector{Operation})
    tour = [1]
    for operation in operations
        operation.drone == 0 || push!(tour, operation.drone)
        append!(tour, operation.truck[2:end])
    end
    return push!(unique!(tour), 1)
end

function concatenated(parts::Vector{Vector{Operation}})
    whole = Operation[]
    for part in parts
        append!(whole, part)
    end
    return whole
end
