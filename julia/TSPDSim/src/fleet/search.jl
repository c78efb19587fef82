const NEIGHBOURS = 64
const STEPS_PER_CHECK = 50 # between looks at the clock, the temperature and the overload price
const FEASIBLE_SHARE = 0.3 # of the steps, which the overload price is tuned to reach
const CROSSOVER_RATE = 0.1
const BLINK, CARELESS_BLINK = 0.01, 0.4
const COST_WEIGHT = 2.0
const HOT, COLD = 1.0, 0.04 # in `temperature_unit`s
const CYCLE_LENGTH = 10     # steps for each pair of nodes, after which cooling starts again
const STEPS_FOR_HOT = 30    # for each node

"The working plan, the last one accepted, and the best that is feasible."
mutable struct Search
    shop::Workshop
    plan::Plan
    accepted::Plan
    accepted_score::Float64
    best::Plan
    best_cost::Float64 # Inf until a feasible plan is found
    best_driving::Float64
    differs_from_best::Vector{Bool}
end

function Search(shop::Workshop, plan::Plan)
    problem, differs = shop.problem, fill(false, length(plan.routes))
    accepted, best = duplicate(plan, problem), duplicate(plan, problem)
    search = Search(shop, plan, accepted, Inf, best, Inf, Inf, differs)
    fill!(plan.changed, false)
    aim_below!(shop.prices, problem, plan)
    shop.prices.overload = (3 + shop.prices.overtime) * shop.prices.overload_unit
    record_if_best!(search, cost(plan, problem))
    return search
end

"""
    solve_fleet(problem, stop, rng; threads=1, start=[]) -> FleetSolution or nothing

Ruin and recreate with local search, under simulated annealing. An iteration rebuilds about ten
customers. `start` holds closed routes to improve. Under a time limit alone, each thread runs a
search of its own. `nothing` means that no plan within the capacity was found.
"""
function solve_fleet(
    problem::FleetProblem,
    stop::Stop,
    rng::Rng;
    threads::Int = 1,
    start::Vector{Vector{Int}} = Vector{Int}[],
)
    near = nearest_neighbours(problem.travel, NEIGHBOURS)
    # An iteration limit must repeat exactly, however many threads there are.
    count = stop.iterations == typemax(Int) ? min(threads, Threads.nthreads()) : 1
    shops = Workshop[Workshop(problem, near, fork(rng)) for _ in 1:count]
    searches = Vector{Search}(undef, count)
    parallel_foreach(count, count) do index
        own_stop = index == 1 ? stop : portion(stop, 1.0)
        plan = isempty(start) ? first_plan(shops[index], own_stop) : Plan(problem, start)
        searches[index] = run!(Search(shops[index], plan), own_stop)
    end
    winner = searches[1]
    for search in searches
        search.best_cost < winner.best_cost && (winner = search)
    end
    improved!(stop, winner.best_cost)
    return winner.best_cost < Inf ? FleetSolution(winner.best, problem) : nothing
end

"Cool again and again if the budget is long for the instance, and else just once."
function run!(search::Search, stop::Stop)
    problem = search.shop.problem
    improved!(stop, search.best_cost)
    customer_count(problem) == 0 && return search
    unit, cycle = temperature_unit(search.shop), CYCLE_LENGTH * node_count(problem)^2
    steps, cycle_steps, cycle_began = 0, 0, progress(stop, 0)
    while (done = progress(stop, steps)) < 1
        report!(stop, done)
        cycle_steps >= cycle && ((cycle_steps, cycle_began) = (0, done))
        phase = max(cycle_steps / cycle, (done - cycle_began) / (1 - cycle_began))
        # A short cycle could not repair what a high temperature breaks in a large plan.
        planned = max(cycle_steps, 1) / max(phase, 1.0e-9)
        hot = clamp(HOT * planned / (STEPS_FOR_HOT * node_count(problem)), COLD, HOT)
        count = min(STEPS_PER_CHECK, stop.iterations - steps)
        walk!(search, count, unit * cooled(hot, COLD, phase))
        improved!(stop, search.best_cost)
        steps, cycle_steps = steps + count, cycle_steps + count
    end
    return search
end

"The price of a typical short leg."
function temperature_unit(shop::Workshop)
    total, legs = 0.0, 0
    for customer in customers(shop.problem), rank in 1:min(size(shop.near, 1), 5)
        leg = shop.problem.travel(customer, shop.near[rank, customer])
        total, legs = total + leg, legs + (leg > 0)
    end
    return (1 + shop.prices.overtime / 2) * total / max(legs, 1)
end

"Take `count` steps, then make overloads dearer if they were common and cheaper if not."
function walk!(search::Search, count::Int, temperature::Float64)
    problem, prices, feasible = search.shop.problem, search.shop.prices, 0
    search.accepted_score = score(search, search.accepted, cost(search.accepted, problem))
    for _ in 1:count
        step!(search, temperature)
        feasible += !is_overloaded(search.plan, problem)
    end
    return scale_overload!(prices, feasible < FEASIBLE_SHARE * count ? 1.3 : 0.85)
end

function step!(search::Search, temperature::Float64)
    plan, shop, problem = search.plan, search.shop, search.shop.problem
    rebuild!(plan, shop)
    for r in eachindex(plan.changed)
        search.differs_from_best[r] |= plan.changed[r]
    end
    value = cost(plan, problem)
    is_record = record_if_best!(search, value)
    proposed = score(search, plan, value)
    if is_record || accepts(shop.rng, proposed - search.accepted_score, temperature)
        copy_plan!(search.accepted, plan, problem, plan.changed)
        search.accepted_score = proposed
    else
        copy_plan!(plan, search.accepted, problem, plan.changed)
    end
    fill!(plan.changed, false)
    return nothing
end

function rebuild!(plan::Plan, shop::Workshop)
    problem, rng = shop.problem, shop.rng
    seed = between(rng, 2, node_count(problem))
    is_min_max(problem) && uniform(rng) < CROSSOVER_RATE && cross_over!(plan, shop, seed)
    ruin!(plan, shop, seed)
    # The prices only approximate the cost, so the optimum may be a plan that they never lead to.
    is_careless = below(rng, node_count(problem)) == 0
    recreate!(plan, shop, is_careless ? CARELESS_BLINK : BLINK)
    is_careless || improve_locally!(plan, shop)
    return nothing
end

"What annealing compares: the price, and for a min-max objective its `value` as well."
function score(search::Search, plan::Plan, value::Float64)
    problem = search.shop.problem
    problem.has_windows && is_late(plan) && return Inf
    weight = is_min_max(problem) ? COST_WEIGHT : 0.0
    return price(search.shop.prices, problem, plan) + weight * value
end

"Keep the working plan if it is feasible and the cheapest yet. Less driving breaks a tie."
function record_if_best!(search::Search, value::Float64)
    plan, problem = search.plan, search.shop.problem
    value <= padded(search.best_cost) || return false
    (padded(value) < search.best_cost || padded(total_driving(plan)) < search.best_driving) ||
        return false
    (is_overloaded(plan, problem) || is_late(plan)) && return false
    copy_plan!(search.best, plan, problem, search.differs_from_best)
    fill!(search.differs_from_best, false)
    search.best_cost, search.best_driving = value, total_driving(plan)
    aim_below!(search.shop.prices, problem, plan)
    return true
end
