# The annealer's moves: 2-opt, relocating up to four nodes, and swapping up to three with three.

const REVERSAL_SHARE = 0.16
const RELOCATION_SHARE = 0.55

coin(rng::Rng) = below(rng, 2) == 0

"A number in `0:count-1` whose chance falls linearly."
mostly_low(rng::Rng, count::Int) = min(below(rng, count), below(rng, count))

"""
A node to move, and one to put it beside. Most are near neighbours. The rest reach outliers and the
depot, which are on few neighbour lists and have the longest flights.
"""
@inline function draw_pair(rng::Rng, neighbours::Matrix{Int}, route::LabelledRoute)
    choices, n = size(neighbours)
    around(centre) = @inbounds neighbours[between(rng, 1, choices), centre]
    draw = uniform(rng)
    if draw < min(0.1, 5 / n)
        inward = below(rng, min(4, route.size))
        near = node_at(route, coin(rng) ? 1 + inward : route.size - inward)
        return coin(rng) ? around(near) : around(around(near)), near
    end
    node = between(rng, 2, n - 1)
    near = @inbounds neighbours[1 + mostly_low(rng, choices), node]
    return draw < 0.25 ? (node, around(near)) : draw < 0.55 ? (near, node) : (node, near)
end

"`count` positions from `position` on, in the direction `step`."
function stretch_from(position::Int, step::Int, count::Int, turned::Bool)
    return step > 0 ?
        Stretch(position, position + count - 1, turned) :
        Stretch(position - count + 1, position, turned)
end

"Draw a move that puts the node at `here` beside the one at `there`, and say whether it is one."
@inline function propose!(move::Move, rng::Rng, size::Int, here::Int, there::Int)
    draw = uniform(rng)
    side = there == 1 ? 1 : there == size ? -1 : coin(rng) ? 1 : -1
    if draw < REVERSAL_SHARE
        low, high = minmax(here, there)
        low, high = side > 0 ? (low + 1, high) : (low, high - 1)
        low < high || return false
        reversal!(move, size, low, high)
        return true
    end
    step = coin(rng) ? 1 : -1
    count, displaced = if draw < REVERSAL_SHARE + RELOCATION_SHARE
        1 + mostly_low(rng, 4), 0
    else
        between(rng, 1, 3), between(rng, 1, 3)
    end
    moved = stretch_from(here, step, count, step != side)
    other = stretch_from(there + side, side, displaced, coin(rng))
    min(moved.low, other.low) >= 2 && max(moved.high, other.high) < size || return false
    moved.low <= there <= moved.high && return false
    moved.high < other.low || other.high < moved.low || return false
    displaced == 0 && there + side == here && !moved.turned && return false
    exchange!(move, size, moved, other)
    return true
end
