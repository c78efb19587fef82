"""
    Cycle(order)

A directed tour in an array, whose changes can be taken back. A reversal moves the shorter
side of the cycle, so `step` says whether the tour now runs up (1) or down (-1) the array.
"""
mutable struct Cycle
    order::Vector{Int}
    position::Vector{Int}
    step::Int
    journal::Vector{Tuple{Int, Int}} # first position and length of each reversal
end

function Cycle(order::Vector{Int})
    position = similar(order)
    for (index, node) in enumerate(order)
        position[node] = index
    end
    return Cycle(order, position, 1, Tuple{Int, Int}[])
end

@inline wrapped(index::Int, n::Int) = ifelse(
    index > n,
    index - n,
    ifelse(index < 1, index + n, index),
)

"The node `count` stops after `node`, for `abs(count)` up to the number of nodes."
@inline function node_after(cycle::Cycle, node::Int, count::Int = 1)
    @inbounds cycle.order[wrapped(cycle.position[node] + count * cycle.step, length(cycle.order))]
end

@inline node_before(cycle::Cycle, node::Int) = node_after(cycle, node, -1)

"The number of edges on the way from `from` to `to`."
@inline function hops(cycle::Cycle, from::Int, to::Int)
    @inbounds count = (cycle.position[to] - cycle.position[from]) * cycle.step
    return ifelse(count < 0, count + length(cycle.order), count)
end

"Whether the path from `from` to `to`, ends included, holds `node`."
@inline on_path(cycle::Cycle, from::Int, node::Int, to::Int) = hops(cycle, from, node) <=
    hops(cycle, from, to)

"Run the whole tour the other way round."
turn_around!(cycle::Cycle) = (cycle.step = -cycle.step; nothing)

"Reverse the path from `from` to `to`, keeping the direction of the rest."
function flip!(cycle::Cycle, from::Int, to::Int)
    n = length(cycle.order)
    count = hops(cycle, from, to) + 1
    start = cycle.position[cycle.step == 1 ? from : to]
    if 2count > n
        start, count = wrapped(start + count, n), n - count
        turn_around!(cycle)
    end
    push!(cycle.journal, (start, count))
    reverse_positions!(cycle, start, count)
end

function reverse_positions!(cycle::Cycle, start::Int, count::Int)
    order, position = cycle.order, cycle.position
    n = length(order)
    left, right = start, wrapped(start + count - 1, n)
    @inbounds for _ in 1:count >> 1
        a, b = order[left], order[right]
        order[left], order[right] = b, a
        position[b], position[a] = left, right
        left, right = wrapped(left + 1, n), wrapped(right - 1, n)
    end
end

"The present state, for `roll_back!`."
bookmark(cycle::Cycle) = (length(cycle.journal), cycle.step)

function roll_back!(cycle::Cycle, (reversals, step)::Tuple{Int, Int})
    while length(cycle.journal) > reversals
        start, count = pop!(cycle.journal)
        reverse_positions!(cycle, start, count)
    end
    cycle.step = step
    return nothing
end

"Give up all bookmarks, so that the journal stays short."
forget_history!(cycle::Cycle) = (empty!(cycle.journal); nothing)

"Write the nodes into `tour` in visiting order, from the depot."
function unroll!(tour::Vector{Int}, cycle::Cycle)
    for index in 1:length(cycle.order)
        tour[index] = node_after(cycle, 1, index - 1)
    end
    return tour
end
