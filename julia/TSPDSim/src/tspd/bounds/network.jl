"""
The problem as a route meets it, forwards or backwards. A *place* is a node or `home`, the depot at
the end. Backwards, every time is that of the opposite direction.
"""
struct Network
    home::Int
    is_backward::Bool
    truck::Matrix{Float64}    # [from, to]
    outbound::Matrix{Float64} # [customer, place], and `Inf` where the drone may not go
    inbound::Matrix{Float64}
    sources::Matrix{Int} # a column for each place: all nodes, the nearest first
    rules::Rules
end

function Network(problem::DroneProblem, is_backward::Bool)
    n = node_count(problem)
    truck, outbound, inbound = zeros(n, n + 1), fill(Inf, n, n + 1), fill(Inf, n, n + 1)
    sources = zeros(Int, n, n + 1)
    for place in 1:(n + 1)
        here = place > n ? 1 : place
        for node in 1:n
            from, to = is_backward ? (here, node) : (node, here)
            truck[node, place] = node == here ? 0.0 : problem.truck(from, to)
            problem.flyable[node] && node != 1 && node != here || continue
            outbound[node, place] = problem.drone(to, from)
            inbound[node, place] = problem.drone(from, to)
        end
        sources[:, place] = sortperm(truck[:, place])
    end
    return Network(n + 1, is_backward, truck, outbound, inbound, sources, problem.rules)
end

@inline deliveries(network::Network) = network.home - 2
@inline node_at(network::Network, place::Int) = place == network.home ? 1 : place
@inline is_customer(network::Network, place::Int) = 1 < place < network.home

"The same place, as the opposite direction numbers it."
@inline function mirrored(network::Network, place::Int)
    return is_customer(network, place) ? place : network.home + 1 - place
end

"Whether the relaxation covers these rules: those of Agatz et al., without revisits."
function can_bound(rules::Rules)
    delays = rules.launch + rules.recovery + rules.handling + rules.recharge
    return delays == 0 && !rules.single_edge && !rules.revisits
end
