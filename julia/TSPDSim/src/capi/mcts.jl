function mcts_solve(instance::Fields, options::Fields, job::Job)
    settings = MCTS.Settings(
        integer(options, "rollouts"),
        number(options, "exploration"),
        number(options, "threshold"),
        integer(options, "split_bound"),
    )
    problem = drone_problem(instance)
    alone = TSP.search_tour(problem.truck, portion(job.stop, 0.05), Rng(0); kicks = 20)
    return tspd_outcome(problem, MCTS.tree_search(problem, job.stop, job.rng, settings), alone, job)
end
