# The schedulers keep the order of a tour and speak of positions in it. In a *schedule*, entry
# `p` is the position of the customer that is flown to from position `p`, or 0. The drone lands
# at the truck's next stop, so a flight is legal under every rule set.

"Both vehicles are at `position` at the time `now`."
struct Moment
    position::Int
    now::Float64
    charged::Float64 # when the drone may be launched
end

const DEPARTURE = Moment(1, 0.0, 0.0)

"The first position from `position` in the direction `step` that is left to the truck."
@inline function next_stop(flown::AbstractVector{Bool}, position::Int, step::Int = 1)
    position += step
    while flown[position]
        position += step
    end
    return position
end

"""
Drive to the position `stop`, while the drone serves the position `customer` unless that is 0.
The time is `Inf` if the flight is not allowed.
"""
@inline function advanced(
    problem::DroneProblem,
    tour::Vector{Int},
    at::Moment,
    customer::Int,
    stop::Int,
)
    from, to = tour[at.position], tour[stop]
    drive = @inbounds problem.truck(from, to)
    customer == 0 && return Moment(stop, at.now + drive, at.charged)
    node = tour[customer]
    (problem.flyable[node] && from != to) || return Moment(stop, Inf, Inf)
    flight = @inbounds problem.drone(from, node) + problem.drone(node, to)
    now = max(at.now, at.charged) + operation_time(problem.rules, drive, flight, at.position == 1)
    return Moment(stop, now, now + problem.rules.recharge)
end

function mark_flown!(flown::Vector{Bool}, schedule::Vector{Int})
    fill!(flown, false)
    for customer in schedule
        customer == 0 || (flown[customer] = true)
    end
    return flown
end

"The makespan of `schedule`, or `Inf` if a flight is not allowed. `flown` is scratch."
function schedule_time!(
    flown::Vector{Bool},
    problem::DroneProblem,
    tour::Vector{Int},
    schedule::Vector{Int},
)
    mark_flown!(flown, schedule)
    at = DEPARTURE
    while at.position < length(tour) && at.now < Inf
        at = advanced(problem, tour, at, schedule[at.position], next_stop(flown, at.position))
    end
    return at.now
end

function scheduled_plan(problem::DroneProblem, tour::Vector{Int}, schedule::Vector{Int})
    flown = mark_flown!(fill(false, length(tour)), schedule)
    operations, position = Operation[], 1
    while position < length(tour) && length(tour) > 2
        stop, customer = next_stop(flown, position), schedule[position]
        push!(
            operations,
            Operation([tour[position], tour[stop]], customer == 0 ? 0 : tour[customer]),
        )
        position = stop
    end
    return Plan(problem, operations)
end

"A schedule that is decided up to `at`, and the time it saves if the truck does all the rest."
struct Draft
    at::Moment
    saved::Float64
end

"""
Decide the truck's next edge: fly to `customer`, a later position that is not `flown`, or with 0
just drive on. A flight that is not allowed saves `-Inf`.
"""
@inline function extended(
    problem::DroneProblem,
    tour::Vector{Int},
    flown::AbstractVector{Bool},
    draft::Draft,
    customer::Int,
)
    at, next = draft.at, next_stop(flown, draft.at.position)
    customer == 0 && return Draft(advanced(problem, tour, at, 0, next), draft.saved)
    before, after = next_stop(flown, customer, -1), next_stop(flown, customer)
    stop = customer == next ? after : next
    landed = advanced(problem, tour, at, customer, stop)
    delay = landed.now - at.now - problem.truck(tour[at.position], tour[stop])
    shortcut = detour(problem.truck, tour[before], tour[customer], tour[after])
    return Draft(landed, draft.saved + shortcut - delay)
end
