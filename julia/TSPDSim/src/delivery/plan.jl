"""
What a driver does from the time `start`. `action` is `:drive`, `:serve`, `:launch` or `:recover`.
`node` is where a drive goes, and otherwise the customer whose parcel or drone it is.
"""
struct Step
    action::Symbol
    node::Int
    start::Float64
end

"""
The `Step`s of each truck that works, the customers who are `unserved`, and the `cost`: the
makespan or the money, as the problem's objective has it.
"""
struct DeliveryPlan
    trucks::Vector{Vector{Step}}
    unserved::Vector{Int}
    cost::Float64
end

const ACTION_NAMES = (:drive, :serve, :launch, :recover)

function Base.show(io::IO, plan::DeliveryPlan)
    print(io, "DeliveryPlan(cost ", round(plan.cost; sigdigits = 6), ", ")
    print(io, counted(length(plan.trucks), "truck"), ", ", length(plan.unserved), " unserved)")
    return nothing
end

"The plan of a worksheet whose routes are whole."
function DeliveryPlan(sheet::Worksheet)
    trucks = Vector{Step}[]
    for route in sheet.routes
        is_idle(route) || push!(trucks, steps_of(route, sheet.problem))
    end
    return DeliveryPlan(trucks, copy(sheet.unserved.members), cost_of(sheet.problem, sheet.routes))
end

function steps_of(route::TruckDay, problem::DeliveryProblem)
    steps = Step[]
    for position in 2:route.count
        duty, timing = route.duties[position], route.times[position]
        if is_edge(route, position - 1) && !(problem.open_routes && duty.place == DEPOT)
            push!(steps, Step(:drive, duty.place, route.times[position - 1].finish))
        end
        duty.action == DRIVE && continue
        start = timing.start
        if duty.action == RECOVER && lands_alone(problem, duty.place)
            start = max(duty.earliest, route.times[timing.launch].finish + duty.flight)
        end
        push!(steps, Step(ACTION_NAMES[Int(duty.action) + 1], duty.customer, start))
    end
    return steps
end

"Set the routes to the order of the steps of `trucks`, which must be well formed. Times are ignored."
function lay_out!(sheet::Worksheet, trucks::Vector{Vector{Step}})
    @require(length(trucks) <= length(sheet.routes), "the plan has too many trucks")
    is_served = fill(false, node_count(sheet.problem))
    for r in eachindex(trucks)
        duties = duties_of(sheet.problem, trucks[r], is_served)
        overwrite!(sheet.routes[r], 1, duties, 1:length(duties))
    end
    return sheet
end

function duties_of(problem::DeliveryProblem, steps::Vector{Step}, is_served::Vector{Bool})
    duties, away = Duty[depot_duty(problem)], Int[] # the positions of the launches
    place, drives, stage = DEPOT, 0, 0
    for step in steps
        node, action = step.node, step.action
        @require(1 <= node <= node_count(problem), "there is no node $node")
        @require(action in ACTION_NAMES, "a step cannot be to $action")
        if action == :drive
            @require(node != place && !is_served[node], "a truck drives to node $node again")
            @require(place == DEPOT ? drives == 0 : is_served[place], "a stop has no delivery")
            place, drives, stage = node, drives + 1, 0
            continue
        end
        next = action == :recover ? 1 : action == :launch ? 2 : 3
        @require(next > stage || !problem.fixed_order, "the order is recover, launch, serve")
        stage = next
        if action == :recover
            recover!(duties, away, problem, node, place, drives)
            continue
        end
        @require(node != DEPOT && !is_served[node], "node $node is served twice")
        is_served[node] = true
        if action == :serve
            @require(node == place, "node $node is served from afar")
            push!(duties, serving(problem, node))
        else
            @require(can_fly(problem, node), "the parcel of node $node cannot fly")
            @require(length(away) < problem.drones.count, "no drone is there for node $node")
            @require(place != DEPOT || drives == 0, "node $node is launched after the last stop")
            push!(duties, flying(problem, place, node, place)[1])
            push!(away, length(duties))
        end
    end
    @require(isempty(away), "a drone is not recovered")
    is_done = problem.open_routes ? drives == 0 || is_served[place] : place == DEPOT
    @require(is_done, "a truck does not end where it should")
    return push!(duties, depot_duty(problem))
end

function recover!(duties, away, problem::DeliveryProblem, customer::Int, place::Int, drives::Int)
    slot = findfirst(launch -> duties[launch].customer == customer, away)
    @require(slot !== nothing, "the drone for node $customer is recovered but not away")
    launch = splice!(away, slot::Int)
    from = Int(duties[launch].place)
    is_round_trip = place == DEPOT && drives > 0 && !problem.fixed_order
    @require(from != place || is_round_trip, "the flight to node $customer ends where it began")
    duties[launch], recovery = flying(problem, from, customer, place)
    push!(duties, recovery)
    return nothing
end

"""
    cost(problem::DeliveryProblem, plan::DeliveryPlan)

The cost of doing the plan's steps in their order, each as early as it can be.
Throws an `InputError` if that breaks a rule.
"""
function cost(problem::DeliveryProblem, plan::DeliveryPlan)
    sheet = lay_out!(Worksheet(problem, zeros(Int, 0, 0), Rng(0), 0), plan.trucks)
    for (r, route) in enumerate(sheet.routes)
        culprit = schedule!(route, problem, sheet.partners)
        culprit == 0 && continue
        @require(culprit < route.count, "truck $r is overloaded or is done too late")
        node = route.duties[culprit].customer
        @require(false, "truck $r cannot serve node $node within its window and the battery")
    end
    return cost_of(problem, sheet.routes)
end
