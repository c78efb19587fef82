const SCAN_LIMIT = 400 # up to this many nodes, comparing all pairs beats building a tree
const LEAF_SIZE = 8

"The nearest nodes found so far around one node, nearest first, with ties broken by index."
struct Shortlist
    nodes::Vector{Int}
    gaps::Vector{Float64}
end

function clear!(list::Shortlist)
    fill!(list.nodes, typemax(Int))
    fill!(list.gaps, Inf)
    return nothing
end

@inline function offer!(list::Shortlist, node::Int, gap::Float64)
    nodes, gaps = list.nodes, list.gaps
    @inline closer(slot) = @inbounds gap < gaps[slot] || (gap == gaps[slot] && node < nodes[slot])
    slot = length(nodes)
    closer(slot) || return nothing
    @inbounds while slot > 1 && closer(slot - 1)
        nodes[slot], gaps[slot] = nodes[slot - 1], gaps[slot - 1]
        slot -= 1
    end
    @inbounds nodes[slot], gaps[slot] = node, gap
    return nothing
end

"""
    nearest_neighbours(travel, count) -> Matrix{Int}

Column `node` lists up to `count` other nodes, nearest first by the time there and back.
Large instances with coordinates use straight-line distances and take O(N log N).
"""
function nearest_neighbours(travel::Travel, count::Int)
    n = node_count(travel)
    neighbours = Matrix{Int}(undef, min(count, n - 1), n)
    isempty(neighbours) && return neighbours
    list = Shortlist(zeros(Int, size(neighbours, 1)), zeros(size(neighbours, 1)))
    if n > SCAN_LIMIT && travel.metric != MATRIX
        # Called dynamically, so that small instances do not wait for its compilation.
        Base.invokelatest(tree_neighbours!, neighbours, list, travel)
        return neighbours
    end
    for node in 1:n
        clear!(list)
        for other in 1:n
            other == node || offer!(list, other, travel(node, other) + travel(other, node))
        end
        store!(neighbours, node, list)
    end
    return neighbours
end

function store!(neighbours::Matrix{Int}, node::Int, list::Shortlist)
    for rank in eachindex(list.nodes)
        neighbours[rank, node] = list.nodes[rank]
    end
    return nothing
end

"A k-d tree stored in place: the middle entry of a range of `order` splits it along its `axes` entry."
struct Tree
    points::Matrix{Float64}
    order::Vector{Int}
    axes::Vector{Int}
end

function tree_neighbours!(neighbours::Matrix{Int}, list::Shortlist, travel::Travel)
    n = node_count(travel)
    tree = Tree(straight_line_points(travel), collect(1:n), zeros(Int, n))
    split!(tree, 1, n)
    for node in tree.order
        clear!(list)
        collect_near!(list, tree, node, 1, n)
        store!(neighbours, node, list)
    end
    return nothing
end

"Coordinates whose straight lines rank neighbours: the plane's own, or those on the unit sphere."
function straight_line_points(travel::Travel)
    travel.metric in (GREAT_CIRCLE, GEO_MANHATTAN, TSPLIB_GEO) || return travel.points
    points = Matrix{Float64}(undef, 3, node_count(travel))
    for node in 1:node_count(travel)
        east, north = deg2rad(travel.points[1, node]), deg2rad(travel.points[2, node])
        points[1, node] = cos(north) * cos(east)
        points[2, node] = cos(north) * sin(east)
        points[3, node] = sin(north)
    end
    return points
end

function split!(tree::Tree, low::Int, high::Int)
    high - low < LEAF_SIZE && return nothing
    middle = (low + high) >> 1
    axis = tree.axes[middle] = widest_axis(tree, low, high)
    select!(tree, axis, low, middle, high)
    split!(tree, low, middle - 1)
    return split!(tree, middle + 1, high)
end

"Put the right node at `middle`, with all lesser ones before it, which `partialsort!` may not do."
function select!(tree::Tree, axis::Int, low::Int, middle::Int, high::Int)
    order, rng = tree.order, Rng(middle)
    key(node) = (tree.points[axis, node], node)
    while low < high
        pivot, left, right = key(order[between(rng, low, high)]), low, high
        while left <= right
            if key(order[left]) < pivot
                left += 1
            elseif pivot < key(order[right])
                right -= 1
            else
                order[left], order[right] = order[right], order[left]
                left, right = left + 1, right - 1
            end
        end
        right < middle && (low = left)
        middle < left && (high = right)
    end
    return nothing
end

function widest_axis(tree::Tree, low::Int, high::Int)
    widest, width = 1, -1.0
    for axis in 1:size(tree.points, 1)
        least, most = Inf, -Inf
        for index in low:high
            value = tree.points[axis, tree.order[index]]
            least, most = min(least, value), max(most, value)
        end
        most - least > width && ((widest, width) = (axis, most - least))
    end
    return widest
end

function collect_near!(list::Shortlist, tree::Tree, node::Int, low::Int, high::Int)
    if high - low < LEAF_SIZE
        for index in low:high
            offer_point!(list, tree, node, tree.order[index])
        end
        return nothing
    end
    middle = (low + high) >> 1
    pivot, axis = tree.order[middle], tree.axes[middle]
    offset = tree.points[axis, node] - tree.points[axis, pivot]
    lower, upper = (low, middle - 1), (middle + 1, high)
    near, far = offset < 0 || (offset == 0 && node < pivot) ? (lower, upper) : (upper, lower)
    collect_near!(list, tree, node, near[1], near[2])
    offer_point!(list, tree, node, pivot)
    offset^2 < list.gaps[end] && collect_near!(list, tree, node, far[1], far[2])
    return nothing
end

@inline function offer_point!(list::Shortlist, tree::Tree, node::Int, other::Int)
    other == node && return nothing
    gap = 0.0
    @inbounds for axis in 1:size(tree.points, 1)
        gap += (tree.points[axis, node] - tree.points[axis, other])^2
    end
    return offer!(list, other, gap)
end
