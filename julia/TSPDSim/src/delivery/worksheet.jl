const ABSENT, PARKED = 0, -1 # in place of a customer's route
const OVERTIME_CURVE = 10.0  # overtime of this fraction of the target costs double
const STEEPEST = 10.0

"A set of numbers from 1 to a bound, with constant-time changes and a list of the members."
struct Roster
    members::Vector{Int}
    slots::Vector{Int}
end

Roster(bound::Int) = Roster(Int[], zeros(Int, bound))

@inline Base.in(member::Integer, roster::Roster) = @inbounds roster.slots[member] > 0
Base.length(roster::Roster) = length(roster.members)

@inline function enrol!(roster::Roster, member::Integer)
    member in roster && return false
    push!(roster.members, member)
    @inbounds roster.slots[member] = length(roster.members)
    return true
end

function strike!(roster::Roster, member::Int)
    slot = roster.slots[member]
    slot == 0 && return nothing
    moved = pop!(roster.members)
    moved == member || ((roster.members[slot], roster.slots[moved]) = (moved, slot))
    roster.slots[member] = 0
    return nothing
end

function clear!(roster::Roster)
    @inbounds for member in roster.members
        roster.slots[member] = 0
    end
    resize!(roster.members, 0)
    return nothing
end

pick(rng::Rng, items::Vector{Int}) = items[between(rng, 1, length(items))]

"""
A plan under change. A step works on copies of the routes that it touches, and ends with `commit!`
or `roll_back!`, so its time does not depend on the other routes.
"""
mutable struct Worksheet
    problem::DeliveryProblem
    near::Matrix{Int}
    rng::Rng
    drones::Int # of each truck; 0 while planning the day without them
    routes::Vector{TruckDay}
    originals::Vector{TruckDay} # of the touched routes, and otherwise spare storage
    route_of::Vector{Int}
    idle::Roster             # routes, as of the last commit
    unserved::Roster         # customers, as of the last commit
    movable::Vector{Int}     # the customers who are not parked
    pinned::Vector{Bool}     # stops at which a parked part begins or ends
    targets::Vector{Float64} # the time beyond which each truck pays for overtime
    curve::Float64
    absence::Vector{Float64} # the price of leaving each customer out
    price::Float64           # of the routes and the absences
    # The step under way:
    touched::Roster
    taken::Roster
    left_out::Vector{Int}
    missing::Int # the customers who are unserved and not waiting to be put back
    # Scratch space:
    queue::Vector{Int}
    keys::Vector{Float64}
    candidates::Roster
    partners::Vector{Int}
    shifted::Vector{Float64}
end

function Worksheet(problem::DeliveryProblem, near::Matrix{Int}, rng::Rng, drones::Int)
    n, trucks = node_count(problem), problem.trucks
    sheet = Worksheet(
        problem,
        near,
        rng,
        drones,
        TruckDay[TruckDay(problem) for _ in 1:trucks],
        TruckDay[TruckDay(problem) for _ in 1:trucks],
        fill(ABSENT, n),
        Roster(trucks),
        Roster(n),
        collect(customers(problem)),
        fill(false, n),
        fill(problem.is_makespan ? problem.opens[DEPOT] : Inf, trucks),
        0.0,
        fill(absence_price(problem), n),
        0.0,
        Roster(trucks),
        Roster(n),
        Int[],
        0,
        Int[],
        zeros(n),
        Roster(trucks),
        zeros(Int, n),
        zeros(2 * n + 2),
    )
    return take_stock!(sheet)
end

"Far more than serving any one customer can cost."
function absence_price(problem::DeliveryProblem)
    drones, longest = problem.drones, 0.0
    for customer in customers(problem)
        time = problem.service[customer] + problem.opens[customer] - problem.opens[DEPOT]
        for legs in (problem.drive, problem.fly), other in (DEPOT, customer - 1)
            trip = legs(other, customer) + legs(customer, other)
            longest = max(longest, trip < Inf ? time + trip : time)
        end
    end
    longest += drones.launch + drones.service + drones.recovery
    rate = problem.is_makespan ? STEEPEST : max(problem.rates.driving, problem.rates.flying)
    return longest * rate > 0 ? 100 * longest * rate : 1.0
end

"Work out from the routes who is where, and the price. It takes time for every customer."
function take_stock!(sheet::Worksheet)
    fill!(sheet.route_of, ABSENT)
    clear!(sheet.idle)
    for r in length(sheet.routes):-1:1
        route = sheet.routes[r]
        is_idle(route) && enrol!(sheet.idle, r)
        for part in (route.before, route.after), duty in part
            sheet.route_of[duty.customer] = PARKED
        end
        claim_customers!(sheet, r)
    end
    sheet.route_of[DEPOT] = PARKED
    clear!(sheet.unserved)
    empty!(sheet.movable)
    for customer in customers(sheet.problem)
        sheet.route_of[customer] == ABSENT && enrol!(sheet.unserved, customer)
        sheet.route_of[customer] == PARKED || push!(sheet.movable, customer)
    end
    sheet.missing = length(sheet.unserved)
    return reprice!(sheet)
end

function reprice!(sheet::Worksheet)
    sheet.price = 0.0
    for r in eachindex(sheet.routes)
        sheet.price += price(sheet, r, sheet.routes[r])
    end
    for customer in sheet.unserved.members
        sheet.price += sheet.absence[customer]
    end
    return sheet
end

function claim_customers!(sheet::Worksheet, r::Int)
    route = sheet.routes[r]
    @inbounds for position in 2:(route.count - 1)
        sheet.route_of[route.duties[position].customer] = r
    end
    return nothing
end

"""
The makespan ignores every truck but one. So each pays for its time beyond a target, and more
than in proportion, which evens out those that are over it.
"""
@inline function overtime(sheet::Worksheet, r::Int, done::Float64)
    excess = larger(done - @inbounds(sheet.targets[r]), 0.0)
    return excess * smaller(1 + sheet.curve * excess, STEEPEST)
end

@inline price(sheet::Worksheet, r::Int, route::TruckDay) = route.effort +
    overtime(sheet, r, route.done)

"Route `r`, ready to be changed. Its times are void until `reschedule!`."
function touch!(sheet::Worksheet, r::Int)
    routes, originals = sheet.routes, sheet.originals
    if enrol!(sheet.touched, r)
        routes[r], originals[r] = copy_duties!(originals[r], routes[r]), routes[r]
    end
    return routes[r]
end

"`schedule!` route `r`. If it is feasible, the price follows."
function reschedule!(sheet::Worksheet, r::Int)
    route = sheet.routes[r]
    effort, done = route.effort, route.done
    culprit = schedule!(route, sheet.problem, sheet.partners)
    if culprit == 0
        sheet.price += price(sheet, r, route) - (effort + overtime(sheet, r, done))
    else
        route.effort, route.done = effort, done
    end
    return culprit
end

"A truck with nothing to do, or 0."
function idle_route(sheet::Worksheet)
    for slot in length(sheet.idle):-1:1
        r = sheet.idle.members[slot]
        is_idle(sheet.routes[r]) && return r
    end
    for r in sheet.touched.members
        is_idle(sheet.routes[r]) && return r
    end
    return 0
end

function commit!(sheet::Worksheet)
    for r in sheet.touched.members
        is_idle(sheet.routes[r]) ? enrol!(sheet.idle, r) : strike!(sheet.idle, r)
    end
    for customer in sheet.taken.members
        strike!(sheet.unserved, customer)
    end
    for customer in sheet.left_out
        enrol!(sheet.unserved, customer)
    end
    return end_step!(sheet)
end

"Go back to the last commit, when the price was `price`."
function roll_back!(sheet::Worksheet, price::Float64)
    for customer in sheet.taken.members
        sheet.route_of[customer] = ABSENT
    end
    for r in sheet.touched.members
        sheet.routes[r], sheet.originals[r] = sheet.originals[r], sheet.routes[r]
        claim_customers!(sheet, r)
    end
    sheet.price = price
    return end_step!(sheet)
end

function end_step!(sheet::Worksheet)
    clear!(sheet.touched)
    clear!(sheet.taken)
    resize!(sheet.left_out, 0)
    sheet.missing = length(sheet.unserved)
    return nothing
end
