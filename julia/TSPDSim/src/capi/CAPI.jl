"""
What Python calls. There is one C function, `serve`, which decodes a request and runs the
entry that it names (see `entries.jl`). An entry builds typed arguments from what it is sent and
calls the package with them. Nodes cross the boundary numbered from 0, and choices by name.
"""
module CAPI

using ..Basics
import ..Basics, ..TSP, ..TSPD, ..Fleet, ..Delivery, ..Exact, ..Bounds, ..MCTS, ..Hybrid
import ..Simulators, ..VRP, ..Views

include("wire.jl")
include("serve.jl")
include("arguments.jl")
include("batch.jl")

include("tsp.jl")
include("tspd.jl")
include("exact.jl")
include("mcts.jl")
include("hybrid.jl")
include("fleet.jl")
include("delivery.jl")
include("simulators.jl")
include("vrp.jl")
include("views.jl")
include("evaluate.jl")

include("entries.jl")

end
