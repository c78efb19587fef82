"""
The longest route of a fleet with no loads and symmetric times: the min-max multiple TSP.

Annealing over chains of edge exchanges, as in Lin and Kernighan's search, which run through one
route or several alike. `Balance` gives each route a price, so that every move counts.
"""
module MinMax

using ...Annealing
using ...Basics
import ...TSP

export balance_routes

const DEPOT = 1

include("circuits.jl")
include("exchange.jl")
include("balance.jl")
include("chains.jl")
include("search.jl")

end
