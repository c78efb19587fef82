const TIE = 1 + 1.0e-13 # times this close differ only by the order of a sum

"An operation with a flight, whose start and set of customers are known from where it is kept."
struct Flight
    time::Float64
    finish::Int32 # a place
    customer::Int32
end

"""
The operations from one place that an optimal plan may need. Those that serve `set`, their last
node aside, are `flights[offsets[set + 1] + 1:offsets[set + 2]]`.
"""
struct FlightTable
    flights::Vector{Flight}
    offsets::Vector{Int32}
end

function FlightTable(problem::DroneProblem, origin::Int, paths::Paths)
    rules = problem.rules
    others = everyone(problem) & ~only_at(problem, origin)
    # Without revisits, a truck that has come home stays there.
    parked = origin == home(problem) && !rules.revisits
    stops = rules.single_edge || parked ? 0 : others
    find_paths!(paths, problem, node_at(problem, origin), stops)
    table = FlightTable(Flight[], fill(Int32(0), everyone(problem) + 2))
    for set in 1:everyone(problem)
        if set & ~others == 0 && (stops != 0 || count_ones(set) == 1)
            for finish in (parked ? origin : 1):home(problem)
                offer_flight!(table, problem, paths, origin, set, finish)
            end
        end
        table.offsets[set + 2] = length(table.flights)
    end
    return table
end

"Add the quickest operation that serves `set` and ends at `finish`, if it is allowed and needed."
function offer_flight!(
    table::FlightTable,
    problem::DroneProblem,
    paths::Paths,
    origin::Int,
    set::Int,
    finish::Int,
)
    may_finish(problem, origin, set, finish) || return nothing
    from, to = node_at(problem, origin), node_at(problem, finish)
    quickest, flown = Inf, 0
    candidates = set & ~only_at(problem, finish)
    @inbounds while candidates != 0
        customer = first_of(candidates)
        candidates &= candidates - 1
        problem.flyable[customer] || continue
        drive = finish == 1 ? 0.0 : paths.drive[finish, (set & ~only_at(problem, customer)) + 1]
        time = flight_time(problem, from, customer, to, drive, origin == 1)
        time < quickest && ((quickest, flown) = (time, customer))
    end
    flown == 0 && return nothing
    flight = Flight(quickest, finish, flown)
    can_split(problem, paths, origin, set, flight) || push!(table.flights, flight)
    return nothing
end

@inline function may_finish(problem::DroneProblem, origin::Int, set::Int, finish::Int)
    rules = problem.rules
    if count_ones(set) == 1 && node_at(problem, finish) == node_at(problem, origin)
        return rules.loops && finish == origin
    end
    revisit = finish == origin || set & only_at(problem, finish) != 0
    return finish != 1 && (rules.revisits || !revisit)
end

@inline function flight_time(
    problem::DroneProblem,
    from::Int,
    customer::Int,
    to::Int,
    drive::Float64,
    at_start::Bool,
)
    flight = problem.drone(from, customer) + problem.drone(customer, to)
    return operation_time(problem.rules, drive, flight, at_start)
end

"""
Whether launching a stop later, or landing a stop earlier, is as quick. It nearly always is when
the truck's path is long, and leaving those operations out is what makes the program fast.
"""
function can_split(problem::DroneProblem, paths::Paths, origin::Int, set::Int, flight::Flight)
    customer, finish = Int(flight.customer), Int(flight.finish)
    column = (set & ~only_at(problem, customer)) + 1
    column == 1 && return false
    from, to = node_at(problem, origin), node_at(problem, finish)
    first, last = Int(paths.first_stop[finish, column]), Int(paths.last_stop[finish, column])
    drive, head, tail = paths.drive[finish, column],
        problem.truck(from, first),
        problem.truck(last, to)
    later = head + flight_time(problem, first, customer, to, drive - head, false)
    earlier = flight_time(problem, from, customer, last, drive - tail, origin == 1) + tail
    return min(later, earlier) <= flight.time * TIE
end
