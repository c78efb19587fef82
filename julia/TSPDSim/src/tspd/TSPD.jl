"The travelling salesman with a drone: its timing model, the optimal partition, and searches."
module TSPD

using ..Annealing
using ..Basics
using ..TSP: search_tour
import ..Basics: cost, solve

include("rules.jl")
include("problem.jl")
include("plan.jl")
include("validation.jl")
include("labels.jl")
include("partition.jl")
include("move.jl")
include("route.jl")
include("estimate.jl")
include("ep_all.jl")
include("proposals.jl")
include("arena.jl")
include("cooling.jl")
include("annealer.jl")
include("loops.jl")
include("section.jl")
include("population.jl")
include("decomposition.jl")
include("solve.jl")

end
