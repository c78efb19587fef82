"The objective's value. It does not ask whether the plan is feasible."
cost(plan::FleetPlan, problem::FleetProblem) = cost(problem.objective, plan, problem)

cost(::TotalLength, plan::FleetPlan, ::FleetProblem) = total_duration(plan)
cost(::LongestRoute, plan::FleetPlan, ::FleetProblem) = longest_duration(plan)
cost(objective::WorstVehicle, plan::FleetPlan, ::FleetProblem) = share_rejections!(
    plan,
    objective.beta,
)

function cost(objective::Overall, plan::FleetPlan, problem::FleetProblem)
    return overall_cost(problem, total_duration(plan), length(plan.rejected), objective.beta)
end

function overall_cost(problem::FleetProblem, elapsed::Float64, rejected::Int, beta::Float64)
    return elapsed / problem.vehicles + beta * rejected / node_count(problem)
end

function vehicle_cost(elapsed::Float64, served::Int, rejected::Int, beta::Float64)
    return elapsed + beta * rejected / max(served + rejected, 1)
end

"""
Give each rejection to the vehicle whose cost then stays lowest, and return the highest cost.
This is optimal, since a vehicle's cost only rises with its rejections.
"""
function share_rejections!(plan::FleetPlan, beta::Float64)
    shares, worst = fill!(plan.shares, 0), longest_duration(plan)
    for _ in plan.rejected
        lowest, taker = Inf, 1
        for (r, route) in enumerate(plan.routes)
            raised = vehicle_cost(duration(route), served(route), shares[r] + 1, beta)
            raised < lowest && ((lowest, taker) = (raised, r))
        end
        shares[taker] += 1
        worst = larger(worst, lowest)
    end
    return worst
end

"The plan's routes, idle ones included, each with its share of the rejections."
function FleetSolution(plan::FleetPlan, problem::FleetProblem)
    objective = problem.objective
    share_rejections!(plan, objective isa Union{WorstVehicle, Overall} ? objective.beta : 0.0)
    solution = FleetSolution(Vector{Int}[route.nodes[1:route.stops] for route in plan.routes])
    given = 0
    for r in eachindex(plan.routes), _ in 1:plan.shares[r]
        push!(solution.rejected[r], plan.rejected[given += 1])
    end
    return solution
end
