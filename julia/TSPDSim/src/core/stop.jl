"""
    Stop(; time_limit=Inf, iterations=typemax(Int))

When a search must end: after so many seconds or iterations, whichever comes first. The clock starts
anew in each search that is given it. Through a `Stop` a search also reports how far it is and what it
has found, and learns that it was cancelled.

```jldoctest
julia> Stop(time_limit = 2)
Stop(time_limit = 2.0)
```
"""
struct Stop
    started::Float64
    time_limit::Float64
    iterations::Int
    cancel::Vector{Int64}    # its one entry is set from outside, by another thread
    status::Vector{Float64}  # the fraction done and the best cost, read from outside
    history::Vector{Float64} # seconds and cost of each improvement, alternating
    is_reusable::Bool        # a user's budget, whose clock each search starts anew
end

function Stop(started, time_limit, iterations, cancel, status, history)
    return Stop(started, time_limit, iterations, cancel, status, history, false)
end

"While a notebook cell runs, the flag through which its interrupt cancels every new `Stop`."
const DEFAULT_CANCEL = Ref{Union{Nothing, Vector{Int64}}}(nothing)

function Stop(; time_limit::Real = Inf, iterations::Integer = typemax(Int))
    @require(time_limit >= 0 && iterations >= 0, "a time or iteration limit cannot be negative")
    cancel = something(DEFAULT_CANCEL[], Int64[0])
    return Stop(clock(), time_limit, iterations, cancel, [0.0, Inf], Float64[], true)
end

function Base.show(io::IO, stop::Stop)
    limits = ["time_limit = $(stop.time_limit)", "iterations = $(stop.iterations)"]
    return print(
        io,
        "Stop(",
        join(limits[[stop.time_limit < Inf, counts_iterations(stop)]], ", "),
        ")",
    )
end

"The budget of a search that begins now. A search within another keeps the clock that is running."
function begun(stop::Stop)
    stop.is_reusable || return stop
    stop.status[1], stop.status[2] = 0.0, Inf
    return Stop(
        clock(),
        stop.time_limit,
        stop.iterations,
        stop.cancel,
        stop.status,
        empty!(stop.history),
    )
end

"Refuse a budget that an anytime search would never spend."
function check_budget(stop::Stop)
    @require(
        stop.time_limit < Inf || counts_iterations(stop),
        "the search needs a finite time limit or an iteration limit",
    )
    return stop
end

clock() = (time_ns() % Int64) * 1.0e-9

elapsed(stop::Stop) = clock() - stop.started

counts_iterations(stop::Stop) = stop.iterations < typemax(Int)

"Whether the user has interrupted. Call it, or `out_of_time`, at least every millisecond."
@noinline function cancelled(stop::Stop)
    # Without a safepoint, an allocation-free loop would stall other threads' collections.
    GC.safepoint()
    return stop.cancel[1] != 0
end

"Whether the time is up or the user has interrupted."
out_of_time(stop::Stop) = cancelled(stop) || elapsed(stop) >= stop.time_limit

"The fraction of the budget that is spent after `iterations`; the search ends at 1."
function progress(stop::Stop, iterations::Int)
    (cancelled(stop) || iterations >= stop.iterations) && return 1.0
    counted = counts_iterations(stop) ? iterations / stop.iterations : 0.0
    return min(1.0, max(counted, elapsed(stop) / max(stop.time_limit, floatmin())))
end

"""
    portion(stop, share; iterations)

The budget of one stage: `share` of the time that is left, from now. It is cancelled with
`stop` and reports to no one.
"""
function portion(stop::Stop, share::Float64; iterations::Int = typemax(Int))
    seconds = share * max(0.0, stop.time_limit - elapsed(stop))
    return Stop(clock(), seconds, iterations, stop.cancel, [0.0, Inf], Float64[])
end

"The same budget on the same clock, for another thread. It reports to no one."
function muted(stop::Stop)
    return Stop(stop.started, stop.time_limit, stop.iterations, stop.cancel, [0.0, Inf], Float64[])
end

"Move the progress bar."
report!(stop::Stop, fraction::Float64) = (stop.status[1] = fraction; nothing)

"Record `cost` if it is the best so far. Call it from one thread at a time."
function improved!(stop::Stop, cost::Float64)
    if cost < stop.status[2]
        stop.status[2] = cost
        push!(stop.history, elapsed(stop))
        push!(stop.history, cost)
    end
    return nothing
end
