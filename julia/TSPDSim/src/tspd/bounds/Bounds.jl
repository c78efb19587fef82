"""
Lower bounds and proofs for the TSP-D, from the ng-route relaxation, after Roberti and Ruthmair and
after Blufstein, Lera-Romero and Soulignac.

A *relaxed route* makes as many deliveries as there are customers, but may serve one again once it
has forgotten him. Each node has a *neighbourhood*, the customers that stay remembered there. With a
price taken off for each delivery and all prices added, the cheapest relaxed route bounds the optimum.
"""
module Bounds

using ..Basics
using ..TSPD: DroneProblem, Operation, Plan, Rules, add_operation!, improve, makespan

const MAX_NODES = 100

"A set of customers."
const Memory = UInt128

@inline only(node::Int) = one(Memory) << (node & 127)
@inline has(memory::Memory, node::Int) = memory & only(node) != 0
@inline is_within(part::Memory, whole::Memory) = part & ~whole == 0

include("network.jl")
include("fronts.jl")
include("sweep.jl")
include("steps.jl")
include("routes.jl")
include("prices.jl")
include("neighbourhoods.jl")
include("prove.jl")

end
