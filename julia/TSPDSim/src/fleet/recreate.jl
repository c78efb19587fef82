const FULL_SCAN_LIMIT = 150 # beyond this many nodes, a customer mostly tries the gaps near it
const NEAR_GAPS = 20
const FULL_SCAN_RATE = 0.1

"After stop `position` of a `route`, or rejected if that is 0, and what it adds to the price."
struct Insertion
    rise::Float64
    route::Int
    position::Int
end

"""
Put each removed customer, in turn, where it is cheapest, or reject it if that is cheaper. Each
better place is overlooked with the probability `blink`.
"""
function recreate!(plan::FleetPlan, shop::Workshop, blink::Float64)
    rng = shop.rng
    order_removed!(shop)
    # A price that varies lets a group be served or dropped when no member would go first.
    swing = 1 + 6 * uniform(rng)^2
    rejection = Insertion(shop.prices.rejection * (uniform(rng) < 0.5 ? swing : 1 / swing), 0, 0)
    is_local = node_count(shop.problem) > FULL_SCAN_LIMIT && uniform(rng) >= FULL_SCAN_RATE
    for customer in shop.removed
        best = is_local ? best_near(plan, shop, customer, rejection, blink) : rejection
        if best.route == 0 || overloads(plan, shop.problem, best, customer)
            best = best_anywhere(plan, shop, customer, best, blink)
        end
        best.rise < Inf || (best = best_anywhere(plan, shop, customer, best, 0.0))
        place!(plan, shop.problem, best, customer)
    end
    return nothing
end

function place!(plan::FleetPlan, problem::FleetProblem, insertion::Insertion, customer::Int)
    insertion.route == 0 && return (push!(plan.rejected, customer); nothing)
    return insert_after!(plan, problem, insertion.route, insertion.position, customer)
end

function overloads(plan::FleetPlan, problem::FleetProblem, insertion::Insertion, customer::Int)
    return load(plan.routes[insertion.route]) + problem.demands[customer] > problem.capacity
end

"Order the removed customers at random, hardest first, farthest first or nearest first."
function order_removed!(shop::Workshop)
    problem, keys, removed, rule = shop.problem, shop.keys, shop.removed, uniform(shop.rng)
    for customer in removed
        keys[customer] = if rule < 0.4
            uniform(shop.rng)
        elseif rule < 0.7
            -(problem.has_windows ? problem.opens[customer] : problem.demands[customer])
        else
            (rule < 0.9 ? -1 : 1) * problem.travel(DEPOT, customer)
        end
    end
    return sort_by_keys!(removed, keys)
end

"An insertion sort. On Julia 1.5, `sort!` with a key would allocate in every step."
function sort_by_keys!(nodes::Vector{Int}, keys::Vector{Float64})
    @inbounds for last in 2:length(nodes)
        node, slot = nodes[last], last
        while slot > 1 && keys[nodes[slot - 1]] > keys[node]
            nodes[slot], slot = nodes[slot - 1], slot - 1
        end
        nodes[slot] = node
    end
    return nothing
end

function best_anywhere(
    plan::FleetPlan,
    shop::Workshop,
    customer::Int,
    best::Insertion,
    blink::Float64,
)
    tried_idle = false
    for (r, route) in enumerate(plan.routes)
        is_idle = served(route) == 0
        (is_idle && tried_idle) && continue
        tried_idle |= is_idle
        best = best_among(route, r, 1, route.stops - 1, shop, customer, best, blink)
    end
    return best
end

function best_near(plan::FleetPlan, shop::Workshop, customer::Int, best::Insertion, blink::Float64)
    near, tried = shop.near, 0
    @inbounds for rank in axes(near, 1)
        other = near[rank, customer]
        other == DEPOT &&
            rank <= NEAR_GAPS &&
            return best_anywhere(plan, shop, customer, best, blink)
        r, p = plan.route_of[other], plan.position[other]
        r == 0 && continue
        best = best_among(plan.routes[r], r, p - 1, p, shop, customer, best, blink)
        (tried += 2) >= NEAR_GAPS && break
    end
    return best
end

"The cheapest of `best` and the gaps after the stops `first` to `last` of one route."
@inline function best_among(
    route::Route,
    r::Int,
    first::Int,
    last::Int,
    shop::Workshop,
    customer::Int,
    best::Insertion,
    blink::Float64,
)
    problem, prices, travel = shop.problem, shop.prices, shop.problem.travel
    weight, before = load(route) + problem.demands[customer], price(prices, problem, route)
    surcharge = price(prices, problem, driving(route), duration(route), weight) - before
    surcharge < best.rise || return best
    nodes, driven = route.nodes, route.driven
    onward = @inbounds travel(customer, nodes[first])
    @inbounds for p in first:last
        inward = problem.symmetric ? onward : travel(nodes[p], customer)
        onward = travel(customer, nodes[p + 1])
        detour = inward + onward - (driven[p + 1] - driven[p])
        surcharge + detour < best.rise || continue
        service = larger(route.departure[p] + inward, problem.opens[customer])
        service <= problem.closes[customer] || continue
        back = return_time(route, problem, p + 1, service + onward)
        rise = price(prices, problem, driving(route) + detour, back, weight) - before
        if rise < best.rise && uniform(shop.rng) >= blink
            best = Insertion(rise, r, p)
        end
    end
    return best
end
