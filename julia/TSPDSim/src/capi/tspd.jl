const TIMINGS = Dict("agatz" => TSPD.AGATZ, "fstsp" => TSPD.FSTSP, "recharge" => TSPD.RECHARGE)

"The instance that `DroneInstance.payload` describes."
function drone_problem(instance::Fields, prepared = tabulated)
    rules = TSPD.Rules(;
        timing = choice(instance, "timing", TIMINGS),
        range = number(instance, "range"),
        endurance = number(instance, "endurance"),
        launch = number(instance, "launch"),
        recovery = number(instance, "recovery"),
        recharge = number(instance, "recharge"),
        single_edge = flag(instance, "single_edge"),
        loops = flag(instance, "loops"),
        revisits = flag(instance, "revisits"),
    )
    truck, drone = travel_from(instance, "truck"), travel_from(instance, "drone")
    flyable = instance["flyable"]::Vector{Bool}
    return TSPD.DroneProblem(prepared(truck), prepared(drone), flyable, rules)
end

"A plan as `DroneSolution.from_flat` reads it: per operation its drone, path length and path."
function to_python(plan::TSPD.Plan)
    words = Int64[]
    for operation in plan.operations
        push!(words, operation.drone - 1)
        push!(words, length(operation.truck))
        for node in operation.truck
            push!(words, node - 1)
        end
    end
    return words
end

"The inverse of `to_python`."
function plan_from(problem::TSPD.DroneProblem, words::Vector{Int64})
    operations, at = TSPD.Operation[], 1
    while at <= length(words)
        last = at + 1 + words[at + 1]
        TSPD.add_operation!(operations, from_python(words[(at + 2):last]), words[at] + 1)
        at = last + 1
    end
    return TSPD.Plan(problem, operations)
end

"The tour that came with the instance, or else one searched for in part of the time."
function tspd_tour(problem::TSPD.DroneProblem, instance::Fields, job::Job)
    given = instance["tour"]
    given === nothing && return TSP.search_tour(problem.truck, portion(job.stop, 0.5), job.rng)
    return from_python(given::Vector{Int64})
end

function tspd_outcome(problem::TSPD.DroneProblem, plan::TSPD.Plan, tour::Vector{Int}, job::Job)
    improved!(job.stop, plan.cost)
    return Any[to_python(plan), path_time(problem.truck, tour)]
end

function tspd_ep(instance::Fields, ::Fields, job::Job)
    problem = drone_problem(instance)
    tour = tspd_tour(problem, instance, job)
    return tspd_outcome(problem, TSPD.partition(problem, tour), tour, job)
end

function tspd_dps(instance::Fields, options::Fields, job::Job)
    problem = drone_problem(instance)
    tour = tspd_tour(problem, instance, job)
    moves = TSPD.Neighbourhood(flag(options, "1p"), flag(options, "2p"), flag(options, "2opt"))
    g = integer(options, "g")
    plan = TSPD.dps(problem, tour, g; moves = moves, stop = job.stop, threads = job.threads)
    return tspd_outcome(problem, plan, tour, job)
end

function tspd_solve(instance::Fields, ::Fields, job::Job)
    problem = drone_problem(instance)
    tour, given = TSPD.first_tour(problem, job.stop, job.rng), instance["start"]
    start = given === nothing ?
        TSPD.first_plan(problem, tour) :
        plan_from(problem, given::Vector{Int64})
    plan = TSPD.improve(problem, start, job.stop, job.rng, job.threads)
    return tspd_outcome(problem, plan, tour, job)
end
