@enum Action DRIVE SERVE LAUNCH RECOVER

"""
One thing that a driver does at a `place`, with all that its timing needs. Driving is implied
between two duties at different places. The first and the last duty of a route are `DRIVE`s that
only mark its ends.
"""
struct Duty
    action::Action
    customer::Int32
    place::Int32
    duration::Float64
    earliest::Float64 # bounds on its start
    deadline::Float64
    flight::Float64 # of a recovery: the least and the most time since the end of the launch
    aloft::Float64
    load::Float64
    effort::Float64
end

function boundary(place::Integer, earliest::Float64, deadline::Float64, load = 0.0, effort = 0.0)
    return Duty(DRIVE, DEPOT, place, 0.0, earliest, deadline, 0.0, Inf, load, effort)
end

depot_duty(problem::DeliveryProblem) = boundary(DEPOT, problem.opens[DEPOT], problem.closes[DEPOT])

@inline function serving(problem::DeliveryProblem, customer::Int)
    @inbounds time, load = problem.service[customer], problem.demands[customer]
    @inbounds open, close = problem.opens[customer], problem.closes[customer]
    effort = problem.rates.handling * time
    return Duty(SERVE, customer, customer, time, open, close, 0.0, Inf, load, effort)
end

"The launch and the recovery of a flight. The customer's window becomes bounds on the two."
@inline function flying(problem::DeliveryProblem, from::Int, customer::Int, to::Int)
    drones, rates = problem.drones, problem.rates
    out, back = into(problem.fly, from, customer), problem.fly(customer, to)
    flight, aloft = out + drones.service + back, endurance(drones, customer, out, back)
    @inbounds landing = problem.opens[customer] + drones.service + back
    @inbounds deadline = flight <= aloft ? problem.closes[customer] - out - drones.launch : -Inf
    @inbounds load = problem.demands[customer]
    effort = rates.flying * (out + back) + rates.handling * (drones.launch + drones.recovery)
    earliest = landing - aloft - drones.launch
    lands_alone(problem, to) && (aloft = Inf)
    return (
        Duty(LAUNCH, customer, from, drones.launch, earliest, deadline, 0.0, Inf, load, effort),
        Duty(RECOVER, customer, to, drones.recovery, landing, NEVER, flight, aloft, 0.0, 0.0),
    )
end

@inline lands_alone(problem::DeliveryProblem, place::Integer) = problem.fixed_order &
    (place == DEPOT)

"When a duty is done at the earliest."
struct Timing
    leg::Float64 # the drive that leads to it
    start::Float64
    finish::Float64
    launch::Int32   # of a recovery: the position of its launch
    airborne::Int32 # the drones that are away after it
end

"What the rest of the route asks of a duty."
struct Margin
    latest::Float64 # its last start that keeps every deadline
    tail::Float64   # the least time from its start until the truck is done
end

"""
One truck's day. Gap `i` lies between duties `i` and `i + 1`, and is an *edge* if the truck drives
there. Only the first `count` entries of each vector are in use.

The duties `before` and `after` are parked: see `sections.jl`.
"""
mutable struct TruckDay
    duties::Vector{Duty}
    count::Int
    before::Vector{Duty}
    after::Vector{Duty}
    tail::Float64  # the truck is done this long after the last duty that is not parked,
    floor::Float64 # but no sooner than this
    # From `schedule!`:
    times::Vector{Timing}
    flights::Int
    load::Float64
    effort::Float64
    done::Float64
    # From `measure_margins!`:
    has_margins::Bool
    margins::Vector{Margin}
    slack::Vector{Float64} # the delay in each gap that the batteries in the air can bear
end

const NO_DUTIES = Duty[]

function TruckDay(problem::DeliveryProblem)
    depot = depot_duty(problem)
    duties, idle = Duty[depot, depot], Timing(0.0, depot.earliest, depot.earliest, 0, 0)
    margins = Vector{Margin}(undef, 2)
    return TruckDay(
        duties,
        2,
        NO_DUTIES,
        NO_DUTIES,
        0.0,
        -Inf,
        Timing[idle, idle],
        0,
        0.0,
        0.0,
        depot.earliest,
        false,
        margins,
        zeros(2),
    )
end

is_whole(route::TruckDay) = isempty(route.before) & isempty(route.after)
is_idle(route::TruckDay) = route.count == 2 && is_whole(route)

@inline function is_edge(route::TruckDay, gap::Int)
    return @inbounds (route.duties[gap].place != route.duties[gap + 1].place) || is_idle(route)
end

@inline function reserve!(route::TruckDay, count::Int)
    count > length(route.duties) && grow!(route, 2 * count)
    return nothing
end

@noinline function grow!(route::TruckDay, count::Int)
    resize!(route.duties, count)
    resize!(route.times, count)
    resize!(route.margins, count)
    resize!(route.slack, count)
    return nothing
end

"Replace the duties from position `at` on by `source[range]`."
function overwrite!(route::TruckDay, at::Int, source::Vector{Duty}, range::UnitRange{Int})
    route.count = at - 1 + length(range)
    reserve!(route, route.count)
    unsafe_copyto!(route.duties, at, source, first(range), length(range))
    return route
end

"Make `route` end as `other` does, in what is parked."
function end_like!(route::TruckDay, other::TruckDay)
    route.after, route.tail, route.floor = other.after, other.tail, other.floor
    return route
end

"Copy the duties and the totals, but not the times."
function copy_duties!(to::TruckDay, from::TruckDay)
    end_like!(overwrite!(to, 1, from.duties, 1:from.count), from)
    to.before, to.load, to.effort, to.done = from.before, from.load, from.effort, from.done
    return to
end

function insert_duty!(route::TruckDay, gap::Int, duty::Duty)
    reserve!(route, route.count + 1)
    unsafe_copyto!(route.duties, gap + 2, route.duties, gap + 1, route.count - gap)
    @inbounds route.duties[gap + 1] = duty
    route.count += 1
    return nothing
end

function delete_duty!(route::TruckDay, position::Int)
    unsafe_copyto!(route.duties, position, route.duties, position + 1, route.count - position)
    route.count -= 1
    return nothing
end

"The position of the first duty for `customer`, who must be on the route."
function position_of(route::TruckDay, customer::Int)
    position = 2
    while route.duties[position].customer != customer
        position += 1
    end
    return position
end
