"Tours for the truck alone."
module TSP

using ..Basics

include("cycle.jl")
include("candidates.jl")
include("greedy.jl")
include("lin_kernighan.jl")
include("search.jl")
include("twins.jl")
include("insertion.jl")

end
