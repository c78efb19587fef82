function mcts_solve(instance::Fields, options::Fields, job::Job)
    settings = MCTS.Settings(
        integer(options, "rollouts"),
        number(options, "exploration"),
        number(options, "threshold"),
        integer(options, "split_bound"),
    )
    return to_python(MCTS.tree_search(drone_problem(instance), job.stop, job.rng, settings))
end
