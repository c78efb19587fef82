"Search for a tour: with the default effort if `options` say so, or else for the whole budget."
function tsp_search(instance::Fields, options::Fields, job::Job)
    travel = travel_from(instance, "truck")
    flag(options, "default_effort") && return to_python(TSP.search_tour(travel, job.stop, job.rng))
    start = from_python(instance["start"]::Vector{Int64})
    return to_python(TSP.anytime_tour(travel, job.stop, job.rng, start))
end
