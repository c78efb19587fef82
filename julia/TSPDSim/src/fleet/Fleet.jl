"Fleets of identical vehicles: mmCVRP, CVRP and mTSPTWR."
module Fleet

using ..Annealing
using ..Basics
using ..Metaheuristics
import ..Metaheuristics, ..TSP
import ..Basics: cost, solve

export FleetProblem, FleetSolution, TotalLength, LongestRoute, WorstVehicle, Overall
export solve_fleet, savings_routes, savings_tour, sweep_routes, sweep_tour

include("problem.jl")
include("solution.jl")
include("savings.jl")
include("sweep.jl")

include("route.jl")
include("plan.jl")
include("objectives.jl")
include("prices.jl")
include("workshop.jl")
include("ruin.jl")
include("recreate.jl")
include("local_search.jl")
include("construction.jl")
include("minmax/MinMax.jl")
include("long_routes.jl")
include("search.jl")

include("split_deliveries.jl")
include("rejection_pass.jl")
include("groups.jl")

end
