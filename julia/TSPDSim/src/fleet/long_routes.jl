# When `solve_fleet` leaves a min-max fleet to the search in minmax/, and what that starts from.

const FEW_NODES = 200 # up to here, ruin and recreate is as good

"Whether only the routes' lengths matter, and there are enough stops for chains of exchanges."
function suits_chains(problem::FleetProblem, near::Matrix{Int})
    problem.objective isa LongestRoute && problem.symmetric || return false
    node_count(problem) > FEW_NODES && sum(problem.demands) <= problem.capacity || return false
    addresses = length(stops_by_address(problem.travel))
    addresses > max(FEW_NODES, 4 * problem.vehicles) || return false
    # Huge entries mark missing roads, and would swamp the routes' running sums.
    short_legs = sum(node -> problem.travel(node, near[end, node]), customers(problem))
    return TSP.longest_entry(problem.travel) <= 100 * short_legs
end

"The stops at each address, the depot's first. They would fill each other's lists of candidates."
function stops_by_address(travel::Travel)
    isempty(travel.points) && return Vector{Int}[[node] for node in 1:node_count(travel)]
    groups, known = Vector{Int}[[DEPOT]], Dict{Tuple{Float64, Float64}, Vector{Int}}()
    for node in 2:node_count(travel)
        group = get!(Vector{Int}, known, (travel.points[1, node], travel.points[2, node]))
        isempty(group) && push!(groups, group)
        push!(group, node)
    end
    return groups
end

function solve_by_chains(
    problem::FleetProblem,
    stop::Stop,
    rng::Rng,
    threads::Int,
    start::Vector{Vector{Int}},
)
    groups, travel = stops_by_address(problem.travel), problem.travel
    length(groups) < node_count(travel) && (travel = tabulated(among(travel, map(first, groups))))
    routes = if isempty(start)
        merged = FleetProblem(travel, LongestRoute(); vehicles = problem.vehicles)
        cut_evenly(TSP.search_tour(travel, portion(stop, 0.1), rng), merged)
    else
        address = Dict(first(group) => index for (index, group) in enumerate(groups))
        Vector{Int}[[address[node] for node in route if haskey(address, node)] for route in start]
    end
    filter!(route -> length(route) > 2, routes)
    append!(routes, [DEPOT, DEPOT] for _ in (length(routes) + 1):problem.vehicles)
    best = MinMax.balance_routes(travel, routes, stop, rng; threads = threads)
    return FleetSolution(
        Vector{Int}[[node for at in route for node in groups[at]] for route in best]
    )
end
