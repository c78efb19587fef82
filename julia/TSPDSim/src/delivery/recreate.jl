const FEW_ROUTES = 4      # so many are all searched for a place
const NEAR_CUSTOMERS = 24 # otherwise, the routes of so many neighbours are
const ENOUGH_DUTIES = 320 # until they have so many duties together
const FAR_ROUTES = 24     # and so many others, if those have no place
const ATTEMPTS = 3
const BLINK = 0.01
const CARELESS_BLINK = 0.3
const DRIVER_TASTE = 0.1
const DRONE_TASTE = 0.6
const HASTE = 1.0
const BRIEF_SHARE = 0.9 # of the steps, which look for flights only nearby
const SCAN = 6
const HOVERS = 1
const GROUNDED_SHARE = 0.5
const NEW_TRUCK_RATE = 0.02

"A tiny day has few plans, and the best may take several choices that look bad one by one."
careless_share(nodes::Int) = min(2 / nodes + (6 / nodes)^2, 0.7)

function random_taste(sheet::Worksheet)
    rng, problem = sheet.rng, sheet.problem
    is_careless = uniform(rng) < careless_share(node_count(problem))
    unit = problem.is_makespan ? 1.0 : problem.rates.driving / 2
    driver = problem.is_makespan ? DRIVER_TASTE * uniform(rng) : 0.0
    drone = DRONE_TASTE * unit * uniform(rng)^2 / max(sheet.drones, 1)
    haste = problem.is_makespan ? HASTE * uniform(rng)^2 : 0.0
    is_brief = problem.is_makespan && uniform(rng) < BRIEF_SHARE
    scan, hovers = is_brief ? (SCAN * (sheet.drones + 1), HOVERS) : (typemax(Int), typemax(Int))
    blink = is_careless ? CARELESS_BLINK : BLINK
    return Taste(blink, driver, drone, haste, scan, hovers, is_careless)
end

"Put the customers who were taken back one by one. Give up once the price passes `limit`."
function put_back!(sheet::Worksheet, limit::Float64)
    taste, rng = random_taste(sheet), sheet.rng
    grounded = line_up!(sheet)
    for (index, customer) in enumerate(sheet.queue)
        is_placed = index == 1 && uniform(rng) < NEW_TRUCK_RATE && start_truck!(sheet, customer)
        is_placed ||
            place!(sheet, customer, taste, index <= grounded) ||
            leave_out!(sheet, customer)
        sheet.price <= limit || return false
    end
    return true
end

function leave_out!(sheet::Worksheet, customer::Int)
    push!(sheet.left_out, customer)
    sheet.missing += 1
    sheet.price += sheet.absence[customer]
    return true
end

"""
Queue the customers who were taken, and return how many at the front are for a truck. A flight is
nearly always the cheaper place, but flights need stops, so a random share is kept on the ground.
"""
function line_up!(sheet::Worksheet)
    problem, rng, queue, keys = sheet.problem, sheet.rng, sheet.queue, sheet.keys
    copyto!(resize!(queue, length(sheet.taken)), sheet.taken.members)
    order = below(rng, problem.has_waits ? 14 : 11)
    for customer in queue
        keys[customer] = sort_key(sheet, customer, order)
    end
    for sorted in 2:length(queue)
        move_forward!(queue, sorted, slot -> keys[queue[slot]] > keys[queue[slot + 1]])
    end
    sheet.drones == 0 && return length(queue)
    share, grounded = GROUNDED_SHARE * uniform(rng), 0
    for index in eachindex(queue)
        can_fly(problem, queue[index]) && uniform(rng) >= share && continue
        grounded += 1
        for slot in index:-1:(grounded + 1)
            queue[slot], queue[slot - 1] = queue[slot - 1], queue[slot]
        end
    end
    return grounded
end

@inline function move_forward!(queue::Vector{Int}, index::Int, passes::F) where {F}
    while index > 1 && passes(index - 1)
        queue[index], queue[index - 1] = queue[index - 1], queue[index]
        index -= 1
    end
    return nothing
end

"The orders of Christiaens and Vanden Berghe, in their proportions."
function sort_key(sheet::Worksheet, customer::Int, order::Int)
    problem = sheet.problem
    order < 4 && return uniform(sheet.rng)
    order < 8 && return problem.capacity < Inf ? -problem.demands[customer] : uniform(sheet.rng)
    order < 10 && return -problem.drive(DEPOT, customer)
    order == 10 && return problem.drive(DEPOT, customer)
    order == 11 && return problem.closes[customer] - problem.opens[customer]
    return order == 12 ? problem.opens[customer] : -problem.closes[customer]
end

"A second truck may pay only once it has several customers, so it is sometimes sent regardless."
function start_truck!(sheet::Worksheet, customer::Int)
    r = idle_route(sheet)
    return r > 0 && occupy!(sheet, customer, Place(0.0, r, 1, 0, 0, 0))
end

"Give `customer` the cheapest place, on a truck if `is_grounded` and one has room. Say if any has."
function place!(sheet::Worksheet, customer::Int, taste::Taste, is_grounded::Bool)
    may_fly = sheet.drones > 0 && can_fly(sheet.problem, customer)
    floor = -Inf
    choose_routes!(sheet, customer)
    for _ in 1:ATTEMPTS
        place = best_place(sheet, customer, 1, taste, floor, may_fly, is_grounded)
        if place.route == 0
            searched = length(sheet.candidates)
            add_far_routes!(sheet)
            place = best_place(sheet, customer, searched + 1, taste, floor, may_fly, is_grounded)
            place.route == 0 && return false
        end
        occupy!(sheet, customer, place) && return true
        floor = place.price
    end
    place = best_place(sheet, customer, 1, taste, floor, false, true)
    return place.route > 0 && occupy!(sheet, customer, place)
end

function choose_routes!(sheet::Worksheet, customer::Int)
    candidates, near = sheet.candidates, sheet.near
    clear!(candidates)
    if length(sheet.routes) <= FEW_ROUTES
        for r in eachindex(sheet.routes)
            is_idle(sheet.routes[r]) || enrol!(candidates, r)
        end
    else
        duties = 0
        @inbounds for rank in 1:min(size(near, 1), NEAR_CUSTOMERS)
            r = sheet.route_of[near[rank, customer]]
            r > 0 && enrol!(candidates, r) && (duties += sheet.routes[r].count)
            duties < ENOUGH_DUTIES || break
        end
        for r in sheet.touched.members
            duties < ENOUGH_DUTIES || break
            route = sheet.routes[r]
            !is_idle(route) && enrol!(candidates, r) && (duties += route.count)
        end
    end
    idle = idle_route(sheet)
    idle > 0 && enrol!(candidates, idle)
    return nothing
end

function add_far_routes!(sheet::Worksheet)
    trucks = length(sheet.routes)
    offset = below(sheet.rng, trucks)
    for index in 1:min(trucks, FAR_ROUTES)
        r = mod1(offset + index, trucks)
        is_idle(sheet.routes[r]) || enrol!(sheet.candidates, r)
    end
    return nothing
end

"The best place in the candidate routes from the `first` on."
function best_place(
    sheet::Worksheet,
    customer::Int,
    first::Int,
    taste::Taste,
    floor::Float64,
    may_fly::Bool,
    is_grounded::Bool,
)
    problem, routes, best = sheet.problem, sheet.candidates.members, NOWHERE
    room = problem.capacity - problem.demands[customer]
    @inbounds for index in first:length(routes)
        route = sheet.routes[routes[index]]
        route.load <= room || continue
        route.has_margins || measure_margins!(route, problem, sheet.partners)
        best = best_stop(sheet, routes[index], customer, taste, floor, best)
    end
    may_fly && !(is_grounded && best.route > 0) || return best
    @inbounds for index in first:length(routes)
        route = sheet.routes[routes[index]]
        route.load <= room && !is_idle(route) || continue
        best = best_flight(sheet, routes[index], customer, taste, floor, best)
    end
    return best
end
