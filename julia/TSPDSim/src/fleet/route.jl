"""
One vehicle's trip, `nodes[1:stops]` from the depot to the depot, with the running totals that
price a change in constant time. A vehicle that reaches stop `p` at a time `t ≤ latest[p]` meets
every later window, and is back at `max(t + the driving left, earliest_return[p])`.
"""
mutable struct Route
    stops::Int
    is_late::Bool # only a removal can cause this, and only against the triangle inequality
    nodes::Vector{Int}
    driven::Vector{Float64}
    carried::Vector{Float64}
    departure::Vector{Float64}
    latest::Vector{Float64}
    earliest_return::Vector{Float64}
end

Route() = Route(2, false, [DEPOT, DEPOT], zeros(2), zeros(2), zeros(2), fill(Inf, 2), zeros(2))

served(route::Route) = route.stops - 2
driving(route::Route) = @inbounds route.driven[route.stops]
load(route::Route) = @inbounds route.carried[route.stops]
duration(route::Route) = @inbounds route.departure[route.stops]

"Make room for `stops` nodes. The buffers only grow, so a search soon stops allocating."
@inline function set_stops!(route::Route, stops::Int)
    stops > length(route.nodes) && grow!(route, 2 * stops)
    route.stops = stops
    return route
end

@noinline function grow!(route::Route, room::Int)
    resize!(route.nodes, room)
    resize!(route.driven, room)
    resize!(route.carried, room)
    resize!(route.departure, room)
    resize!(route.latest, room)
    resize!(route.earliest_return, room)
    return nothing
end

function copy_route!(to::Route, from::Route, problem::FleetProblem)
    stops = set_stops!(to, from.stops).stops
    unsafe_copyto!(to.nodes, 1, from.nodes, 1, stops)
    unsafe_copyto!(to.driven, 1, from.driven, 1, stops)
    unsafe_copyto!(to.carried, 1, from.carried, 1, stops)
    unsafe_copyto!(to.departure, 1, from.departure, 1, stops)
    problem.has_windows || return nothing
    unsafe_copyto!(to.latest, 1, from.latest, 1, stops)
    unsafe_copyto!(to.earliest_return, 1, from.earliest_return, 1, stops)
    to.is_late = from.is_late
    return nothing
end

"Recompute the totals after the nodes from position `from` on have changed."
function update_totals!(route::Route, problem::FleetProblem, from::Int)
    travel, demands, opens = problem.travel, problem.demands, problem.opens
    nodes, driven, carried, departure = route.nodes, route.driven, route.carried, route.departure
    @inbounds distance, weight, clock = driven[from - 1], carried[from - 1], departure[from - 1]
    @inbounds for p in from:route.stops
        node = nodes[p]
        leg = travel(nodes[p - 1], node)
        driven[p] = distance += leg
        carried[p] = weight += demands[node]
        departure[p] = clock = larger(clock + leg, opens[node])
    end
    problem.has_windows && update_deadlines!(route, problem)
    return nothing
end

function update_deadlines!(route::Route, problem::FleetProblem)
    nodes, driven, opens, closes = route.nodes, route.driven, problem.opens, problem.closes
    departure, latest, earliest_return = route.departure, route.latest, route.earliest_return
    total, slack, back, is_late = driving(route), Inf, 0.0, false
    @inbounds for p in route.stops:-1:2
        node = nodes[p]
        slack = smaller(slack, closes[node] - driven[p])
        latest[p] = slack + driven[p]
        earliest_return[p] = back = larger(back, opens[node] + total - driven[p])
        is_late |= departure[p] > closes[node]
    end
    route.is_late = is_late
    return nothing
end

"When a vehicle that reaches stop `p` at `arrival` is back, or `Inf` if it misses a window."
@inline function return_time(route::Route, problem::FleetProblem, p::Int, arrival::Float64)
    nonstop = @inbounds arrival + driving(route) - route.driven[p]
    problem.has_windows || return nonstop
    return @inbounds arrival > route.latest[p] ? Inf : larger(nonstop, route.earliest_return[p])
end
