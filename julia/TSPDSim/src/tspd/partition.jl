"""
    Partitioner(problem; span, at_start=true)

Buffers for partitioning many tours of one problem. A `span` bounds the edges of the tour that one
flight covers, and without one the partition is optimal.
"""
struct Partitioner
    model::Recurrence{Travel}
    labels::Vector{Label}
end

function Partitioner(problem::DroneProblem; options...)
    return Partitioner(Recurrence(problem; options...), Label[])
end

"The cost of the optimal partition of `tour`, which may be any path. It does not allocate."
function partition_cost!(partitioner::Partitioner, tour::Vector{Int})
    return cost(label!(partitioner.model, partitioner.labels, tour))
end

"""
    partition(problem, tour) -> Plan

The best way to give customers of `tour` to the drone, keeping their order (TSP-ep).
`tour` starts and ends with node 1. The plan has no loops.

```jldoctest
julia> partition(DroneProblem([0 0 4 4; 0 3 3 0]), [1, 2, 3, 4, 1]).cost
10.0
```
"""
function partition(problem::DroneProblem, tour::Vector{Int})
    check_tour(problem, tour)
    return Plan(problem, partition!(Partitioner(problem), tour))
end

"The operations of the optimal partition of the path `tour`."
function partition!(partitioner::Partitioner, tour::Vector{Int})
    return partition!(partitioner.model, partitioner.labels, tour)
end

function partition!(model::Recurrence, labels::Vector{Label}, tour::Vector{Int})
    label!(model, labels, tour)
    operations = Operation[]
    position = landed = length(tour)
    while position > 1
        launch, customer = position <= landed ? flight_to(model, labels, position) : (0, 0)
        if launch == 0
            add_operation!(operations, tour[(position - 1):position], 0)
            position -= 1
            continue
        end
        path = deleteat!(tour[launch:position], customer - launch + 1)
        add_operation!(operations, path, tour[customer])
        position, from = launch, labels[launch]
        landed = recharged(model.rules.recharge, labels, launch - 1, from.driven, from.saved)[2]
    end
    return reverse!(operations)
end

"The launch and customer positions of the flight that lands at `position`, or zeros."
function flight_to(model::Recurrence, labels::Vector{Label}, position::Int)
    label, last = labels[position], position - 1
    arrival = (label.driven, label.shortcut, label.hope)
    _, launch, customer = best_flight(model, labels, last, label.node, arrival, labels[last].saved)
    return launch, customer
end
