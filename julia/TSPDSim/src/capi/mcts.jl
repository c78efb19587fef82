function mcts_solve(instance::Fields, options::Fields, job::Job)
    settings = MCTS.Settings(
        integer(options, "rollouts"),
        number(options, "exploration"),
        number(options, "threshold"),
        integer(options, "split_bound"),
    )
    problem = drone_problem(instance)
    alone = TSP.search_tour(problem.truck, portion(job.stop, 0.05), Rng(0); kicks = 20)
    plan = MCTS.tree_search(problem, job.stop, job.rng, settings)
    # A search that ran out of time would flatter the saving.
    order = TSPD.tour_of(plan.operations)
    path_time(problem.truck, order) < path_time(problem.truck, alone) && (alone = order)
    return tspd_outcome(problem, plan, alone, job)
end
