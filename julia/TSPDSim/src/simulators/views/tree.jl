"A minimum spanning tree of a sight's first entries, rooted at the depot."
struct SpanningTree
    order::Vector{Int} # parents come before their children
    parent::Vector{Int}
    edge::Vector{Float32} # to the parent
end

SpanningTree() = SpanningTree(Int[], Int[], Float32[])

"Span the first `count` entries by Prim's algorithm, and return the tree's length."
function span!(tree::SpanningTree, sight::Sight, count::Int)
    order, parent, edge = (
        resize!(column, count)
        for column in (tree.order, tree.parent, tree.edge)
    )
    return grow!(order, parent, edge, sight)
end

function grow!(order::Vector{Int}, parent::Vector{Int}, edge::Vector{Float32}, sight::Sight)
    order .= eachindex(order)
    exchange!(order, 1, DEPOT)
    fill!(parent, DEPOT)
    fill!(edge, Inf32)
    edge[DEPOT] = 0
    @inbounds for joined in 1:(length(order) - 1)
        newest, best, shortest = order[joined], joined + 1, Inf32
        for rank in (joined + 1):length(order)
            entry = order[rank]
            gap = apart(sight, newest, entry)
            parent[entry] = ifelse(gap < edge[entry], newest, parent[entry])
            edge[entry] = ifelse(gap < edge[entry], gap, edge[entry])
            edge[entry] < shortest && ((best, shortest) = (rank, edge[entry]))
        end
        exchange!(order, joined + 1, best)
    end
    return sum(edge)
end

"Write the longest edge on the tree's path between each two entries."
function bottlenecks!(longest::AbstractMatrix{Float32}, tree::SpanningTree)
    @inbounds for (rank, entry) in enumerate(tree.order)
        longest[entry, entry] = 0
        for earlier in 1:(rank - 1)
            other = tree.order[earlier]
            above = longest[other, tree.parent[entry]]
            longest[other, entry] = longest[entry, other] = ifelse(
                above > tree.edge[entry],
                above,
                tree.edge[entry],
            )
        end
    end
    return nothing
end
