"""
Search and simulation for a truck with a drone, and for fleets.

Nodes are numbered from 1, and node 1 is the depot. Each family is a submodule; the names
that most programs need are exported here.
"""
module TSPDSim

include("core/Basics.jl")
include("core/annealing/Annealing.jl")
include("core/metaheuristics/Metaheuristics.jl")
include("tsp/TSP.jl")
include("fleet/Fleet.jl")
include("tspd/TSPD.jl")
include("tspd/exact/Exact.jl")
include("tspd/bounds/Bounds.jl")
include("tspd/mcts/MCTS.jl")
include("tspd/hybrid/Hybrid.jl")
include("delivery/Delivery.jl")
include("simulators/Simulators.jl")
include("simulators/vrp/VRP.jl")
include("simulators/views/Views.jl")
include("capi/CAPI.jl")

using .Basics: InputError, Rng, Stop, Travel, cost, solve
using .TSP: search_tour
using .TSPD: AGATZ, FSTSP, RECHARGE, DroneProblem, Operation, Plan, Rules, dps, ep_all, partition
using .Fleet: FleetProblem, FleetSolution, LongestRoute, Overall, TotalLength, WorstVehicle
using .Delivery: DeliveryPlan, DeliveryProblem, Drones
using .Simulators: DroneEpisode, FleetEpisode, TourEpisode, act!, choices, decider, finished

export InputError, Rng, Stop, Travel, cost, search_tour, solve
export AGATZ, FSTSP, RECHARGE, DroneProblem, Operation, Plan, Rules, dps, ep_all, partition
export FleetProblem, FleetSolution, LongestRoute, Overall, TotalLength, WorstVehicle
export DeliveryPlan, DeliveryProblem, Drones
export DroneEpisode, FleetEpisode, TourEpisode, act!, choices, decider, finished

end
