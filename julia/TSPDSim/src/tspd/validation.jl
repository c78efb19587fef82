function check_tour(problem::DroneProblem, tour::Vector{Int})
    n = node_count(problem)
    @require(
        length(tour) == n + 1 && tour[1] == tour[end] == 1 && isperm(tour[1:n]),
        "a tour must start and end at the depot, and visit each customer once",
    )
    return nothing
end

"The time that `plan` takes, whatever cost it states. One that breaks a rule is an `InputError`."
function cost(problem::DroneProblem, plan::Plan)
    n, rules, here = node_count(problem), problem.rules, 1
    driven, flown = zeros(Int, n), zeros(Int, n)
    for (index, operation) in enumerate(plan.operations)
        path, customer = operation.truck, operation.drone
        @require(get(path, 1, 0) == here, "operation $index must start at node $here")
        @require(
            all(in(1:n), path) && 0 <= customer <= n,
            "operation $index has a node outside 1 to $n",
        )
        foreach(node -> driven[node] += 1, path[2:end])
        here = path[end]
        customer == 0 && continue
        flown[customer] += 1
        @require(customer > 1 && problem.flyable[customer], "the drone may not serve $customer")
        @require(length(path) > 1 || rules.loops, "operation $index is a loop")
        @require(length(path) <= 2 || !rules.single_edge, "operation $index spans several edges")
    end
    @require(here == 1, "a plan must end at the depot")
    @require(driven[1] <= 1 || rules.revisits, "the truck may not pass the depot")
    for node in 2:n
        services = flown[node] + (rules.revisits ? min(driven[node], 1) : driven[node])
        @require(services == 1, "customer $node is served $services times")
    end
    time = makespan(problem, plan.operations)
    @require(time < Inf, "a flight is beyond the drone's range or endurance")
    return time
end
