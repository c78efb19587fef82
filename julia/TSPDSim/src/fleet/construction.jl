const LONG_ROUTE = 30 # customers, beyond which cutting a good tour beats inserting them one by one

"A plan to start from. It is overloaded only if the demands are hard to pack."
function first_plan(shop::Workshop, stop::Stop)
    problem = shop.problem
    if problem.objective isa TotalLength
        directed = !problem.symmetric
        mergers = ranked_mergers(problem.travel, shop.near, directed)
        routes = merged_routes(mergers, problem.demands, problem.capacity, directed, 1, shop.rng)
        length(routes) <= problem.vehicles && return FleetPlan(problem, routes)
    elseif problem.objective isa LongestRoute &&
            customer_count(problem) > LONG_ROUTE * problem.vehicles
        tour = TSP.search_tour(problem.travel, portion(stop, 0.2), shop.rng)
        plan = FleetPlan(problem, cut_evenly(tour, problem))
        is_overloaded(plan, problem) || return plan
    end
    return inserted_plan(shop)
end

"Cut a tour into a route for each vehicle, of about equal length as far as the capacity allows."
function cut_evenly(tour::Vector{Int}, problem::FleetProblem)
    routes, share = [[DEPOT]], path_time(problem.travel, tour) / problem.vehicles
    driven, carried, left = 0.0, 0.0, sum(problem.demands)
    for p in 2:(length(tour) - 1)
        demand, spare = problem.demands[tour[p]], problem.vehicles - length(routes)
        driven += problem.travel(tour[p - 1], tour[p])
        is_due = driven > share * length(routes) && left <= 0.95 * spare * problem.capacity
        if spare > 0 && (is_due || carried + demand > problem.capacity)
            push!(routes, [DEPOT])
            carried = 0.0
        end
        push!(routes[end], tour[p])
        carried, left = carried + demand, left - demand
    end
    foreach(route -> push!(route, DEPOT), routes)
    return routes
end

"Insert the customers one by one: the largest demands first, and else the earliest deadlines."
function inserted_plan(shop::Workshop)
    problem, plan = shop.problem, FleetPlan(shop.problem)
    order = shuffle!(shop.rng, collect(customers(problem)))
    urgency = node -> (-problem.demands[node], problem.closes[node])
    for customer in sort!(order, MergeSort, Base.Order.By(urgency))
        best = best_anywhere(plan, shop, customer, Insertion(shop.prices.rejection, 0, 0), 0.0)
        place!(plan, problem, best, customer)
        # Without a target, one vehicle would take every customer.
        aim_below!(shop.prices, problem, plan)
    end
    return plan
end
