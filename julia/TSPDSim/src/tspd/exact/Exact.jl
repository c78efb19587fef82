"""
Proven optima for small TSP-D instances, by dynamic programming over sets of customers, after
Bouman, Agatz and Schmidt.

A set of customers is a bit mask. A *place* is a node, or `home`: the depot once the truck has
come back to it, which the rules treat differently from the depot at the start.
"""
module Exact

using ..Basics
using ..TSPD: DroneProblem, Operation, Plan, operation_time

const MAX_NODES = 17

home(problem::DroneProblem) = node_count(problem) + 1
node_at(problem::DroneProblem, place::Int) = place == home(problem) ? 1 : place
everyone(problem::DroneProblem) = (1 << (node_count(problem) - 1)) - 1

"The set that holds only the customer at `place`. It is empty at the depot."
@inline only_at(problem::DroneProblem, place::Int) = ((1 << (place & 63)) >> 2) & everyone(problem)

"The first customer of a set that is not empty."
@inline first_of(set::Int) = trailing_zeros(set) + 2

include("paths.jl")
include("flights.jl")
include("labels.jl")
include("program.jl")

end
