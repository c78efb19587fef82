const MEAN_REMOVED = 10
const LONGEST_STRING = 10.0

"""
Take strings of consecutive customers out of a few routes near `seed`, as in Christiaens and
Vanden Berghe's SISR. The rejected customers nearby get another chance too, and so does one other.
"""
function ruin!(plan::FleetPlan, shop::Workshop, seed::Int)
    near, rng, busy = shop.near, shop.rng, busy_routes(plan)
    routed = customer_count(shop.problem) - length(plan.rejected)
    longest = clamp(routed / max(busy, 1), 1.0, LONGEST_STRING)
    strings = floor(Int, 1 + uniform(rng) * (4 * MEAN_REMOVED / (1 + longest) - 1))
    empty!(shop.removed)
    for rank in 0:size(near, 1)
        customer = rank == 0 ? seed : near[rank, seed]
        customer == DEPOT && continue
        r = plan.route_of[customer]
        if r == 0
            length(shop.removed) < 2 * MEAN_REMOVED && reconsider!(plan, shop, customer)
        elseif !shop.ruined[r]
            shop.ruined[r] = true
            remove_string!(plan, shop, customer, longest)
            (strings -= 1) == 0 && break
        end
    end
    fill!(shop.ruined, false)
    isempty(plan.rejected) && return nothing
    return reconsider!(plan, shop, plan.rejected[between(rng, 1, length(plan.rejected))])
end

function reconsider!(plan::FleetPlan, shop::Workshop, customer::Int)
    rejected = plan.rejected
    for index in eachindex(rejected)
        rejected[index] == customer || continue
        rejected[index] = rejected[end]
        pop!(rejected)
        push!(shop.removed, customer)
        break
    end
    return nothing
end

"Remove a string around `customer`. Half of the time, a stretch in its middle is spared."
function remove_string!(plan::FleetPlan, shop::Workshop, customer::Int, longest::Float64)
    r, p, rng = plan.route_of[customer], plan.position[customer], shop.rng
    route = plan.routes[r]
    taken = floor(Int, 1 + uniform(rng) * min(longest, served(route)))
    is_split = 1 < taken < served(route) && uniform(rng) < 0.5
    spared = is_split ? between(rng, 1, served(route) - taken) : 0
    span = taken + spared
    start = between(rng, max(2, p - span + 1), min(p, route.stops - span))
    gap = is_split ? start + between(rng, 1, taken - 1) : start
    nodes, kept = route.nodes, start - 1
    @inbounds for q in start:route.stops
        if q >= start + span || gap <= q < gap + spared
            nodes[kept += 1] = nodes[q]
        else
            plan.route_of[nodes[q]] = 0
            push!(shop.removed, nodes[q])
        end
    end
    route.stops = kept
    return rewritten!(plan, shop.problem, r, start)
end
