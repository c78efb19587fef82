"The routing problems as decision processes, for agents that choose one node at a time."
module Simulators

using ..Basics
using ..Fleet: FleetProblem, LongestRoute, check_loads
using ..Hybrid: DEPARTURE, Draft, extended, next_stop
using ..TSPD: DroneProblem, operation_time
import ..Basics: cost

include("survey.jl")
include("episode.jl")
include("batch.jl")
include("tour.jl")
include("drone.jl")
include("drone_masks.jl")
include("drone_features.jl")
include("schedule.jl")
include("packing.jl")
include("fleet.jl")

end
