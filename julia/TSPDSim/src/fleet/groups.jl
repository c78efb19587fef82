"""
    solve_groups(problem, vehicle_of, stop, rng) -> FleetSolution

mTSPTWR with the assignment fixed: vehicle `vehicle_of[customer]` serves or rejects each customer.
The vehicles share the budget equally.
"""
function solve_groups(problem::FleetProblem, vehicle_of::Vector{Int}, stop::Stop, rng::Rng)
    groups = [[DEPOT] for _ in 1:problem.vehicles]
    for customer in customers(problem)
        push!(groups[vehicle_of[customer]], customer)
    end
    left = count(nodes -> length(nodes) > 1, groups)
    steps = counts_iterations(stop) ? cld(stop.iterations, max(left, 1)) : stop.iterations
    solution = FleetSolution(Vector{Int}[])
    for (vehicle, nodes) in enumerate(groups)
        own_stop = portion(stop, 1 / max(left, 1); iterations = steps)
        alone = solve_fleet(one_vehicle(problem, nodes), own_stop, rng)::FleetSolution
        push!(solution.routes, nodes[alone.routes[1]])
        push!(solution.rejected, nodes[alone.rejected[1]])
        left -= length(nodes) > 1
        report!(stop, vehicle / length(groups))
    end
    return solution
end

"The problem of the vehicle that is given `nodes`, in which a rejection weighs what it does for all."
function one_vehicle(problem::FleetProblem, nodes::Vector{Int})
    objective = problem.objective
    if objective isa Overall
        objective = Overall(objective.beta * problem.vehicles * length(nodes) / node_count(problem))
    end
    # The constructor with keywords would pad the closing times a second time.
    return FleetProblem(
        tabulated(among(problem.travel, nodes)),
        problem.symmetric,
        objective,
        1,
        problem.demands[nodes],
        problem.capacity,
        problem.has_windows,
        problem.opens[nodes],
        problem.closes[nodes],
    )
end
