"""
Monte Carlo tree search for the TSP-D, after Nguyen et al. A move inserts one customer into the
tour where that is cheapest, so the tree is a search for the best order of insertions.
"""
module MCTS

using ..Basics
using ..TSP: insert_cheapest!
using ..TSPD: DroneProblem, Partitioner, Plan, partition!, partition_cost!

include("tree.jl")
include("search.jl")

end
