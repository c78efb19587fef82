"The travelling salesman with a drone: its timing model, the optimal partition, and searches."
module TSPD

using ..Basics
using ..TSP: search_tour

include("rules.jl")
include("problem.jl")
include("plan.jl")
include("labels.jl")
include("partition.jl")

end
