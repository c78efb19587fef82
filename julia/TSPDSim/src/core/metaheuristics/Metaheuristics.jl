"""
Searches over a sequence whose first and last entries stay in place. They know nothing of the
problem: a `Landscape` gives each sequence its cost.
"""
module Metaheuristics

using ..Annealing
using ..Basics

export Landscape, TourLength, sequence_cost
export anneal, tabu_search, bees_search
export cooled, accepts

include("moves.jl")
include("landscape.jl")
include("annealing.jl")
include("tabu.jl")
include("bees.jl")

end
