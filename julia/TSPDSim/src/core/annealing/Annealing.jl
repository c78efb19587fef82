"""
The one loop of simulated annealing, and ruin and recreate on top of it. A search is a subtype of
`Walk` or of `RuinAndRecreate`, whose docstrings list the methods that it defines.
"""
module Annealing

using ..Basics

export Walk, RuinAndRecreate, anneal!, anneal_together!, walk_count, best_of
export Geometric, Cycles, cooled, accepts, allowance

include("cooling.jl")
include("walk.jl")
include("ruin_and_recreate.jl")

end
