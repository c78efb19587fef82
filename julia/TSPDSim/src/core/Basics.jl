"What every solver shares: random numbers, stopping, threads, travel times and neighbours."
module Basics

export Rng, fork, uniform, below, between, shuffle!
export Stop, cancelled, elapsed, out_of_time, progress, portion, report!, improved!
export begun, check_budget, counts_iterations, muted
export parallel_foreach, larger, smaller
export Travel, Table, node_count, path_time, tabulated, restricted, among, is_symmetric
export nearest_neighbours
export InputError, @require, are_amounts, counted, brief, arrows, show_list

"""
    solve(problem; stop=Stop(time_limit=1), rng=Rng(0), threads=1, start=nothing)

The best solution found within `stop`, for a `DroneProblem`, a `FleetProblem` or a `DeliveryProblem`.
"""
function solve end

"""
    cost(problem, solution)
    cost(episode)

What a solution costs, worked out afresh, or what an episode has cost so far.
"""
function cost end

# `max` and `min` without their checks for NaN and signed zero, which dominate hot loops.
@inline larger(a::Float64, b::Float64) = ifelse(a > b, a, b)
@inline smaller(a::Float64, b::Float64) = ifelse(a < b, a, b)

include("checks.jl")
include("printing.jl")
include("random.jl")
include("stop.jl")
include("parallel.jl")
include("travel.jl")
include("neighbours.jl")

end
