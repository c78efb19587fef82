"The operations that lead to the prefix at `index`, in the order in which a truck would drive them."
function operations_to(fronts::Fronts, network::Network, index::Int)
    operations, prefix = Operation[], fronts.prefixes[index]
    while prefix.parent != 0
        path, customer = [node_at(network, Int(prefix.place))], Int(prefix.flown)
        while true
            prefix = fronts.prefixes[prefix.parent]
            push!(path, node_at(network, Int(prefix.place)))
            prefix.is_aloft || break
        end
        add_operation!(operations, network.is_backward ? path : reverse!(path), customer)
    end
    return network.is_backward ? operations : reverse!(operations)
end

"The index of the cheapest whole route, or 0."
function cheapest_route(fronts::Fronts, network::Network)
    indices = span(fronts, ABOARD, network.home, deliveries(network))
    return isempty(indices) ? 0 : first(indices)
end

"Two deliveries to one `customer`, and the nodes where he must be remembered to rule that out."
struct Repeat
    customer::Int
    nodes::Vector{Int}
end

"A flight delivers all the way from its launch to its landing, so that both directions agree."
function repeats(operations::Vector{Operation}, n::Int)
    found, visited, last_seen = Repeat[], [1], zeros(Int, n)
    function deliver(customer::Int)
        seen = last_seen[customer]
        seen > 0 && customer != 1 && push!(found, Repeat(customer, visited[seen:end]))
        last_seen[customer] = length(visited)
    end
    for operation in operations
        operation.drone == 0 || deliver(operation.drone)
        for place in 2:length(operation.truck)
            push!(visited, operation.truck[place])
            deliver(visited[end])
        end
        operation.drone == 0 || (last_seen[operation.drone] = length(visited))
    end
    return found
end

"A whole relaxed route. At any prices it costs `time + sum(prices .* shortfall)`."
mutable struct Column
    operations::Vector{Operation}
    time::Float64
    shortfall::Vector{Float64} # 1 less the deliveries to each customer
    repeats::Vector{Repeat}
    weight::Float64
end

function Column(problem::DroneProblem, operations::Vector{Operation})
    shortfall = ones(node_count(problem))
    for operation in operations
        operation.drone == 0 || (shortfall[operation.drone] -= 1)
        for place in 2:length(operation.truck)
            shortfall[operation.truck[place]] -= 1
        end
    end
    shortfall[1] = 0.0
    found = repeats(operations, node_count(problem))
    return Column(operations, makespan(problem, operations), shortfall, found, 0.0)
end

@inline function priced(column::Column, prices::Vector{Float64})
    total, shortfall = column.time, column.shortfall
    @inbounds @simd for node in eachindex(prices)
        total += prices[node] * shortfall[node]
    end
    return total
end

"The cheapest route through `node` that joins a forward and a backward prefix, or none."
function joined_at(node::Int, networks::NTuple{2, Network}, fronts::NTuple{2, Fronts})
    (ahead, behind), least, best = fronts, Inf, (0, 0)
    total = deliveries(networks[1])
    for made in (total ÷ 4):(total - total ÷ 4), index in span(ahead, ABOARD, node, made)
        prefix, rests = ahead.prefixes[index], span(behind, ABOARD, node, total + 1 - made)
        rest = first_match(behind, rests, prefix.memory & ~only(node), least - prefix.cost)
        rest == 0 || ((least, best) = (prefix.cost + behind.prefixes[rest].cost, (index, rest)))
    end
    least == Inf && return Operation[]
    start = operations_to(ahead, networks[1], best[1])
    return append!(start, operations_to(behind, networks[2], best[2]))
end
