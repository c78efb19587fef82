mutable struct Node
    customer::Int # whose insertion leads here
    visits::Int
    reward::Float64 # summed over the visits
    children::Vector{Node}
end

Node(customer::Int) = Node(customer, 0, 0.0, Node[])

"The child with the highest upper confidence bound. With no `exploration`, that is the best mean."
function best_child(node::Node, exploration::Float64)
    best, highest, spread = node.children[1], -Inf, log(node.visits)
    for child in node.children
        bound = child.reward / child.visits + exploration * sqrt(spread / child.visits)
        bound > highest && ((best, highest) = (child, bound))
    end
    return best
end

"Give `node` a child for a random one of the `waiting` customers that has none. `tried` is scratch."
function expand!(node::Node, waiting::Vector{Int}, tried::Vector{Bool}, rng::Rng)
    fill!(tried, false)
    for child in node.children
        tried[child.customer] = true
    end
    while true
        customer = waiting[between(rng, 1, length(waiting))]
        tried[customer] || return push!(node.children, Node(customer))[end]
    end
end

"1 for a record, and otherwise a grade that falls to 0 at `threshold` times the record."
function graded_reward(cost::Float64, record::Float64, threshold::Float64)
    cost < record && return 1.0
    return cost < threshold * record ? min(1.0, (threshold * record / cost - 1)^2) : 0.0
end

function back_up!(path::Vector{Node}, reward::Float64)
    for node in path
        node.visits += 1
        node.reward += reward
    end
    return nothing
end
