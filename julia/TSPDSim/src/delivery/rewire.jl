# Moves that change the order of whole stretches, which taking out a few customers cannot do. Each
# cuts edges, takes the flights that cross them, and makes a stop follow one of its neighbours.

const REWIRE_NEIGHBOURS = 10
const REWIRE_TRIES = 4
const SPLITS = 2.0 # out of as many rewirings as there are customers
const JOIN_RATE = 0.1
const TURN_RATE = 0.05
const TAKEN_AT_CUT = 4

"Try to rewire at `seed`, adding at most `tolerance` of driving time. Say whether it was done."
function rewire!(sheet::Worksheet, seed::Int, tolerance::Float64)
    rng, r = sheet.rng, sheet.route_of[seed]
    r > 0 || return false
    cut = edge_beside(sheet.routes[r], seed, 1)
    cut == 0 && return false
    uniform(rng) * node_count(sheet.problem) < SPLITS && split!(sheet, r, cut, seed) && return true
    uniform(rng) < JOIN_RATE && join!(sheet, r, tolerance) && return true
    # The direction matters to the flights, and decides which tails can be exchanged.
    uniform(rng) < TURN_RATE && turn_round!(sheet, r, tolerance) && return true
    for _ in 1:REWIRE_TRIES
        other = sheet.near[between(rng, 1, min(REWIRE_NEIGHBOURS, size(sheet.near, 1))), seed]
        s = other == DEPOT ? idle_route(sheet) : sheet.route_of[other]
        s > 0 || continue
        is_done = if other == DEPOT
            exchange_tails!(sheet, r, cut, s, 1, tolerance)
        elseif s != r
            exchange_tails!(sheet, r, cut, s, edge_beside(sheet.routes[s], other, -1), tolerance)
        elseif below(rng, 2) == 0
            swap_stretches!(sheet, r, cut, edge_beside(sheet.routes[r], other, -1), tolerance)
        else
            side = below(rng, 2) == 0 ? -1 : 1
            one, two = edge_beside(sheet.routes[r], seed, side),
                edge_beside(sheet.routes[r], other, side)
            reverse_stretch!(sheet, r, min(one, two), max(one, two), tolerance)
        end
        is_done && return true
    end
    return false
end

"Hand what follows edge `cut` to an idle truck. It pays only if stops nearby go too, so they do."
function split!(sheet::Worksheet, r::Int, cut::Int, seed::Int)
    idle = idle_route(sheet)
    idle > 0 && exchange_tails!(sheet, r, cut, idle, 1, Inf) || return false
    take_around!(sheet, seed, between(sheet.rng, 1, 2 * TAKEN_AT_CUT))
    return true
end

"Let truck `r` go on to the customers of another."
function join!(sheet::Worksheet, r::Int, tolerance::Float64)
    s, route = sheet.route_of[pick(sheet.rng, sheet.movable)], sheet.routes[r]
    s > 0 && s != r || return false
    last, first = edge_from(route, route.count - 1, -1), edge_from(sheet.routes[s], 1, 1)
    return is_whole(route) && exchange_tails!(sheet, r, last, s, first, tolerance)
end

function turn_round!(sheet::Worksheet, r::Int, tolerance::Float64)
    route = sheet.routes[r]
    first, last = edge_from(route, 1, 1), edge_from(route, route.count - 1, -1)
    return reverse_stretch!(sheet, r, first, last, tolerance)
end

"The edge after (`side` 1) or before (-1) the stop at which `customer` is served or launched, or 0."
function edge_beside(route::TruckDay, customer::Int, side::Int)
    return edge_from(route, position_of(route, customer) - (side < 0), side)
end

function edge_from(route::TruckDay, gap::Int, side::Int)
    while 1 <= gap < route.count
        is_edge(route, gap) && return gap
        gap += side
    end
    return 0
end

"The driving time added by going from the start of edge `one` to the end of edge `two` instead."
@inline function rerouted(problem::DeliveryProblem, a::TruckDay, one::Int, b::TruckDay, two::Int)
    return problem.drive(a.duties[one].place, b.duties[two + 1].place) - a.times[one + 1].leg
end

"Take the flights that cross an edge of the `original` route, and a few customers at one end."
function cut!(sheet::Worksheet, original::TruckDay, edge::Int)
    airborne, position = original.times[edge].airborne, edge
    while airborne > 0
        position += 1
        0 < original.times[position].launch <= edge || continue
        take_out!(sheet, original.duties[position].customer)
        airborne -= 1
    end
    place = Int(original.duties[edge + below(sheet.rng, 2)].place)
    place == DEPOT || take_around!(sheet, place, below(sheet.rng, TAKEN_AT_CUT + 1))
    return nothing
end

function exchange_tails!(sheet::Worksheet, r::Int, one::Int, s::Int, two::Int, tolerance::Float64)
    problem, a, b = sheet.problem, sheet.routes[r], sheet.routes[s]
    two > 0 || return false
    rerouted(problem, a, one, b, two) + rerouted(problem, b, two, a, one) <= tolerance ||
        return false
    can_continue(sheet, a, one, b, two) && can_continue(sheet, b, two, a, one) || return false
    end_like!(overwrite!(touch!(sheet, r), one + 1, b.duties, (two + 1):b.count), b)
    end_like!(overwrite!(touch!(sheet, s), two + 1, a.duties, (one + 1):a.count), a)
    claim_customers!(sheet, r)
    claim_customers!(sheet, s)
    cut!(sheet, a, one)
    cut!(sheet, b, two)
    return true
end

"Whether the truck of `a` could leave at edge `one` and be in time for `b` after edge `two`."
function can_continue(sheet::Worksheet, a::TruckDay, one::Int, b::TruckDay, two::Int)
    sheet.problem.has_waits || return true
    measure_margins!(b, sheet.problem, sheet.partners)
    leg = sheet.problem.drive(a.duties[one].place, b.duties[two + 1].place)
    return a.times[one].finish + leg <= b.margins[min(two + 2, b.count)].latest
end

"Go from edge `leave` to the end of edge `join`, and close the route with the best third edge."
function swap_stretches!(sheet::Worksheet, r::Int, leave::Int, join::Int, tolerance::Float64)
    problem, route = sheet.problem, sheet.routes[r]
    (join == 0 || join == leave) && return false
    third, least = 0, tolerance - rerouted(problem, route, leave, route, join)
    for edge in (join + 1):(leave < join ? route.count - 1 : leave - 1)
        is_edge(route, edge) || continue
        added = rerouted(problem, route, join, route, edge)
        added += rerouted(problem, route, edge, route, leave)
        added < least && ((third, least) = (edge, added))
    end
    third == 0 && return false
    low, middle, high = leave < join ? (leave, join, third) : (join, third, leave)
    duties = touch!(sheet, r).duties
    copyto!(duties, low + 1, route.duties, middle + 1, high - middle)
    copyto!(duties, low + 1 + high - middle, route.duties, low + 1, middle - low)
    for edge in (low, middle, high)
        cut!(sheet, route, edge)
    end
    return true
end

function reverse_stretch!(sheet::Worksheet, r::Int, low::Int, high::Int, tolerance::Float64)
    problem, route = sheet.problem, sheet.routes[r]
    0 < low < high || return false
    old, drive = route.duties, problem.drive
    added = drive(old[low].place, old[high].place) + drive(old[low + 1].place, old[high + 1].place)
    added - route.times[low + 1].leg - route.times[high + 1].leg <= tolerance || return false
    old[high].earliest <= old[low + 1].deadline || return false
    duties, mirror = touch!(sheet, r).duties, low + high + 1
    for position in (low + 1):high
        duty, launch = old[position], Int(route.times[position].launch)
        duties[mirror - position] = duty
        launch > low || continue
        flight = flying(problem, Int(duty.place), Int(duty.customer), Int(old[launch].place))
        duties[mirror - position], duties[mirror - launch] = flight
    end
    if problem.fixed_order
        for position in (low + 1):(high - 1)
            duty, next = duties[position], duties[position + 1]
            duty.action == SERVE && duty.place == next.place || continue
            duties[position], duties[position + 1] = next, duty
        end
    end
    cut!(sheet, route, low)
    cut!(sheet, route, high)
    return true
end
