# A step takes time in proportion to the routes that it touches. So all but a section of a long
# route is parked for a while, and two boundary duties stand in for the rest. A section begins and
# ends with every drone aboard, which makes their summary exact.

const SECTION = 120 # duties

"Park all but a section of each long route, around its stop that is nearest to a random customer."
function refocus!(sheet::Worksheet)
    centre = between(sheet.rng, 2, node_count(sheet.problem))
    has_changed = unpark!(sheet)
    for route in sheet.routes
        route.count > 1.3 * SECTION || continue
        park!(sheet, route, section_around(route, nearest_position(route, sheet.problem, centre)))
        has_changed = true
    end
    return has_changed
end

function nearest_position(route::TruckDay, problem::DeliveryProblem, node::Int)
    nearest, least = between_ends(route), Inf
    for position in 2:(route.count - 1)
        duty = route.duties[position]
        time = duty.customer == node ? -1.0 : problem.drive(node, duty.place)
        time < least && ((nearest, least) = (position, time))
    end
    return nearest
end

between_ends(route::TruckDay) = div(route.count, 2)

function section_around(route::TruckDay, position::Int)
    first = clamp(position - div(SECTION, 2), 2, route.count - SECTION)
    last = first + SECTION - 1
    while first > 2 && !can_cut(route, first - 1)
        first -= 1
    end
    while last < route.count - 1 && !can_cut(route, last)
        last += 1
    end
    return first:last
end

function can_cut(route::TruckDay, gap::Int)
    is_on_the_road = route.duties[gap].place != DEPOT && route.duties[gap + 1].place != DEPOT
    return is_on_the_road && route.times[gap].airborne == 0
end

function park!(sheet::Worksheet, route::TruckDay, section::UnitRange{Int})
    problem, duties, count = sheet.problem, route.duties, route.count
    low, high = first(section) - 1, last(section) + 1
    origin, goal = duties[1], duties[count]
    if low > 1
        route.before = duties[1:low]
        load, effort = totals(problem, route.before)
        origin = boundary(duties[low].place, route.times[low].finish, NEVER, load, effort)
    end
    if high < count
        route.after = duties[high:count]
        load, effort = totals(problem, route.after)
        deadline, route.tail, route.floor = summarise(sheet, route, high)
        goal = boundary(duties[high].place, -Inf, deadline, load, effort)
    end
    duties[low], duties[high] = origin, goal
    overwrite!(route, 1, duties, low:high)
    sheet.pinned[origin.place] = sheet.pinned[goal.place] = true
    sheet.pinned[DEPOT] = false
    schedule!(route, problem, sheet.partners) == 0 || unpark!(sheet, route)
    return nothing
end

function totals(problem::DeliveryProblem, duties::Vector{Duty})
    load, effort, place = 0.0, 0.0, duties[1].place
    for duty in duties
        load += duty.load
        effort += duty.effort + problem.rates.driving * problem.drive(place, duty.place)
        place = duty.place
    end
    return load, effort
end

"""
The duties from position `first` on as `(deadline, tail, floor)`: a truck that reaches them at
time `t` is done at `max(t + tail, floor)`, provided that `t <= deadline`.
"""
function summarise(sheet::Worksheet, route::TruckDay, first::Int)
    problem, rest = sheet.problem, TruckDay(sheet.problem)
    place, arrival = route.duties[first].place, route.times[first].start
    overwrite!(rest, 2, route.duties, first:route.count)
    rest.duties[1] = boundary(place, problem.opens[DEPOT], NEVER)
    # Should the delays of launches not settle, the times as they are now are safe.
    as_it_is = (arrival, route.done - arrival, route.done)
    schedule!(rest, problem, sheet.partners) == 0 || return as_it_is
    floor = rest.done
    rest.duties[1] = boundary(place, 0.0, NEVER)
    for position in 2:rest.count
        rest.duties[position] = at_any_time(rest.duties[position])
    end
    schedule!(rest, problem, sheet.partners) == 0 || return as_it_is
    deadline = NEVER
    for position in 2:rest.count
        latest = route.duties[first + position - 2].deadline
        deadline = min(deadline, latest - rest.times[position].start)
    end
    return (max(deadline - ROUNDING * abs(deadline), arrival), rest.done, floor)
end

function at_any_time(d::Duty)
    return Duty(d.action, d.customer, d.place, d.duration, -Inf, NEVER, d.flight, d.aloft, 0.0, 0.0)
end

"Make every route whole, and say whether any was not."
function unpark!(sheet::Worksheet)
    has_changed = false
    for route in sheet.routes
        is_whole(route) && continue
        unpark!(sheet, route)
        has_changed = true
    end
    has_changed && fill!(sheet.pinned, false)
    return has_changed
end

function unpark!(sheet::Worksheet, route::TruckDay)
    duties = all_duties(route)
    route.before, route.after, route.tail, route.floor = NO_DUTIES, NO_DUTIES, 0.0, -Inf
    overwrite!(route, 1, duties, 1:length(duties))
    return make_feasible!(sheet, route)
end

"The duties of the whole route, the parked ones included."
function all_duties(route::TruckDay)
    duties = copy(route.before)
    for position in (1 + !isempty(route.before)):(route.count - !isempty(route.after))
        push!(duties, route.duties[position])
    end
    return append!(duties, route.after)
end
