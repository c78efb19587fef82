"The instance that `DroneInstance.payload` describes."
function drone_problem(instance::Fields)
    rules = TSPD.Rules(;
        timing = TSPD.Timing(integer(instance, "timing")),
        range = number(instance, "range"),
        endurance = number(instance, "endurance"),
        launch = number(instance, "launch"),
        recovery = number(instance, "recovery"),
        recharge = number(instance, "recharge"),
        single_edge = flag(instance, "single_edge"),
        loops = flag(instance, "loops"),
        revisits = flag(instance, "revisits"),
    )
    truck, drone = travel_from(instance, "truck"), travel_from(instance, "drone")
    flyable = instance["flyable"]::Vector{Bool}
    return TSPD.DroneProblem(tabulated(truck), tabulated(drone), flyable, rules)
end

"A plan as `DroneSolution.from_flat` reads it: per operation its drone, path length and path."
function to_python(plan::TSPD.Plan)
    words = Int64[]
    for operation in plan.operations
        push!(words, operation.drone - 1)
        push!(words, length(operation.truck))
        for node in operation.truck
            push!(words, node - 1)
        end
    end
    return words
end
