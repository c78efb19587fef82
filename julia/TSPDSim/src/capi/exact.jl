"An optimal plan and `true`, or, if the time runs out, the partition of a short tour and `false`."
function exact_solve(instance::Fields, ::Fields, job::Job)
    problem = drone_problem(instance)
    tour = TSP.search_tour(problem.truck, portion(job.stop, 0.1), job.rng)
    optimum = Exact.optimal_plan(problem, job.stop)
    plan = optimum === nothing ? TSPD.partition(problem, tour) : optimum
    return Any[tspd_outcome(problem, plan, tour, job), optimum !== nothing]
end
