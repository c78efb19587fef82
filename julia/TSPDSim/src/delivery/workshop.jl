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
mutable struct Workshop
    problem::DeliveryProblem
    near::Matrix{Int}
    rng::Rng
    drones::Int # of each truck; 0 while planning the day without them
    routes::Vector{Route}
    originals::Vector{Route} # of the touched routes, and otherwise spare storage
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

function Workshop(problem::DeliveryProblem, near::Matrix{Int}, rng::Rng, drones::Int)
    n, trucks = node_count(problem), problem.trucks
    shop = Workshop(
        problem,
        near,
        rng,
        drones,
        Route[Route(problem) for _ in 1:trucks],
        Route[Route(problem) for _ in 1:trucks],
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
    return take_stock!(shop)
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
function take_stock!(shop::Workshop)
    fill!(shop.route_of, ABSENT)
    clear!(shop.idle)
    for r in length(shop.routes):-1:1
        route = shop.routes[r]
        is_idle(route) && enrol!(shop.idle, r)
        for part in (route.before, route.after), duty in part
            shop.route_of[duty.customer] = PARKED
        end
        claim_customers!(shop, r)
    end
    shop.route_of[DEPOT] = PARKED
    clear!(shop.unserved)
    empty!(shop.movable)
    for customer in customers(shop.problem)
        shop.route_of[customer] == ABSENT && enrol!(shop.unserved, customer)
        shop.route_of[customer] == PARKED || push!(shop.movable, customer)
    end
    shop.missing = length(shop.unserved)
    return reprice!(shop)
end

function reprice!(shop::Workshop)
    shop.price = 0.0
    for r in eachindex(shop.routes)
        shop.price += price(shop, r, shop.routes[r])
    end
    for customer in shop.unserved.members
        shop.price += shop.absence[customer]
    end
    return shop
end

function claim_customers!(shop::Workshop, r::Int)
    route = shop.routes[r]
    @inbounds for position in 2:(route.count - 1)
        shop.route_of[route.duties[position].customer] = r
    end
    return nothing
end

"""
The makespan ignores every truck but one. So each pays for its time beyond a target, and more
than in proportion, which evens out those that are over it.
"""
@inline function overtime(shop::Workshop, r::Int, done::Float64)
    excess = larger(done - @inbounds(shop.targets[r]), 0.0)
    return excess * smaller(1 + shop.curve * excess, STEEPEST)
end

@inline price(shop::Workshop, r::Int, route::Route) = route.effort + overtime(shop, r, route.done)

"Route `r`, ready to be changed. Its times are void until `reschedule!`."
function touch!(shop::Workshop, r::Int)
    routes, originals = shop.routes, shop.originals
    if enrol!(shop.touched, r)
        routes[r], originals[r] = copy_duties!(originals[r], routes[r]), routes[r]
    end
    return routes[r]
end

"`schedule!` route `r`. If it is feasible, the price follows."
function reschedule!(shop::Workshop, r::Int)
    route = shop.routes[r]
    effort, done = route.effort, route.done
    culprit = schedule!(route, shop.problem, shop.partners)
    if culprit == 0
        shop.price += price(shop, r, route) - (effort + overtime(shop, r, done))
    else
        route.effort, route.done = effort, done
    end
    return culprit
end

"A truck with nothing to do, or 0."
function idle_route(shop::Workshop)
    for slot in length(shop.idle):-1:1
        r = shop.idle.members[slot]
        is_idle(shop.routes[r]) && return r
    end
    for r in shop.touched.members
        is_idle(shop.routes[r]) && return r
    end
    return 0
end

function commit!(shop::Workshop)
    for r in shop.touched.members
        is_idle(shop.routes[r]) ? enrol!(shop.idle, r) : strike!(shop.idle, r)
    end
    for customer in shop.taken.members
        strike!(shop.unserved, customer)
    end
    for customer in shop.left_out
        enrol!(shop.unserved, customer)
    end
    return end_step!(shop)
end

"Go back to the last commit, when the price was `price`."
function roll_back!(shop::Workshop, price::Float64)
    for customer in shop.taken.members
        shop.route_of[customer] = ABSENT
    end
    for r in shop.touched.members
        shop.routes[r], shop.originals[r] = shop.originals[r], shop.routes[r]
        claim_customers!(shop, r)
    end
    shop.price = price
    return end_step!(shop)
end

function end_step!(shop::Workshop)
    clear!(shop.touched)
    clear!(shop.taken)
    resize!(shop.left_out, 0)
    shop.missing = length(shop.unserved)
    return nothing
end
