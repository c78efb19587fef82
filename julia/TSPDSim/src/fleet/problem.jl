const DEPOT = 1
const TOLERANCE = 1.0e-10 # relative; sums that differ only by their order must compare as equal

"The sum of the routes' lengths (CVRP)."
struct TotalLength end

"The length of the longest route (mmCVRP)."
struct LongestRoute end

"The highest `length + beta · rejected / assigned` of any vehicle (mTSPTWR's `minmax`)."
struct WorstVehicle
    beta::Float64
end

"`mean length + beta · rejected / N` (mTSPTWR's `overall`)."
struct Overall
    beta::Float64
end

"A union, where a type parameter would have the whole search compiled for each objective."
const Objective = Union{TotalLength, LongestRoute, WorstVehicle, Overall}

"""
    FleetProblem(travel, objective; vehicles, demands, capacity, opens, closes)

Identical vehicles that each make at most one trip from node 1. By default there are as many as
could be of use, nothing is carried, and a customer can be served at any time. Only `WorstVehicle`
and `Overall` may have windows, since only they can reject a customer.
"""
struct FleetProblem
    travel::Travel
    symmetric::Bool
    objective::Objective
    vehicles::Int
    demands::Vector{Float64}
    capacity::Float64
    has_windows::Bool
    opens::Vector{Float64}
    closes::Vector{Float64}
end

function FleetProblem(
    travel::Travel,
    objective::Objective;
    demands::Vector{Float64} = zeros(node_count(travel)),
    capacity::Float64 = Inf,
    vehicles::Int = useful_vehicles(demands, capacity),
    opens::Vector{Float64} = zeros(node_count(travel)),
    closes::Vector{Float64} = fill(Inf, node_count(travel)),
)
    n = node_count(travel)
    if !(length(demands) == length(opens) == length(closes) == n && vehicles >= 1)
        throw(InputError("a fleet needs a vehicle, and a demand and a window for each node"))
    end
    demands, opens, closes = copy(demands), copy(opens), copy(closes)
    demands[DEPOT], opens[DEPOT], closes[DEPOT] = 0.0, 0.0, Inf
    has_windows = false
    for node in 1:n
        has_windows |= opens[node] > 0 || closes[node] < Inf
        closes[node] = padded(closes[node])
    end
    if has_windows && !(objective isa Union{WorstVehicle, Overall})
        throw(InputError("time windows need an objective that can reject customers"))
    end
    return FleetProblem(
        tabulated(travel),
        is_symmetric(travel),
        objective,
        vehicles,
        demands,
        padded(capacity),
        has_windows,
        opens,
        closes,
    )
end

padded(limit::Float64) = limit * (1 + TOLERANCE)

"""
Two trips that fit in one vehicle are no shorter apart, so at most one is under half full. The
spare vehicles serve times that break the triangle inequality.
"""
function useful_vehicles(demands::Vector{Float64}, capacity::Float64)
    return max(1, min(length(demands) - 1, 2 * ceil(Int, sum(demands) / capacity) + 8))
end

Basics.node_count(problem::FleetProblem) = length(problem.demands)
customer_count(problem::FleetProblem) = node_count(problem) - 1
customers(problem::FleetProblem) = 2:node_count(problem)

"Routes from the depot to the depot, and the customers that each vehicle rejects."
struct FleetSolution
    routes::Vector{Vector{Int}}
    rejected::Vector{Vector{Int}}
end

FleetSolution(routes::Vector{Vector{Int}}) = FleetSolution(
    routes,
    Vector{Int}[Int[] for _ in routes]
)

function total_time(travel::Travel, routes::Vector{Vector{Int}})
    total = 0.0
    for route in routes
        total += path_time(travel, route)
    end
    return total
end
