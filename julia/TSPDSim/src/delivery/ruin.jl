const MEAN_TAKEN = 10.0
const MEAN_TAKEN_WITH_DRONES = 6.0 # a stop takes its flights with it
const MOST_AROUND = 8
const LONGEST_STRING = 10.0
const MOST_RETRIED = 5 # unserved customers in a step
const RADIAL_RATE = 0.6
const MOST_REPAIRS = 4

"Mark `customer` to be put back, wherever it is. `purge!` then takes its duties out."
function take_out!(sheet::Worksheet, customer::Integer)
    r = sheet.route_of[customer]
    (r == PARKED || sheet.pinned[customer] || !enrol!(sheet.taken, customer)) && return false
    if r == ABSENT
        sheet.missing -= 1
        sheet.price -= sheet.absence[customer]
    else
        touch!(sheet, r)
    end
    return true
end

"Take up to `count` customers, `centre` and its nearest."
function take_around!(sheet::Worksheet, centre::Int, count::Int)
    for rank in 0:min(count - 1, size(sheet.near, 1))
        take_out!(sheet, rank == 0 ? centre : sheet.near[rank, centre])
    end
    return nothing
end

"Take strings of duties near `seed`, after Christiaens and Vanden Berghe's SISR."
function take_strings!(sheet::Worksheet, seed::Int)
    rng, busy = sheet.rng, max(length(sheet.routes) - length(sheet.idle), 1)
    longest = clamp(length(sheet.movable) / busy, 1.0, LONGEST_STRING)
    mean = sheet.drones > 0 ? MEAN_TAKEN_WITH_DRONES : MEAN_TAKEN
    strings = floor(Int, 1 + uniform(rng) * (4 * mean / (1 + longest) - 1))
    # With few trucks, the strings must come from different stretches of the same route.
    may_repeat, retried = busy < strings || below(rng, 4) == 0, 0
    for rank in 0:size(sheet.near, 1)
        customer = rank == 0 ? seed : sheet.near[rank, seed]
        r = sheet.route_of[customer]
        if r == ABSENT
            retried < MOST_RETRIED && (retried += take_out!(sheet, customer))
        elseif r != PARKED && !(customer in sheet.taken) && (may_repeat || !(r in sheet.touched))
            take_string!(sheet, touch!(sheet, r), customer, longest)
            (strings -= 1) == 0 && break
        end
    end
    return nothing
end

"Take a string around `customer`. Half of the time, a stretch in its middle is spared."
function take_string!(sheet::Worksheet, route::TruckDay, customer::Int, longest::Float64)
    rng, position, inner = sheet.rng, position_of(route, customer), route.count - 2
    count = floor(Int, 1 + uniform(rng) * min(longest, inner))
    is_split = 1 < count < inner && below(rng, 2) == 0
    spared = is_split ? between(rng, 1, min(inner - count, 20)) : 0
    span = count + spared
    first = between(rng, max(2, position - span + 1), min(position, route.count - span))
    gap = is_split ? first + between(rng, 1, count - 1) : first
    for at in first:(first + span - 1)
        gap <= at < gap + spared || take_out!(sheet, route.duties[at].customer)
    end
    return nothing
end

"Remove the duties of the customers in `taken`, and add to those the flights that lose a stop."
function purge!(route::TruckDay, taken::Roster)
    duties, stops, kept = route.duties, 0, 1
    @inbounds for position in 2:(route.count - 1)
        duty = duties[position]
        duty.place in taken && enrol!(taken, duty.customer)
        stops += (duty.action == SERVE) & !(duty.customer in taken)
    end
    # A truck that stays at home flies nothing.
    stays = stops == 0 && is_whole(route)
    @inbounds for position in 2:route.count
        duty = duties[position]
        stays && position < route.count && enrol!(taken, duty.customer)
        duty.customer in taken || (duties[kept += 1] = duty)
    end
    route.count = kept
    return nothing
end

"The customer to take out of a route whose duty at `culprit` breaks a rule, or the depot if none."
function scapegoat(rng::Rng, route::TruckDay, culprit::Int)
    route.count == 2 && return DEPOT
    position = culprit < route.count ? culprit : between(rng, 2, route.count - 1)
    return Int(route.duties[position].customer)
end

"Clear the touched routes of those taken, and of a few more if need be. Say if all are feasible."
function clear_out!(sheet::Worksheet)
    for r in sheet.touched.members
        route, repairs = sheet.routes[r], 0
        purge!(route, sheet.taken)
        while (culprit = reschedule!(sheet, r)) != 0
            (repairs += 1) <= MOST_REPAIRS || return false
            take_out!(sheet, scapegoat(sheet.rng, route, culprit)) || return false
            purge!(route, sheet.taken)
        end
    end
    for customer in sheet.taken.members
        sheet.route_of[customer] = ABSENT
    end
    return true
end

"Between steps, drop customers from a whole `route` until it is feasible. `take_stock!` must follow."
function make_feasible!(sheet::Worksheet, route::TruckDay)
    while (culprit = schedule!(route, sheet.problem, sheet.partners)) != 0
        enrol!(sheet.taken, scapegoat(sheet.rng, route, culprit))
        purge!(route, sheet.taken)
        clear!(sheet.taken)
    end
    return nothing
end
