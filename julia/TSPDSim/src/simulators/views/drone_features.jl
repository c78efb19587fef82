const LAUNCHES_SEEN = 24 # bounds a view's cost where the drone has long been idle
const DELAY, IDLE, POSSIBLE = SHARED_PAIR_FEATURES .+ (1, 2, 3)

function describe!(frame::Frame, walk::DroneWalk, sight::Sight)
    for entry in shown_customers(sight)
        frame.allowed[HERE, entry] = true
        walk.problem.flyable[sight.nodes[entry]] && describe_flights!(frame, walk, sight, entry)
    end
    for entry in 1:sight.shown
        describe_landings!(frame, walk, sight, entry)
    end
    return describe_drone!(frame, walk, sight)
end

function may_land(walk::DroneWalk, stop::Int, customer::Int)
    stop == HERE && return walk.problem.rules.loops
    stop == DEPOT && return walk.left == 1 && position(walk) != walk.depot
    return stop != customer
end

"The least delay of a flight to `customer` that lands at `stop`, and how long the drone then waits."
function best_flight(walk::DroneWalk, stop::Int, customer::Int)
    problem, options = walk.problem, launches(walk, stop)
    onward, inbound = problem.truck(position(walk), stop), problem.drone(customer, stop)
    least_delay, idle = Inf, 0.0
    inbound <= problem.rules.max_flight || return least_delay, idle
    for launch in max(first(options), last(options) - LAUNCHES_SEEN + 1):last(options)
        flight = problem.drone(walk.stops[launch], customer) + inbound
        lost = delay(walk, launch, onward, flight)
        lost < least_delay || continue
        least_delay, idle = lost, max(walk.driven[end] + onward - flight, 0.0)
        lost <= 0 && break
    end
    return least_delay, idle
end

"The flights to the customer at `entry`, for each stop at which they could land."
function describe_flights!(frame::Frame, walk::DroneWalk, sight::Sight, entry::Int)
    customer, drone, per_time = sight.nodes[entry], walk.problem.drone, sight.per_time
    soonest = Inf
    for stop in 1:sight.shown
        may_land(walk, stop, entry) || continue
        lost, idle = best_flight(walk, sight.nodes[stop], customer)
        lost < Inf || continue
        frame.allowed[entry, stop] = frame.pairs[entry, stop, POSSIBLE] = true
        frame.pairs[entry, stop, DELAY] = squash(4 * per_time * lost)
        frame.pairs[entry, stop, IDLE] = squash(3 * per_time * idle)
        soonest = min(soonest, lost + walk.problem.truck(position(walk), sight.nodes[stop]))
    end
    lead = walk.driven[end] - drone(walk.stops[1], customer)
    near, next = sight.nodes[frame.neighbours[entry][1]], sight.nodes[frame.neighbours[entry][2]]
    spare = walk.problem.rules.max_flight - drone(near, customer) - drone(customer, next)
    timing = squash(2 * per_time * lead),
        squash(per_time * soonest) - 1,
        squash(4 * per_time * spare) - 3
    return put!(frame.nodes, SHARED_NODE_FEATURES, entry, (true, soonest < Inf, timing...))
end

"The drive to `entry`, and the best that a flight which lands there could do."
function describe_landings!(frame::Frame, walk::DroneWalk, sight::Sight, entry::Int)
    least_delay = least_waste = 3.0f0
    for customer in shown_customers(sight)
        frame.allowed[customer, entry] || continue
        lost, idle = frame.pairs[customer, entry, DELAY], frame.pairs[customer, entry, IDLE]
        least_delay, least_waste = min(least_delay, lost), min(least_waste, lost + idle)
    end
    drive = sight.per_time * walk.problem.truck(position(walk), sight.nodes[entry])
    detour = squash(2 * (drive - sight.range[entry])) # 0 unless the truck keeps to roads
    return put!(
        frame.nodes,
        SHARED_NODE_FEATURES + 5,
        entry,
        (squash(drive) - 1, detour, least_delay, least_waste),
    )
end

function describe_drone!(frame::Frame, walk::DroneWalk, sight::Sight)
    rules, per_time, k = walk.problem.rules, sight.per_time, SHARED_STATE_FEATURES
    flown = sum(entry -> walk.problem.drone(position(walk), sight.nodes[entry]), 1:sight.shown)
    pace = per_time * flown / max(sum(entry -> sight.range[entry], 1:sight.shown), 1.0f-6)
    driven, hops = squash(per_time * walk.driven[end]), length(walk.stops) - 1
    put!(frame.state, k, 1, (squash(4pace - 2), driven, hops == 0, squash(hops)))
    put!(frame.state, k + 4, 1, (rules.loops, rules.single_edge, rules.max_flight < Inf))
    limits = 3 - squash(4 * per_time * rules.max_flight), 3 - squash(per_time * rules.max_drive)
    put!(frame.state, k + 7, 1, limits)
    pauses = rules.launch + rules.recovery, rules.handling, rules.recharge, charging(walk, hops + 1)
    put!(frame.state, k + 9, 1, map(time -> squash(4 * per_time * time), pauses))
    start = walk.stops[1], position(walk)
    gone = squash(per_time * walk.problem.drone(start...) * 2)
    return put!(frame.state, k + 13, 1, (gone,))
end
