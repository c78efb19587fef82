"""
The hybrid solver of Meraliyev et al.: build a tour for the truck, improve it by local search,
and then schedule the drone's flights along it.
"""
module Hybrid

using ..Basics
using ..Fleet: savings_tour, sweep_tour
using ..Metaheuristics: Move, RELOCATE, REVERSE, SWAP, TourLength
using ..Metaheuristics: accepts, anneal, apply!, cooled, tabu_search
using ..Simulators: Simulators
using ..TSP: TSP, cheapest_insertion, detour
using ..TSPD: DroneProblem, Operation, Plan, operation_time, partition

include("local_search.jl")
include("genetic.jl")
include("vns.jl")
include("alns.jl")
include("schedule.jl")
include("schedulers.jl")
include("pipeline.jl")
include("episode.jl")

end
