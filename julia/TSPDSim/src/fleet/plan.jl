"""
A fleet's routes and the customers that it turns away, while a search works on them. A plan marks
the routes that it has `changed`, so that undoing or keeping a step copies those alone.
"""
struct FleetPlan
    routes::Vector{Route}
    rejected::Vector{Int}
    route_of::Vector{Int} # 0 while a customer is on no route
    position::Vector{Int}
    changed::Vector{Bool}
    shares::Vector{Int} # how many rejections `share_rejections!` last gave to each vehicle
end

function FleetPlan(problem::FleetProblem)
    n = node_count(problem)
    count = min(problem.vehicles, n) # further vehicles could only stay idle
    routes = Route[Route() for _ in 1:count]
    return FleetPlan(
        routes,
        Int[],
        zeros(Int, n),
        zeros(Int, n),
        fill(false, count),
        zeros(Int, count),
    )
end

"The plan with these closed routes. Customers that are on none of them are rejected."
function FleetPlan(problem::FleetProblem, routes::Vector{Vector{Int}})
    plan, r = FleetPlan(problem), 0
    for nodes in routes
        length(nodes) > 2 || continue
        copyto!(set_stops!(plan.routes[r += 1], length(nodes)).nodes, nodes)
        rewritten!(plan, problem, r, 2)
    end
    for customer in customers(problem)
        plan.route_of[customer] == 0 && push!(plan.rejected, customer)
    end
    return plan
end

"Bring route `r` up to date after its nodes from position `from` on were rewritten."
function rewritten!(plan::FleetPlan, problem::FleetProblem, r::Int, from::Int)
    update_totals!(plan.routes[r], problem, from)
    locate!(plan, r, from)
    plan.changed[r] = true
    return nothing
end

function locate!(plan::FleetPlan, r::Int, from::Int)
    route = plan.routes[r]
    nodes, route_of, position = route.nodes, plan.route_of, plan.position
    @inbounds for p in from:(route.stops - 1)
        route_of[nodes[p]] = r
        position[nodes[p]] = p
    end
    return nothing
end

function insert_after!(plan::FleetPlan, problem::FleetProblem, r::Int, p::Int, customer::Int)
    route = plan.routes[r]
    nodes = set_stops!(route, route.stops + 1).nodes
    unsafe_copyto!(nodes, p + 2, nodes, p + 1, route.stops - p - 1)
    nodes[p + 1] = customer
    return rewritten!(plan, problem, r, p + 1)
end

"Make `to` equal to `from`, given that only the routes marked in `changed` differ."
function copy_plan!(to::FleetPlan, from::FleetPlan, problem::FleetProblem, changed::Vector{Bool})
    for r in eachindex(changed)
        changed[r] || continue
        copy_route!(to.routes[r], from.routes[r], problem)
        locate!(to, r, 2)
    end
    isempty(to.rejected) && isempty(from.rejected) && return to
    copyto!(resize!(to.rejected, length(from.rejected)), from.rejected)
    for customer in to.rejected
        to.route_of[customer] = 0
    end
    return to
end

function duplicate(plan::FleetPlan, problem::FleetProblem)
    return copy_plan!(FleetPlan(problem), plan, problem, fill(true, length(plan.routes)))
end

@inline function fold_routes(combine::F, measure::G, plan::FleetPlan, value) where {F, G}
    for route in plan.routes
        value = combine(value, measure(route))
    end
    return value
end

longest_duration(plan::FleetPlan) = fold_routes(larger, duration, plan, 0.0)
total_duration(plan::FleetPlan) = fold_routes(+, duration, plan, 0.0)
total_driving(plan::FleetPlan) = fold_routes(+, driving, plan, 0.0)
busy_routes(plan::FleetPlan) = fold_routes(+, route -> served(route) > 0, plan, 0)
is_late(plan::FleetPlan) = fold_routes(|, route -> route.is_late, plan, false)

function is_overloaded(plan::FleetPlan, problem::FleetProblem)
    return fold_routes(larger, load, plan, 0.0) > problem.capacity
end
