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

"""
    Plan(problem, operations)

A chain of `operations` from the depot to the depot, and its `cost`, the time that it takes.

```jldoctest
julia> Plan(DroneProblem([0 0 4 4; 0 3 3 0]), [Operation([1, 2], 0), Operation([2, 3, 1], 4)])
Plan(cost 12.0, 2 operations, 1 flight)
  truck 1 → 2
  truck 2 → 3 → 1, drone to 4
```
"""
struct Plan
    operations::Vector{Operation}
    cost::Float64
end

function Plan(problem::DroneProblem, operations::Vector{Operation})
    return Plan(operations, makespan(problem, operations))
end

function Base.show(io::IO, plan::Plan)
    flights = counted(count(operation -> operation.drone != 0, plan.operations), "flight")
    operations = counted(length(plan.operations), "operation")
    return print(io, "Plan(cost $(brief(plan.cost)), $operations, $flights)")
end

function Base.show(io::IO, ::MIME"text/plain", plan::Plan)
    return show_list(io, plan, plan.operations) do operation
        "truck " *
            arrows(operation.truck) *
            (operation.drone == 0 ? "" : ", drone to $(operation.drone)")
    end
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
