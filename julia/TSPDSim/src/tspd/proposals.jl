Base.@kwdef mutable struct Tune
    short::Int = 5
    replicas::Int = 0
    rounds::Int = 40
    section::Int = 500
    kicks::Float64 = 1.0
    gamma::Float64 = 0.0
    span::Int = 10
    neighbours::Int = 12
    hot::Float64 = 0.5
    cold::Float64 = 0.06
    p2::Float64 = 0.25
    prel::Float64 = 0.4
    pswap::Float64 = 0.35
    maxlen::Int = 4
    swaplen::Int = 3
    bias::Int = 2
    screened::Bool = true
    a::Float64 = 0.1
    b::Float64 = 0.1
    c::Float64 = 0
    d::Float64 = 0
    e::Float64 = 0
    stats::Matrix{Float64} = zeros(8, 4)
end
const TUNE = Tune()

coin(rng::Rng) = below(rng, 2) == 0

"`count` positions from `position` on, in the direction `step`."
function stretch_from(position::Int, step::Int, count::Int, turned::Bool)
    return step > 0 ?
        Stretch(position, position + count - 1, turned) :
        Stretch(position - count + 1, position, turned)
end

"Draw a move that puts the node at `here` beside the one at `there`."
@inline function propose!(move::Move, rng::Rng, size::Int, here::Int, there::Int)
    draw = uniform(rng)
    side = there == 1 ? 1 : there == size ? -1 : coin(rng) ? 1 : -1
    if draw < TUNE.p2
        low, high = minmax(here, there)
        low, high = side > 0 ? (low + 1, high) : (low, high - 1)
        low < high || return 0
        reversal!(move, size, low, high)
        return 1
    end
    step = coin(rng) ? 1 : -1
    if draw < TUNE.p2 + TUNE.prel
        count, displaced = 1 + min(below(rng, TUNE.maxlen), below(rng, TUNE.maxlen)), 0
        kind = min(count, 3) + 1
    elseif draw < TUNE.p2 + TUNE.prel + TUNE.pswap
        count, displaced = between(rng, 1, TUNE.swaplen), between(rng, 1, TUNE.swaplen)
        kind = count + displaced == 2 ? 5 : 6
    else
        count, displaced = between(rng, 5, 30), 0
        kind = 7
    end
    moved = stretch_from(here, step, count, step != side)
    other = stretch_from(there + side, side, displaced, coin(rng))
    min(moved.low, other.low) >= 2 && max(moved.high, other.high) < size || return 0
    moved.low <= there <= moved.high && return 0
    moved.high < other.low || other.high < moved.low || return 0
    displaced == 0 && there + side == here && !moved.turned && return 0
    exchange!(move, size, moved, other)
    return kind
end
