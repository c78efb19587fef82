"""
Search and simulation for a truck with a drone, and for fleets.

Nodes are numbered from 1, and node 1 is the depot. Each family is a submodule; the names
that most programs need are exported here.
"""
module TSPDSim

include("core/Basics.jl")
include("metaheuristics/Metaheuristics.jl")
include("tsp/TSP.jl")
include("tspd/TSPD.jl")
include("fleet/Fleet.jl")
include("exact/Exact.jl")
include("mcts/MCTS.jl")
include("simulators/Simulators.jl")
include("hybrid/Hybrid.jl")
include("vrp/VRP.jl")
include("capi/CAPI.jl")

using .Basics: Rng, Stop, Travel
using .TSPD: DroneProblem, Rules, dps, ep_all, partition, solve
using .TSP: search_tour

export DroneProblem, Rng, Rules, Stop, Travel, dps, ep_all, partition, search_tour, solve

end
