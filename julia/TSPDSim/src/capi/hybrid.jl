const TOUR_METHODS = Dict(
    "nearest" => Hybrid.NEAREST,
    "savings" => Hybrid.SAVINGS,
    "sweep" => Hybrid.SWEEP,
    "annealing" => Hybrid.ANNEALING,
    "tabu" => Hybrid.TABU,
    "genetic" => Hybrid.GENETIC,
    "vns" => Hybrid.TOUR_VNS,
    "alns" => Hybrid.ALNS,
)
const SCHEDULERS = Dict(
    "greedy" => Hybrid.GREEDY,
    "beam" => Hybrid.BEAM,
    "vns" => Hybrid.FLIGHT_VNS,
    "partition" => Hybrid.PARTITION,
)

"The tour that `options` describe, or with no method, the usual starting tour."
function hybrid_truck_tour(problem::TSPD.DroneProblem, instance::Fields, options::Fields, job::Job)
    options["tour_method"] === nothing && return tspd_tour(problem, instance, job)
    method = choice(options, "tour_method", TOUR_METHODS)
    moves = Hybrid.Neighbourhoods(
        flag(options, "2-opt"),
        flag(options, "or-opt"),
        flag(options, "3-opt"),
    )
    return Hybrid.truck_tour(method, problem.truck, moves, job.stop, job.rng)
end

function hybrid_solve(instance::Fields, options::Fields, job::Job)
    problem = drone_problem(instance)
    tour = hybrid_truck_tour(problem, instance, options, job)
    scheduler, width = choice(options, "scheduler", SCHEDULERS), integer(options, "beam")
    plan = Hybrid.schedule_drone(scheduler, problem, tour, width, job.stop, job.rng)
    return tspd_outcome(problem, plan, tour, job)
end

function hybrid_tour(instance::Fields, options::Fields, job::Job)
    return to_python(hybrid_truck_tour(drone_problem(instance), instance, options, job))
end

function hybrid_episode(instance::Fields, ::Bool)
    tour = from_python(instance["tour"]::Vector{Int64})
    return Simulators.ScheduleEpisode(drone_problem(instance), tour)
end
