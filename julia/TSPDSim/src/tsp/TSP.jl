"Tours for the truck alone."
module TSP

using ..Basics

"""
    search_tour(travel, stop, rng; kicks) -> Vector{Int}

A short tour that starts and ends with node 1.
"""
function search_tour(travel::Travel, stop::Stop, rng::Rng; kicks::Int = -1)
    tour = push!(collect(1:node_count(travel)), 1)
    for last in 1:(length(tour) - 2)
        next = last + argmin([travel(tour[last], node) for node in tour[(last + 1):(end - 1)]])
        tour[last + 1], tour[next] = tour[next], tour[last + 1]
    end
    return tour
end

end
