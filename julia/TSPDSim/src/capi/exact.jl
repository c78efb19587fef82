"An optimal plan and `true`, or, if the time runs out, the partition of a short tour and `false`."
function exact_solve(instance::Fields, ::Fields, job::Job)
    problem = drone_problem(instance)
    tour = TSP.search_tour(problem.truck, job.stop, job.rng; kicks = 0)
    optimum = Exact.optimal_plan(problem, job.stop)
    plan = optimum === nothing ? TSPD.partition(problem, tour) : optimum
    improved!(job.stop, plan.cost)
    return Any[to_python(plan), optimum !== nothing]
end
