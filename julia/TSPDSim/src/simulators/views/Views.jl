"""
Routes that are built from a view of fixed size: the nearest unserved customers, and a few
that stand for the rest. A view has no position, rotation, handedness or scale.
"""
module Views

using ..Basics
using ..Simulators: Simulators, FleetEpisode
using ..TSPD: DroneProblem, Operation, Plan, operation_time

include("walk.jl")
include("sight.jl")
include("tree.jl")
include("features.jl")
include("drone.jl")
include("drone_features.jl")
include("fleet.jl")
include("batch.jl")
include("lessons.jl")

end
