"The decision processes of Nazari et al.: the capacitated VRP, and the stochastic VRP with its rules."
module VRP

using ..Basics
using ..Simulators: Simulators, Survey, Terrain, Trail, extents, spacings, squash

include("capacitated.jl")
include("stochastic.jl")
include("stochastic_rules.jl")
include("stochastic_features.jl")

end
