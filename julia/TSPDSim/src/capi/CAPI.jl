"""
What Python calls. There is one C function, `serve`, which decodes a request and runs the
function of this module that it names. Nodes cross the boundary numbered from 0.
"""
module CAPI

using ..Basics
import ..Basics, ..TSP, ..TSPD, ..Fleet, ..Exact, ..MCTS, ..Hybrid, ..Simulators, ..VRP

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
include("simulators.jl")
include("vrp.jl")
include("evaluate.jl")

# Inference is cached on every Julia release, and it is about half of the time to a first result.
precompile(serve, (Ptr{Int64},))
precompile(run_batch, (String, Vector{Any}, Fields, Fields))
for name in names(CAPI; all = true)
    entry = isdefined(CAPI, name) ? getfield(CAPI, name) : nothing
    if entry isa Function &&
            any(m -> m.sig == Tuple{typeof(entry), JOB_SIGNATURE...}, methods(entry))
        precompile(entry, JOB_SIGNATURE)
    end
end

end
