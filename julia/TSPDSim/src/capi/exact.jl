const FEW_FOR_SETS = 12 # nodes, up to which the program over sets is the quicker proof

"The best plan found, and a lower bound, which equals its cost if it is proven optimal."
function exact_solve(instance::Fields, ::Fields, job::Job)
    problem = drone_problem(instance)
    tour = TSP.search_tour(problem.truck, portion(job.stop, 0.1), job.rng)
    plan, bound = if node_count(problem) > FEW_FOR_SETS && Bounds.can_bound(problem.rules)
        Bounds.prove(problem, TSPD.first_plan(problem, tour), job.stop, job.rng)
    else
        optimum = Exact.optimal_plan(problem, job.stop)
        optimum === nothing ?
            (TSPD.partition(problem, tour), Bounds.quick_bound(problem)) :
            (optimum, optimum.cost)
    end
    return Any[tspd_outcome(problem, plan, tour, job), bound, bound >= plan.cost]
end
