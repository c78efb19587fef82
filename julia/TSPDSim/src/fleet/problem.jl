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

```jldoctest
julia> FleetProblem(Travel([0 1 2 -3; 0 0 0 0]), LongestRoute(); vehicles = 2)
FleetProblem(4 nodes, 2 vehicles, LongestRoute)
```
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
    demands::AbstractVector{<:Real} = zeros(node_count(travel)),
    capacity::Real = Inf,
    vehicles::Int = useful_vehicles(demands, capacity),
    opens::AbstractVector{<:Real} = zeros(node_count(travel)),
    closes::AbstractVector{<:Real} = fill(Inf, node_count(travel)),
)
    n = node_count(travel)
    @require(
        length(demands) == length(opens) == length(closes) == n && vehicles >= 1,
        "a fleet needs a vehicle, and a demand and a window for each node",
    )
    check_loads(demands, capacity)
    demands, opens, closes = Vector{Float64}(demands),
        Vector{Float64}(opens),
        Vector{Float64}(closes)
    demands[DEPOT], opens[DEPOT], closes[DEPOT] = 0.0, 0.0, Inf
    has_windows = false
    for node in 1:n
        @require(opens[node] <= closes[node], "the window of node $node closes before it opens")
        has_windows |= opens[node] > 0 || closes[node] < Inf
        closes[node] = padded(closes[node])
    end
    @require(
        !has_windows || objective isa Union{WorstVehicle, Overall},
        "time windows need an objective that can reject customers",
    )
    return FleetProblem(
        tabulated(travel),
        is_symmetric(travel),
        objective,
        vehicles,
        demands,
        padded(Float64(capacity)),
        has_windows,
        opens,
        closes,
    )
end

function check_loads(demands::AbstractVector{<:Real}, capacity::Real)
    @require(are_amounts(demands), "a demand must be finite and not negative")
    @require(capacity > 0 || iszero(demands), "the capacity must be positive")
    return nothing
end

function Base.show(io::IO, problem::FleetProblem)
    facts = [counted(node_count(problem), "node"), counted(problem.vehicles, "vehicle")]
    problem.capacity < Inf && push!(facts, "capacity $(brief(problem.capacity))")
    problem.has_windows && push!(facts, "windows")
    return print(io, "FleetProblem($(join(facts, ", ")), $(nameof(typeof(problem.objective))))")
end

padded(limit::Float64) = limit * (1 + TOLERANCE)

"""
Two trips that fit in one vehicle are no shorter apart, so at most one is under half full. The
spare vehicles serve times that break the triangle inequality.
"""
function useful_vehicles(demands::AbstractVector{<:Real}, capacity::Real)
    check_loads(demands, capacity)
    return max(1, min(length(demands) - 1, 2 * ceil(Int, sum(demands) / capacity) + 8))
end

Basics.node_count(problem::FleetProblem) = length(problem.demands)
customer_count(problem::FleetProblem) = node_count(problem) - 1
customers(problem::FleetProblem) = 2:node_count(problem)
