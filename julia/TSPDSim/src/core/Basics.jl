"What every solver shares: random numbers, stopping, threads, travel times and neighbours."
module Basics

export Rng, fork, uniform, below, between, shuffle!
export Stop, cancelled, elapsed, out_of_time, progress, portion, report!, improved!
export counts_iterations, muted
export parallel_foreach, larger, smaller
export Travel, Table, node_count, path_time, tabulated, restricted, among, is_symmetric
export nearest_neighbours
export InputError

"The caller's input cannot be used, and `message` says why."
struct InputError <: Exception
    message::String
end

Base.showerror(io::IO, error::InputError) = print(io, error.message)

# `max` and `min` without their checks for NaN and signed zero, which dominate hot loops.
@inline larger(a::Float64, b::Float64) = ifelse(a > b, a, b)
@inline smaller(a::Float64, b::Float64) = ifelse(a < b, a, b)

include("random.jl")
include("stop.jl")
include("parallel.jl")
include("travel.jl")
include("neighbours.jl")

end
