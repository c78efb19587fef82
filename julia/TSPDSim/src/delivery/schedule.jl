"""
    schedule!(route, problem, launches) -> 0, or the position of a duty that breaks a rule

Give each duty its earliest time, and total the route. An overload is blamed on the last duty.
`launches` is scratch space with an entry for each node.
"""
function schedule!(route::TruckDay, problem::DeliveryProblem, launches::Vector{Int})
    duties, times, drive = route.duties, route.times, problem.drive
    @inbounds origin = duties[1]
    free, place, load, effort = origin.earliest, origin.place, origin.load, origin.effort
    driving, airborne, flights, is_overdue = 0.0, 0, 0, false
    route.has_margins = false
    @inbounds times[1] = Timing(0.0, free, free, 0, 0)
    @inbounds for position in 2:route.count
        duty = duties[position]
        leg, launch = drive(place, duty.place), 0
        start = larger(free + leg, duty.earliest)
        if duty.action == LAUNCH
            launches[duty.customer] = position
            airborne, flights = airborne + 1, flights + 1
        elseif duty.action == RECOVER
            launch = launches[duty.customer]
            left = times[launch].finish
            start = larger(start, left + duty.flight)
            is_overdue |= start - left > duty.aloft
            airborne -= 1
        end
        start > duty.deadline && return position
        free, place = start + duty.duration, duty.place
        times[position] = Timing(leg, start, free, launch, airborne)
        driving, load, effort = driving + leg, load + duty.load, effort + duty.effort
    end
    route.flights, route.load = flights, load
    route.effort = effort + problem.rates.driving * driving
    if is_overdue
        culprit = delay_launches!(route, problem)
        culprit == 0 || return culprit
    end
    @inbounds route.done = larger(times[route.count].start + route.tail, route.floor)
    return load > problem.capacity ? route.count : 0
end

"""
A battery that would run out may last if the driver waits before the launch instead of after it.
One delay can call for another among flights that overlap, so this is Bellman and Ford's method.
If it does not settle soon, the flights chase each other for ever.
"""
function delay_launches!(route::TruckDay, problem::DeliveryProblem)
    duties, times = route.duties, route.times
    rounds = 2 * problem.drones.count - 1
    @inbounds while true
        culprit, first = 0, route.count
        for position in route.count:-1:2
            duty, launch = duties[position], Int(times[position].launch)
            launch == 0 && continue
            early = times[launch]
            excess = times[position].start - early.finish - duty.aloft
            excess > ROUNDING * abs(early.finish) || continue
            times[launch] = starting(early, early.start + excess, duties[launch])
            culprit, first = position, min(first, launch)
        end
        (culprit == 0 || rounds == 0) && return culprit
        rounds -= 1
        for position in first:route.count
            duty, timing = duties[position], times[position]
            start = larger(timing.start, times[position - 1].finish + timing.leg)
            timing.launch > 0 && (start = larger(start, times[timing.launch].finish + duty.flight))
            start > duty.deadline && return culprit
            times[position] = starting(timing, start, duty)
        end
    end
end

@inline function starting(timing::Timing, start::Float64, duty::Duty)
    return Timing(timing.leg, start, start + duty.duration, timing.launch, timing.airborne)
end

"""
Work out the margins of a scheduled route, with which an insertion is priced in constant time.
They overlook that a launch may be delayed, so `schedule!` has the last word.
"""
function measure_margins!(route::TruckDay, problem::DeliveryProblem, recoveries::Vector{Int})
    route.has_margins && return nothing
    duties, times, margins, slack = route.duties, route.times, route.margins, route.slack
    @inbounds latest, tail = duties[route.count].deadline, route.tail
    @inbounds margins[route.count] = Margin(latest, tail)
    @inbounds for position in (route.count - 1):-1:1
        duty, leg = duties[position], times[position + 1].leg
        latest, tail = latest - leg, tail + leg
        if duty.action == RECOVER
            recoveries[duty.customer] = position
        elseif duty.action == LAUNCH
            recovery = recoveries[duty.customer]
            flight, later = duties[recovery].flight, margins[recovery]
            latest, tail = smaller(latest, later.latest - flight), larger(tail, later.tail + flight)
        end
        latest, tail = smaller(latest - duty.duration, duty.deadline), tail + duty.duration
        margins[position], slack[position] = Margin(latest, tail), Inf
    end
    route.flights > 0 && problem.drones.endurance < Inf && measure_slack!(route, problem)
    route.has_margins = true
    return nothing
end

"A delay eats into the waits that follow it. Waits for a window can move before the launch too."
function measure_slack!(route::TruckDay, problem::DeliveryProblem)
    duties, times, slack = route.duties, route.times, route.slack
    @inbounds for recovery in 3:(route.count - 1)
        launch = Int(times[recovery].launch)
        launch == 0 && continue
        room = duties[recovery].aloft - (times[recovery].start - times[launch].finish)
        if problem.has_waits
            for gap in launch:(recovery - 1)
                room += wait_after(times, gap)
            end
        end
        for gap in (recovery - 1):-1:launch
            problem.has_waits || (room += wait_after(times, gap))
            slack[gap] = smaller(slack[gap], room)
        end
    end
    return nothing
end

@inline function wait_after(times::Vector{Timing}, position::Int)
    @inbounds next = times[position + 1]
    return @inbounds next.start - next.leg - times[position].finish
end
