const LOCAL_NEIGHBOURS = 10

"""
Link each customer that was just placed to a nearer one, if that lowers the price: by reversing
part of its route (2-opt) or by swapping two routes' tails (2-opt*). Reinsertion can do neither.
"""
function improve_locally!(plan::FleetPlan, shop::Workshop)
    for customer in shop.removed
        plan.route_of[customer] == 0 || improve_at!(plan, shop, customer)
    end
    return nothing
end

function improve_at!(plan::FleetPlan, shop::Workshop, customer::Int)
    r, p, near = plan.route_of[customer], plan.position[customer], shop.near
    driven = plan.routes[r].driven
    leg_in, leg_out = driven[p] - driven[p - 1], driven[p + 1] - driven[p]
    @inbounds for rank in 1:min(size(near, 1), LOCAL_NEIGHBOURS)
        other = near[rank, customer]
        gap = shop.problem.travel(customer, other)
        gap < larger(leg_in, leg_out) || break
        s, q = plan.route_of[other], plan.position[other]
        if s == r
            low, high = minmax(p, q)
            gap < leg_out && try_reversal!(plan, shop, r, low + 1, high) && break
            gap < leg_in && try_reversal!(plan, shop, r, low, high - 1) && break
        elseif s != 0
            gap < leg_out && try_tail_swap!(plan, shop, r, p, s, q - 1, 0.0) && break
            gap < leg_in && try_tail_swap!(plan, shop, r, p - 1, s, q, 0.0) && break
        end
    end
    return nothing
end

"Reverse the stops `first` to `last` of route `r`, if that lowers the price."
function try_reversal!(plan::FleetPlan, shop::Workshop, r::Int, first::Int, last::Int)
    route, problem, travel = plan.routes[r], shop.problem, shop.problem.travel
    nodes = route.nodes
    a, b, c, d = nodes[first - 1], nodes[first], nodes[last], nodes[last + 1]
    (first < last && travel(a, c) + travel(b, d) < travel(a, b) + travel(c, d)) || return false
    clock, distance, here = route.departure[first - 1], route.driven[first - 1], a
    @inbounds for p in last:-1:first
        leg = travel(here, nodes[p])
        here, distance = nodes[p], distance + leg
        clock = larger(clock + leg, problem.opens[here])
        clock > problem.closes[here] && return false
    end
    back = return_time(route, problem, last + 1, clock + travel(b, d))
    distance += travel(b, d) + driving(route) - route.driven[last + 1]
    after = price(shop.prices, problem, distance, back, load(route))
    after < price(shop.prices, problem, route) || return false
    reverse!(nodes, first, last)
    rewritten!(plan, problem, r, first)
    return true
end

"Swap what follows stop `p` of route `r` and stop `q` of route `s`, if the price rises less than `allowed`."
function try_tail_swap!(
    plan::FleetPlan,
    shop::Workshop,
    r::Int,
    p::Int,
    s::Int,
    q::Int,
    allowed::Float64,
)
    a, b, problem = plan.routes[r], plan.routes[s], shop.problem
    before = price(shop.prices, problem, a) + price(shop.prices, problem, b)
    joined_price(shop, a, p, b, q) + joined_price(shop, b, q, a, p) < before + allowed ||
        return false
    replace_tail!(shop.spare, 0, a, p)
    replace_tail!(a, p, b, q)
    replace_tail!(b, q, shop.spare, 0)
    rewritten!(plan, problem, r, p + 1)
    rewritten!(plan, problem, s, q + 1)
    return true
end

"The price of `head` up to its stop `p`, followed by what `tail` does after its stop `q`."
@inline function joined_price(shop::Workshop, head::Route, p::Int, tail::Route, q::Int)
    leg = shop.problem.travel(head.nodes[p], tail.nodes[q + 1])
    distance = head.driven[p] + leg + driving(tail) - tail.driven[q + 1]
    back = return_time(tail, shop.problem, q + 1, head.departure[p] + leg)
    weight = head.carried[p] + load(tail) - tail.carried[q]
    return price(shop.prices, shop.problem, distance, back, weight)
end

function replace_tail!(to::Route, p::Int, from::Route, q::Int)
    set_stops!(to, p + from.stops - q)
    copyto!(to.nodes, p + 1, from.nodes, q + 1, from.stops - q)
    return nothing
end

"Swap tails with a nearby route, whatever that costs. Rebuilding around `seed` then rebalances them."
function cross_over!(plan::FleetPlan, shop::Workshop, seed::Int)
    other = shop.near[between(shop.rng, 1, min(size(shop.near, 1), LOCAL_NEIGHBOURS)), seed]
    r, s = plan.route_of[seed], plan.route_of[other]
    (r == s || r == 0 || s == 0) && return false
    return try_tail_swap!(plan, shop, r, plan.position[seed], s, plan.position[other] - 1, Inf)
end
