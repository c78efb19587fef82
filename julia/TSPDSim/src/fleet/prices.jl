const OVERTIME_PRICE = 10.0
const LOWEST_OVERLOAD, HIGHEST_OVERLOAD = 1.0e-3, 1.0e6 # in `overload_unit`s
const TARGET_RATIO = 0.98                               # of the best plan's longest route

"""
What steers the search, in units of driving time. A min-max cost ignores every route but one and
says nothing about a plan that is half rebuilt. So each route pays for its own driving, for its
time beyond a `target` and for its load beyond the capacity, and each rejection has a price.
"""
mutable struct Prices
    overtime::Float64
    target::Float64
    overload::Float64
    overload_unit::Float64
    rejection::Float64
end

"Prices at which an overload is the last resort."
function Prices(problem::FleetProblem)
    objective, unit = problem.objective, overload_unit(problem)
    objective isa TotalLength && return Prices(0.0, 0.0, HIGHEST_OVERLOAD * unit, unit, Inf)
    objective isa LongestRoute &&
        return Prices(OVERTIME_PRICE, 0.0, HIGHEST_OVERLOAD * unit, unit, Inf)
    # One rejection costs as much as this much time, spread over all of the vehicles.
    time = objective.beta * problem.vehicles / node_count(problem)
    return Prices(OVERTIME_PRICE, 0.0, HIGHEST_OVERLOAD * unit, unit, (1 + OVERTIME_PRICE) * time)
end

"The time to reach an average customer, for each unit of an average demand."
function overload_unit(problem::FleetProblem)
    time, demand = 0.0, 0.0
    for customer in customers(problem)
        time += problem.travel(DEPOT, customer)
        demand += problem.demands[customer]
    end
    return time > 0 && demand > 0 ? time / demand : 1.0
end

function scale_overload!(prices::Prices, factor::Float64)
    ratio = clamp(
        factor * prices.overload / prices.overload_unit,
        LOWEST_OVERLOAD,
        HIGHEST_OVERLOAD,
    )
    prices.overload = ratio * prices.overload_unit
    return nothing
end

is_min_max(problem::FleetProblem) = problem.objective isa Union{LongestRoute, WorstVehicle}

"Ask every route to be a little shorter than the longest one of `best`."
function aim_below!(prices::Prices, problem::FleetProblem, best::FleetPlan)
    prices.target = is_min_max(problem) ? TARGET_RATIO * longest_duration(best) : 0.0
    return prices
end

@inline function price(
    prices::Prices,
    problem::FleetProblem,
    driving::Float64,
    duration::Float64,
    load::Float64,
)
    overtime, overload = duration - prices.target, load - problem.capacity
    return driving +
        prices.overtime * larger(overtime, 0.0) +
        prices.overload * larger(overload, 0.0)
end

@inline function price(prices::Prices, problem::FleetProblem, route::Route)
    return price(prices, problem, driving(route), duration(route), load(route))
end

function price(prices::Prices, problem::FleetProblem, plan::FleetPlan)
    rejections = isempty(plan.rejected) ? 0.0 : prices.rejection * length(plan.rejected)
    return fold_routes(+, route -> price(prices, problem, route), plan, rejections)
end
