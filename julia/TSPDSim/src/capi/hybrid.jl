"The tour that came with the instance, or else the one that `options` describe."
function hybrid_truck_tour(travel::Travel, instance::Fields, options::Fields, job::Job)
    given = instance["tour"]::Vector{Int64}
    isempty(given) || return from_python(given)
    method = integer(options, "tour_method")
    method < 0 && return TSP.search_tour(travel, portion(job.stop, 0.5), job.rng)
    moves = Hybrid.Neighbourhoods(
        flag(options, "2-opt"),
        flag(options, "or-opt"),
        flag(options, "3-opt"),
    )
    return Hybrid.truck_tour(Hybrid.TourMethod(method), travel, moves, job.stop, job.rng)
end

function hybrid_solve(instance::Fields, options::Fields, job::Job)
    problem = drone_problem(instance)
    tour = hybrid_truck_tour(problem.truck, instance, options, job)
    scheduler, width = Hybrid.Scheduler(integer(options, "scheduler")), integer(options, "beam")
    plan = Hybrid.schedule_drone(scheduler, problem, tour, width, job.stop, job.rng)
    improved!(job.stop, plan.cost)
    return to_python(plan)
end
