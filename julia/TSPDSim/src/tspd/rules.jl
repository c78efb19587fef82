@enum Timing AGATZ FSTSP RECHARGE

# Sums taken in another order differ in the last bits, and a flight at the limit must stay legal.
const LIMIT_SLACK = 1 + 1.0e-10

"""
    Rules(; timing, range=Inf, endurance=Inf, launch=0, recovery=0, recharge=0, ...)

What a flight may do and how long it takes. `timing` is `AGATZ`, `FSTSP` or `RECHARGE`. By default it
is `AGATZ`, or `FSTSP` if there is a launch or recovery time, which `AGATZ` does not have. `loops` defaults to true under `AGATZ`, and
`single_edge`, which lets the truck drive only one edge during a flight, under `RECHARGE`.

Every timing is one formula, `overhead + max(drive, flight + handling)`.

```jldoctest
julia> Rules(launch = 5, range = 30)
Rules(launch 5.0, flights of 30.0)
```
"""
struct Rules
    launch::Float64   # holds up both vehicles, except at the start
    recovery::Float64 # holds up both vehicles
    handling::Float64 # holds up the drone alone
    max_flight::Float64
    max_drive::Float64
    recharge::Float64
    single_edge::Bool
    loops::Bool
    revisits::Bool
end

function Rules(;
    range::Real = Inf,
    endurance::Real = Inf,
    launch::Real = 0.0,
    recovery::Real = 0.0,
    recharge::Real = 0.0,
    timing::Timing = launch + recovery > 0 ? FSTSP : AGATZ,
    single_edge::Bool = timing == RECHARGE,
    loops::Bool = timing == AGATZ,
    revisits::Bool = false,
)
    @require(range >= 0 && endurance >= 0, "the range and the endurance cannot be negative")
    @require(
        are_amounts(Float64[launch, recovery, recharge]),
        "the launch, recovery and recharge times must be finite and not negative",
    )
    timing == AGATZ && launch + recovery > 0 && Base.invokelatest(warn_of_unused_times)
    handling = timing == RECHARGE ? Float64(launch + recovery) : 0.0
    shared_launch = timing == FSTSP ? Float64(launch) : 0.0
    shared_recovery = timing == FSTSP ? Float64(recovery) : 0.0
    aloft = endurance * LIMIT_SLACK - shared_recovery - handling
    return Rules(
        shared_launch,
        shared_recovery,
        handling,
        min(range * LIMIT_SLACK, aloft),
        timing == RECHARGE ? Inf : aloft,
        recharge,
        single_edge,
        loops,
        revisits,
    )
end

# Called dynamically, so that no solve waits for the logger's compilation.
warn_of_unused_times() = @warn "launch and recovery times count only with timing = FSTSP or RECHARGE"

function Base.show(io::IO, rules::Rules)
    facts = String[]
    for name in (:launch, :recovery, :handling, :recharge)
        getfield(rules, name) > 0 && push!(facts, "$name $(brief(getfield(rules, name)))")
    end
    rules.max_flight < Inf && push!(facts, "flights of $(brief(rules.max_flight))")
    rules.max_drive < Inf && push!(facts, "drives of $(brief(rules.max_drive))")
    append!(
        facts,
        ["single edge", "loops", "revisits"][[rules.single_edge, rules.loops, rules.revisits]],
    )
    return print(io, "Rules(", join(facts, ", "), ")")
end

"""
    operation_time(rules, drive, flight, at_start)

How long an operation with a flight takes, or `Inf` if range or endurance forbid it.
`at_start` says that it leaves the depot at the start of the route.
"""
@inline function operation_time(rules::Rules, drive::Float64, flight::Float64, at_start::Bool)
    (flight <= rules.max_flight && drive <= rules.max_drive) || return Inf
    overhead = at_start ? rules.recovery : rules.launch + rules.recovery
    return overhead + max(drive, flight + rules.handling)
end
