const LONGEST_FLIGHT = 64 # in duties of the truck meanwhile

"How one step judges places, besides by their price. It varies, so that steps differ."
struct Taste
    blink::Float64  # the chance of overlooking a place
    driver::Float64 # the price of a unit of the driver's time, even if it was spent waiting
    drone::Float64  # the price of a unit of time that a drone is away
    haste::Float64  # the price of a unit of time until the truck is done, even before its target
    scan::Int       # the gaps to try for a launch, unless none of them has one
    hovers::Int     # the stops to try for a recovery at which the drone is the first
    is_bold::Bool   # whether to try places that the margins rule out, as they may be wrong
end

"A place for a customer: in a `gap` of a route, or by air from there to the gap `landing`."
struct Place
    price::Float64
    route::Int
    gap::Int
    landing::Int # 0 for the truck
    from::Int
    to::Int
end

const NOWHERE = Place(Inf, 0, 0, 0, 0, 0)

@inline function strain(sheet::Worksheet, taste::Taste, r::Int, done::Float64)
    return overtime(sheet, r, done) + taste.haste * done
end

"Whether to take a place that beats the best so far. Those up to `floor` have been found wanting."
@inline function is_noticed(sheet::Worksheet, taste::Taste, price::Float64, floor::Float64)
    return price > floor && uniform(sheet.rng) >= taste.blink
end

"The cheapest edge of route `r` in which to stop for `customer`, if it beats `best`."
@inline function best_stop(
    sheet::Worksheet,
    r::Int,
    customer::Int,
    taste::Taste,
    floor::Float64,
    best::Place,
)
    problem, route = sheet.problem, @inbounds sheet.routes[r]
    duties, times, margins, drive = route.duties, route.times, route.margins, problem.drive
    stop, rate = serving(problem, customer), problem.rates.driving + taste.driver
    fixed = stop.effort + taste.driver * stop.duration
    paid, is_empty = strain(sheet, taste, r, route.done), is_idle(route)
    @inbounds for gap in 1:(route.count - 1)
        free, margin = times[gap].finish, margins[gap + 1]
        free > stop.deadline && break
        margin.latest < stop.earliest && continue
        from, to = duties[gap].place, duties[gap + 1].place
        there, onward = into(drive, from, customer), drive(customer, to)
        detour = there + onward - times[gap + 1].leg
        price = fixed + rate * detour
        (price < best.price) & ((from != to) | is_empty) || continue
        start = larger(free + there, stop.earliest)
        arrival = start + stop.duration + onward
        (start <= stop.deadline) & (arrival <= margin.latest) || continue
        detour + stop.duration <= route.slack[gap] || taste.is_bold || continue
        price += strain(sheet, taste, r, larger(route.done, arrival + margin.tail)) - paid
        if price < best.price && is_noticed(sheet, taste, price, floor)
            best = Place(price, r, gap, 0, 0, 0)
        end
    end
    return best
end

"The cheapest flight from route `r` to `customer`, if it beats `best`."
function best_flight(
    sheet::Worksheet,
    r::Int,
    customer::Int,
    taste::Taste,
    floor::Float64,
    best::Place,
)
    problem, route = sheet.problem, @inbounds sheet.routes[r]
    duties, times, drones = route.duties, route.times, problem.drones
    @inbounds open, close = problem.opens[customer], problem.closes[customer]
    rate = problem.rates.flying + taste.drone
    handling = (problem.rates.handling + taste.driver) * (drones.launch + drones.recovery)
    nearest, home = nearest_landing(problem, route, customer)
    fixed = handling + taste.drone * drones.service + rate * home
    reach, gaps = padded(drones.endurance), route.count - 1
    # A good flight that is found early rules out most others, so the scan begins nearby.
    gap = max(nearest - 2 * sheet.drones - 2, 0)
    @inbounds for scanned in 1:gaps
        scanned > taste.scan && best.landing > 0 && break
        gap = ifelse(gap == gaps, 1, gap + 1)
        timing = times[gap]
        (timing.airborne < sheet.drones) & (timing.finish <= close) || continue
        route.margins[gap + 1].latest + reach < open && continue
        drones.launch <= route.slack[gap] || taste.is_bold || continue
        here, next = Int(duties[gap].place), Int(duties[gap + 1].place)
        from = here
        while true
            out = into(problem.fly, from, customer)
            is_near = fixed + rate * out < best.price
            is_near &= out + drones.service + home <= endurance(drones, customer, out, 0.0)
            if is_near && may_launch(sheet, route, gap, from)
                best = best_landing(sheet, r, customer, gap, from, home, taste, floor, best)
            end
            from == next && break
            from = next
        end
    end
    return best
end

"The position on `route` to which the flight from `customer` is shortest, and its time."
@inline function nearest_landing(problem::DeliveryProblem, route::TruckDay, customer::Int)
    nearest, least = 1, problem.fly(customer, @inbounds route.duties[1].place)
    @inbounds for position in 2:route.count
        time = problem.fly(customer, route.duties[position].place)
        nearest, least = ifelse(time < least, position, nearest), smaller(time, least)
    end
    return nearest, least
end

@inline function may_launch(sheet::Worksheet, route::TruckDay, gap::Int, place::Int)
    @inbounds previous, next = route.duties[gap], route.duties[gap + 1]
    sheet.problem.fixed_order || return true
    place == DEPOT && return gap == 1 && next.place != DEPOT
    is_taken = previous.action == LAUNCH && previous.place == place
    return next.action == SERVE && next.place == place && !is_taken
end

@inline function may_recover(sheet::Worksheet, route::TruckDay, gap::Int, from::Int, place::Int)
    problem = sheet.problem
    place == DEPOT &&
        (problem.open_routes || (problem.fixed_order && from == DEPOT)) &&
        return false
    problem.fixed_order || return true
    @inbounds previous, next = route.duties[gap], route.duties[gap + 1]
    is_parked = gap + 1 == route.count && place != DEPOT
    return previous.place != place && next.action != RECOVER && !is_parked
end

"Follow the truck from a launch at `from` in `gap`, and price a recovery wherever it stops."
function best_landing(
    sheet::Worksheet,
    r::Int,
    customer::Int,
    gap::Int,
    from::Int,
    home::Float64,
    taste::Taste,
    floor::Float64,
    best::Place,
)
    problem, route, shifted = sheet.problem, @inbounds(sheet.routes[r]), sheet.shifted
    duties, times, margins, drones = route.duties, route.times, route.margins, problem.drones
    @inbounds begin
        open, out = problem.opens[customer], into(problem.fly, from, customer)
        is_ahead = duties[gap].place != from
        left = times[gap].finish + (is_ahead ? times[gap + 1].leg : 0.0) + drones.launch
        leg = is_ahead ? 0.0 : times[gap + 1].leg
        last_left = smaller(margins[gap + 1].latest - leg, problem.closes[customer] - out)
        left <= last_left || return best
        onward, paid = leg + margins[gap + 1].tail, strain(sheet, taste, r, route.done)
        fixed = (problem.rates.handling + taste.driver) * (drones.launch + drones.recovery) - paid
        least = fixed + problem.rates.flying * (out + home)
        least += strain(sheet, taste, r, larger(route.done, left + onward))
        least + taste.drone * (out + drones.service + home) < best.price || return best
        served = larger(left + out, open) + drones.service
        reach = endurance(drones, customer, out, 0.0)
        may_delay = problem.has_waits | taste.is_bold
        # The truck is `free` after the duty before gap `landing`, and was `busy` since the launch.
        free, busy, place, has_moved = left, 0.0, from, false
        older = Int(times[gap].airborne) # the drones that have been away since before the launch
        hovers = 0
        for landing in gap:min(route.count - 1, gap + LONGEST_FLIGHT)
            next, margin = duties[landing + 1], margins[landing + 1]
            to, ready, elapsed, rest = place, free, busy, leg
            while true
                if (has_moved | (to != from)) && may_recover(sheet, route, landing, from, to)
                    back = problem.fly(customer, to)
                    start = larger(ready, served + back)
                    hovers += (start == ready) & (to != place)
                    aloft = endurance(drones, customer, out, back)
                    flight, is_alone = out + drones.service + back, lands_alone(problem, to)
                    # The launch must be late enough for the battery.
                    launched = larger(left, (is_alone ? served + back : start) - aloft)
                    arrival = start + drones.recovery + rest
                    done = larger(route.done, larger(launched + onward, arrival + margin.tail))
                    price = fixed +
                        problem.rates.flying * (out + back) +
                        strain(sheet, taste, r, done)
                    price += taste.drone * (start - launched)
                    if price < best.price
                        fits = (flight <= aloft) & (is_alone | (elapsed <= aloft))
                        fits &= (arrival <= margin.latest) & (launched <= last_left)
                        fits &= may_delay | (launched == left)
                        wait = problem.has_waits ? larger(flight - elapsed, 0.0) : start - ready
                        delay = wait + drones.recovery + (older > 0 ? drones.launch : 0.0)
                        fits &= taste.is_bold | (delay <= route.slack[landing])
                        if fits && is_noticed(sheet, taste, price, floor)
                            best = Place(price, r, gap, landing, from, to)
                        end
                    end
                end
                to == next.place && break
                to, ready, elapsed, rest = Int(next.place), free + leg, busy + leg, 0.0
            end
            timing = times[landing + 1]
            (timing.airborne < sheet.drones) & (landing + 1 < route.count) || break
            start = larger(free + leg, timing.start)
            if timing.launch > gap
                start = larger(start, shifted[timing.launch] + next.flight)
            elseif timing.launch > 0
                older -= 1
            end
            free = shifted[landing + 1] = start + next.duration
            busy += leg + next.duration
            has_moved |= next.place != from
            place, leg = Int(next.place), times[landing + 2].leg
            (least + taste.drone * busy < best.price) & (hovers <= taste.hovers) || break
            busy <= reach || problem.fixed_order || break # then it may land alone at the depot
        end
    end
    return best
end

"Put `customer` at `place`, unless the route then breaks a rule. Say whether it was done."
function occupy!(sheet::Worksheet, customer::Int, place::Place)
    problem, route = sheet.problem, touch!(sheet, place.route)
    if place.landing == 0
        insert_duty!(route, place.gap, serving(problem, customer))
    else
        launch, recovery = flying(problem, place.from, customer, place.to)
        insert_duty!(route, place.landing, recovery)
        insert_duty!(route, place.gap, launch)
    end
    if reschedule!(sheet, place.route) == 0
        sheet.route_of[customer] = place.route
        return true
    end
    delete_duty!(route, place.gap + 1)
    place.landing == 0 || delete_duty!(route, place.landing + 1)
    reschedule!(sheet, place.route)
    return false
end
