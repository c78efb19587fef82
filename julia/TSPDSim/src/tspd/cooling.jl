"A stretch of the search: how many moves to try, and its first and last temperatures."
struct Round
    moves::Int
    hot::Float64
    cold::Float64
    progress::Float64 # the share of the budget that is spent before it
    last::Bool
end

"Cuts a budget of time or moves into rounds of falling temperature."
mutable struct Cooling
    stop::Stop
    tried::Int
    rate::Float64 # moves per second, as last measured
    round_moves::Int
    round_started::Float64
    finished::Bool
end

const HOT = 0.62 # enough to melt the truck tour that the search starts from
const COLD = 0.05
const ROUNDS = 40
const ASSUMED_RATE = 3.0e6 # moves per second on one thread, for plans made before any is measured
const QUENCH_SHARE = 0.02

Cooling(stop::Stop) = Cooling(stop, 0, ASSUMED_RATE / 4, 0, 0.0, false)

"About how many moves a budget allows."
function expected_moves(stop::Stop, threads::Int)
    counts_iterations(stop) && return Float64(stop.iterations)
    return ASSUMED_RATE * threads * stop.time_limit
end

"A little faster than geometric at first, since hot moves are slow and settle little."
temperature(done::Float64) = HOT * (COLD / HOT)^(done + 0.35 * done * (1 - done))

"The next round, or `nothing`. The last one is a descent, at zero temperature."
function next_round!(cooling::Cooling)
    stop, now = cooling.stop, elapsed(cooling.stop)
    if cooling.round_moves > 0
        cooling.rate = cooling.round_moves / max(now - cooling.round_started, 1.0e-6)
    end
    done = progress(stop, cooling.tried)
    (done >= 1 || cooling.finished) && return nothing
    cooling.finished = done >= 1 - 1.5 * QUENCH_SHARE
    share = cooling.finished ? 1 - done : min(1 / ROUNDS, 1 - QUENCH_SHARE - done)
    whole = min(Float64(stop.iterations), cooling.rate * stop.time_limit)
    moves = min(ceil(Int, min(share * whole, 1.0e15)), stop.iterations - cooling.tried)
    cooling.tried += moves
    cooling.round_moves, cooling.round_started = moves, now
    cooling.finished && return Round(moves, 0.0, 0.0, done, true)
    return Round(moves, temperature(done), temperature(done + share), done, false)
end
