"The day that `DeliveryInstance.payload` describes."
function delivery_problem(instance::Fields)
    return Delivery.DeliveryProblem(
        travel_from(instance, "truck");
        trucks = integer(instance, "trucks"),
        drones = delivery_drones(instance["drones"]::Fields),
        demands = instance["demand"]::Vector{Float64},
        capacity = number(instance, "capacity"),
        service = instance["service"]::Vector{Float64},
        windows = instance["windows"]::Matrix{Float64},
        shift = number(instance, "shift"),
        open_routes = flag(instance, "open_routes"),
        objective = Symbol(text(instance, "objective")),
        truck_cost = number(instance, "truck_cost"),
        drone_cost = number(instance, "drone_cost"),
        rules = flag(instance, "fixed_order") ? :sacramento : :driver,
        no_road = number(instance, "no_road"),
        no_flight = number(instance, "no_flight"),
    )
end

function delivery_drones(drones::Fields)
    return Delivery.Drones(
        travel_from(drones, "travel");
        count = integer(drones, "count"),
        payload = number(drones, "payload"),
        endurance = number(drones, "endurance"),
        launch = number(drones, "launch"),
        recovery = number(drones, "recovery"),
        service = number(drones, "service"),
        flyable = drones["flyable"]::Vector{Bool},
        drain = drones["drain"]::Matrix{Float64},
    )
end

"A column for each step: its action and its node, both from 0, and its start."
function to_python(steps::Vector{Delivery.Step})
    table = zeros(3, length(steps))
    for (index, step) in enumerate(steps)
        table[1, index] = findfirst(isequal(step.action), Delivery.ACTION_NAMES)::Int - 1
        table[2, index], table[3, index] = step.node - 1, step.start
    end
    return table
end

"The inverse of `to_python`."
function delivery_steps(table::Matrix{Float64})
    steps = Delivery.Step[]
    for index in axes(table, 2)
        action = Delivery.ACTION_NAMES[Int(table[1, index]) + 1]
        push!(steps, Delivery.Step(action, Int(table[2, index]) + 1, table[3, index]))
    end
    return steps
end

function delivery_solve(instance::Fields, ::Fields, job::Job)
    start, tables = Vector{Delivery.Step}[], Any[]
    for table in instance["start"]::Vector{Any}
        push!(start, delivery_steps(table::Matrix{Float64}))
    end
    plan, alone = Delivery.plan_day(
        delivery_problem(instance),
        job.stop,
        job.rng,
        job.threads,
        start,
    )
    for steps in plan.trucks
        push!(tables, to_python(steps))
    end
    return Any[tables, to_python(plan.unserved), alone.cost, length(alone.unserved)]
end
