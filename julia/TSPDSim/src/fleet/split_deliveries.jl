const FINE_PIECES_LIMIT = 500 # customers, beyond which cutting every demand costs more than it saves

"Loads that each travel whole, and the node at which each is wanted. The first is the depot's."
struct Pieces
    nodes::Vector{Int}
    sizes::Vector{Float64}
end

"""
    solve_split(travel, demands, capacity, stop, rng; threads=1) -> FleetSolution

The CVRP in which trips may share a customer. A first search splits only the demands that exceed
the capacity. A second starts from its routes with every demand cut into three unequal pieces,
in the manner of Chen et al.'s a priori splitting. Each has half of the budget.
"""
function solve_split(
    travel::Travel,
    demands::Vector{Float64},
    capacity::Float64,
    stop::Stop,
    rng::Rng;
    threads::Int = 1,
)
    coarse, stop = full_loads(demands, capacity), begun(stop)
    refines = length(coarse.nodes) <= FINE_PIECES_LIMIT
    steps = refines && counts_iterations(stop) ? div(stop.iterations, 2) : stop.iterations
    first_stop = refines ? portion(stop, 0.5; iterations = steps) : stop
    routes = route_pieces(travel, coarse, capacity, Vector{Int}[], first_stop, rng, threads)
    best = visits(routes, coarse)
    improved!(stop, total_time(travel, best))
    (refines && !cancelled(stop)) || return FleetSolution(best)
    fine, parts = cut_in_three(coarse)
    start = Vector{Int}[reduce(vcat, parts[route]) for route in routes]
    second_stop = portion(stop, 1.0; iterations = steps)
    shared = visits(route_pieces(travel, fine, capacity, start, second_stop, rng, threads), fine)
    padded(total_time(travel, shared)) < total_time(travel, best) && (best = shared)
    improved!(stop, total_time(travel, best))
    return FleetSolution(best)
end

function full_loads(demands::Vector{Float64}, capacity::Float64)
    pieces = Pieces([DEPOT], [0.0])
    for customer in 2:length(demands)
        left = demands[customer]
        while left > padded(capacity)
            add_piece!(pieces, customer, capacity)
            left -= capacity
        end
        add_piece!(pieces, customer, left)
    end
    return pieces
end

function add_piece!(pieces::Pieces, node::Int, size::Float64)
    push!(pieces.nodes, node)
    return length(push!(pieces.sizes, size))
end

"Pieces in the ratio 1 : 2 : 4, whole numbers if the demand is one, and which each old piece became."
function cut_in_three(coarse::Pieces)
    fine, parts = Pieces([DEPOT], [0.0]), [[DEPOT]]
    for index in 2:length(coarse.nodes)
        node, size = coarse.nodes[index], coarse.sizes[index]
        small, middle = size / 7, 2 * size / 7
        isinteger(size) && ((small, middle) = (round(small), round(middle)))
        part = [add_piece!(fine, node, size - small - middle)]
        middle > 0 && push!(part, add_piece!(fine, node, middle))
        small > 0 && push!(part, add_piece!(fine, node, small))
        push!(parts, part)
    end
    return fine, parts
end

function route_pieces(
    travel::Travel,
    pieces::Pieces,
    capacity::Float64,
    start::Vector{Vector{Int}},
    stop::Stop,
    rng::Rng,
    threads::Int,
)
    problem = FleetProblem(
        among(travel, pieces.nodes),
        TotalLength();
        demands = pieces.sizes,
        capacity = capacity,
    )
    return (solve_fleet(problem, stop, rng; threads = threads, start = start)::FleetSolution).routes
end

"Routes over pieces as routes over customers, each of which a trip visits once."
function visits(routes::Vector{Vector{Int}}, pieces::Pieces)
    return Vector{Int}[push!(unique(pieces.nodes[route]), DEPOT) for route in routes]
end
