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

using .Basics: Rng, Stop, Travel
using .Delivery: DeliveryPlan, DeliveryProblem, Drones
using .TSPD: DroneProblem, Rules, dps, ep_all, partition, solve
using .TSP: search_tour

export DeliveryPlan, DeliveryProblem, Drones
export DroneProblem, Rng, Rules, Stop, Travel, dps, ep_all, partition, search_tour, solve

end
