"""
The hybrid solver of Meraliyev et al.: build a tour for the truck, improve it by local search,
and then schedule the drone's flights along it.
"""
module Hybrid

using ..Annealing
using ..Basics
using ..Fleet: savings_tour, sweep_tour
using ..Metaheuristics: RELOCATE, REVERSE, SWAP, SequenceMove, TourLength
using ..Metaheuristics: anneal, apply!, tabu_search
using ..TSP: TSP, cheapest_insertion, detour
using ..TSPD: DroneProblem, Operation, Plan, operation_time, partition

include("local_search.jl")
include("genetic.jl")
include("vns.jl")
include("alns.jl")
include("schedule.jl")
include("schedulers.jl")
include("pipeline.jl")

end
