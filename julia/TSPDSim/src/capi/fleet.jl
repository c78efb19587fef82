"The instance that a fleet problem's `payload` describes."
function fleet_problem(instance::Fields)
    objective = text(instance, "objective")
    objective == "total-length" && return loaded_problem(instance, Fleet.TotalLength())
    objective == "longest-route" && return loaded_problem(instance, Fleet.LongestRoute())
    beta = number(instance, "beta")
    objective == "overall" && return windowed_problem(instance, Fleet.Overall(beta))
    objective == "worst-vehicle" && return windowed_problem(instance, Fleet.WorstVehicle(beta))
    return error("there is no objective called $objective")
end

function loaded_problem(instance::Fields, objective)
    demands, capacity = fleet_loads(instance)
    vehicles = instance["vehicles"]::Union{Nothing, Int64}
    return Fleet.FleetProblem(
        travel_from(instance, "truck"),
        objective;
        vehicles = vehicles === nothing ? Fleet.useful_vehicles(demands, capacity) : vehicles,
        demands = demands,
        capacity = capacity,
    )
end

function windowed_problem(instance::Fields, objective)
    return Fleet.FleetProblem(
        travel_from(instance, "truck"),
        objective;
        vehicles = integer(instance, "vehicles"),
        opens = instance["opens"]::Vector{Float64},
        closes = instance["closes"]::Vector{Float64},
    )
end

fleet_loads(instance::Fields) = instance["demand"]::Vector{Float64}, number(instance, "capacity")

"Each vehicle's route and then its rejected customers, every list preceded by its length."
function to_python(solution::Fleet.FleetSolution)
    words = Int64[]
    for r in eachindex(solution.routes), nodes in (solution.routes[r], solution.rejected[r])
        append!(push!(words, length(nodes)), to_python(nodes))
    end
    return words
end

function fleet_lists(lists::Vector{Any})
    return Vector{Int}[from_python(nodes::Vector{Int64}) for nodes in lists]
end

function fleet_solve(instance::Fields, ::Fields, job::Job)
    start = fleet_lists(instance["start"]::Vector{Any})
    solution = Fleet.solve_fleet(
        fleet_problem(instance),
        job.stop,
        job.rng;
        threads = job.threads,
        start = start,
    )
    return solution === nothing ? nothing : to_python(solution)
end

function fleet_solve_split(instance::Fields, ::Fields, job::Job)
    travel, (demands, capacity) = travel_from(instance, "truck"), fleet_loads(instance)
    return to_python(Fleet.solve_split(
        travel,
        demands,
        capacity,
        job.stop,
        job.rng;
        threads = job.threads,
    ))
end

function fleet_solve_groups(instance::Fields, ::Fields, job::Job)
    vehicle_of = from_python(instance["vehicle_of"]::Vector{Int64})
    return to_python(Fleet.solve_groups(fleet_problem(instance), vehicle_of, job.stop, job.rng))
end

function fleet_savings(instance::Fields, options::Fields, job::Job)
    demands, capacity = fleet_loads(instance)
    routes = Fleet.savings_routes(
        tabulated(travel_from(instance, "truck")),
        job.stop,
        job.rng;
        demands = demands,
        capacity = capacity,
        depth = integer(options, "depth"),
        repeats = integer(options, "repeats"),
    )
    return to_python(Fleet.FleetSolution(routes))
end

function fleet_sweep(instance::Fields, options::Fields, job::Job)
    demands, capacity = fleet_loads(instance)
    routes = Fleet.sweep_routes(
        travel_from(instance, "truck"),
        job.stop,
        job.rng;
        demands = demands,
        capacity = capacity,
        starts = integer(options, "starts"),
        points = instance["points"]::Matrix{Float64},
    )
    return to_python(Fleet.FleetSolution(routes))
end

"Run `search(landscape, start)` on an mTSPTWR instance, from the greedy solution."
function fleet_metaheuristic(search::F, instance::Fields) where {F}
    orders = Fleet.FleetOrders(fleet_problem(instance))
    return to_python(Fleet.FleetSolution(
        orders,
        search(orders, Fleet.greedy_orders(orders.problem)),
    ))
end

function fleet_annealing(instance::Fields, ::Fields, job::Job)
    return fleet_metaheuristic(instance) do orders, start
        Fleet.anneal(orders, start, job.stop, job.rng; hot = 0.02, cold = 0.0005)
    end
end

function fleet_tabu(instance::Fields, options::Fields, job::Job)
    return fleet_metaheuristic(instance) do orders, start
        Fleet.tabu_search(orders, start, job.stop, job.rng; tenure = integer(options, "tenure"))
    end
end

function fleet_bees(instance::Fields, options::Fields, job::Job)
    return fleet_metaheuristic(instance) do orders, start
        Fleet.bees_search(orders, start, job.stop, job.rng; scouts = integer(options, "scouts"))
    end
end

"""
The rejection pass on several attempts at each mTSPTWR instance. An attempt is a column of
`customers`, in the order they are tried, and of `counts`, which says how many each vehicle takes.
"""
function fleet_rejection_pass(
    instances::Vector{Any},
    customers::Array{Int64, 3},
    counts::Array{Int64, 3},
)
    costs, shares = zeros(size(counts, 2), length(instances)), zeros(size(counts))
    served = fill(false, size(customers))
    for index in eachindex(instances)
        problem = fleet_problem(instances[index]::Fields)
        for attempt in axes(counts, 2)
            order, first = from_python(customers[:, attempt, index]), 1
            for vehicle in axes(counts, 1)
                last = first + counts[vehicle, attempt, index] - 1
                share = Fleet.vehicle_share(problem, order, first, last) do p, is_served
                    served[p, attempt, index] = is_served
                end
                costs[attempt, index] = Fleet.with_share(problem, costs[attempt, index], share)
                shares[vehicle, attempt, index], first = share, last + 1
            end
        end
    end
    return (costs = costs, shares = shares, served = served)
end
