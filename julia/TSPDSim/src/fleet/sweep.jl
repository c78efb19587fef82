"The customers in the order of their angles around the depot, between two visits to it."
function sweep_tour(travel::Travel)
    points = travel.points
    if isempty(points)
        throw(InputError("the sweep needs coordinates, and there is only a matrix"))
    end
    angles = [
        (atan(points[2, node] - points[2, DEPOT], points[1, node] - points[1, DEPOT]), node)
        for node in 2:node_count(travel)
    ]
    return [DEPOT; Int[node for (_, node) in sort!(angles)]; DEPOT]
end

"""
    sweep_routes(travel, stop, rng; demands, capacity, starts=1, points=travel.points)

Gillett and Miller's sweep: a ray from the depot turns and fills one vehicle after another, and
each vehicle's customers are then toured. Every start after the first is at a random angle, as in
Nazari et al., and the shortest outcome is returned.
"""
function sweep_routes(
    travel::Travel,
    stop::Stop,
    rng::Rng;
    demands::Vector{Float64} = zeros(node_count(travel)),
    capacity::Float64 = Inf,
    starts::Int = 1,
    points::Matrix{Float64} = travel.points,
)
    order = sweep_tour(isempty(points) ? travel : Travel(points))[2:(end - 1)]
    best, lowest, stop = Vector{Int}[], Inf, begun(stop)
    for start in 1:starts
        start > 1 && out_of_time(stop) && break
        skipped = start == 1 ? 0 : below(rng, length(order))
        turned = append!(order[(skipped + 1):end], order[1:skipped])
        groups = fill_in_turn(turned, demands, padded(capacity))
        routes = Vector{Int}[toured(travel, group, stop, rng) for group in groups]
        total = total_time(travel, routes)
        total < lowest && ((best, lowest) = (routes, total))
    end
    return best
end

"Cut `order` into groups that fit in a vehicle. Each group starts with the depot."
function fill_in_turn(order::Vector{Int}, demands::Vector{Float64}, capacity::Float64)
    groups, carried = Vector{Int}[], 0.0
    for customer in order
        if isempty(groups) || carried + demands[customer] > capacity
            push!(groups, [DEPOT])
            carried = 0.0
        end
        push!(groups[end], customer)
        carried += demands[customer]
    end
    return groups
end

function toured(travel::Travel, nodes::Vector{Int}, stop::Stop, rng::Rng)
    return nodes[TSP.search_tour(among(travel, nodes), stop, rng)]
end
