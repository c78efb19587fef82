"The `routes`, each from the depot to the depot, and the customers that each vehicle has `rejected`."
struct FleetSolution
    routes::Vector{Vector{Int}}
    rejected::Vector{Vector{Int}}
end

FleetSolution(routes::Vector{Vector{Int}}) = FleetSolution(
    routes,
    Vector{Int}[Int[] for _ in routes]
)

function total_time(travel::Travel, routes::Vector{Vector{Int}})
    total = 0.0
    for route in routes
        total += path_time(travel, route)
    end
    return total
end

function Base.show(io::IO, solution::FleetSolution)
    routes, rejected = counted(length(solution.routes), "route"),
        mapreduce(length, +, solution.rejected; init = 0)
    return print(io, "FleetSolution($routes", rejected == 0 ? ")" : ", $rejected rejected)")
end

function Base.show(io::IO, ::MIME"text/plain", solution::FleetSolution)
    return show_list(arrows, io, solution, solution.routes)
end

"Refuse `routes` that are too many, are not closed, or serve somebody twice. Return who is on none."
function check_routes(problem::FleetProblem, routes::Vector{Vector{Int}})
    n, working = node_count(problem), 0
    is_served = fill(false, n)
    for route in routes
        @require(
            length(route) >= 2 && route[1] == route[end] == DEPOT,
            "a route must start and end at the depot",
        )
        for node in route[2:(end - 1)]
            @require(
                2 <= node <= n && !is_served[node],
                "node $node is no customer, or is served twice",
            )
            is_served[node] = true
        end
        working += length(route) > 2
    end
    @require(working <= problem.vehicles, "there are more routes than vehicles")
    left = filter(node -> !is_served[node], collect(customers(problem)))
    @require(
        isempty(left) || problem.objective isa Union{WorstVehicle, Overall},
        "customer $(left[1]) is on no route",
    )
    return left
end

"The objective's value, with the rejections shared out as well as can be. An invalid solution is an `InputError`."
function cost(problem::FleetProblem, solution::FleetSolution)
    check_routes(problem, solution.routes)
    plan = FleetPlan(problem, solution.routes)
    @require(!is_overloaded(plan, problem), "a route's load is above the capacity")
    @require(!is_late(plan), "a customer is served after the window has closed")
    return cost(plan, problem)
end
