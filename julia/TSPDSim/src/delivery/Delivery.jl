"""
A delivery day: trucks that carry drones, with windows, loads, service times, batteries and shifts.

A truck is a list of duties (`route.jl`), whose earliest times follow from their order
(`schedule.jl`). The search is ruin and recreate under annealing (`search.jl`).
"""
module Delivery

using ..Annealing
using ..Basics
using ..TSP: search_tour
import ..Basics: cost, solve

export DeliveryPlan, DeliveryProblem, Drones

include("problem.jl")
include("route.jl")
include("schedule.jl")
include("worksheet.jl")
include("sections.jl")
include("insertion.jl")
include("recreate.jl")
include("ruin.jl")
include("rewire.jl")
include("search.jl")
include("plan.jl")
include("solve.jl")

end
