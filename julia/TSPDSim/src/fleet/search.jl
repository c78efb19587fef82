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
mutable struct FleetSearch <: RuinAndRecreate
    shop::Workshop
    rng::Rng
    plan::FleetPlan
    cost::Float64
    accepted::FleetPlan
    accepted_score::Float64
    best::FleetPlan
    best_cost::Float64 # Inf until a feasible plan is found
    best_driving::Float64
    differs_from_best::Vector{Bool}
    feasible_steps::Int # in this batch
end

function FleetSearch(shop::Workshop, plan::FleetPlan)
    problem, differs = shop.problem, fill(false, length(plan.routes))
    accepted, best = duplicate(plan, problem), duplicate(plan, problem)
    value = cost(plan, problem)
    search = FleetSearch(shop, shop.rng, plan, value, accepted, Inf, best, Inf, Inf, differs, 0)
    fill!(plan.changed, false)
    aim_below!(shop.prices, problem, plan)
    shop.prices.overload = (3 + shop.prices.overtime) * shop.prices.overload_unit
    Annealing.record!(search)
    return search
end

"""
    solve_fleet(problem, stop, rng; threads=1, start=[]) -> FleetSolution or nothing

Ruin and recreate with local search, under simulated annealing. An iteration rebuilds about ten
customers. A large min-max fleet without loads goes to `MinMax`. `start` holds closed routes to
improve. Under a time limit alone, each thread runs a search of its own. `nothing` means that no
plan within the capacity was found.
"""
function solve_fleet(
    problem::FleetProblem,
    stop::Stop,
    rng::Rng;
    threads::Int = 1,
    start::Vector{Vector{Int}} = Vector{Int}[],
)
    isempty(start) || check_routes(problem, start)
    return search_fleet(problem, check_budget(begun(stop)), rng, threads, start)
end

"""
    solve(problem::FleetProblem; stop, rng, threads=1, start=nothing) -> FleetSolution

`solve_fleet` with the keywords of the other problems. Finding no plan is an `InputError`.

```jldoctest
julia> problem = FleetProblem(Travel([0 1 2 -3; 0 0 0 0]), LongestRoute(); vehicles = 2);

julia> cost(problem, solve(problem; stop = Stop(iterations = 100)))
6.0
```
"""
function solve(
    problem::FleetProblem;
    stop::Stop = Stop(time_limit = 1),
    rng::Rng = Rng(0),
    threads::Int = 1,
    start::Union{FleetSolution, Nothing} = nothing,
)
    routes = start === nothing ? Vector{Int}[] : start.routes
    found = solve_fleet(problem, stop, rng; threads = threads, start = routes)
    @require(found !== nothing, "found no way to fit the demands into the vehicles")
    return found
end

function search_fleet(
    problem::FleetProblem,
    stop::Stop,
    rng::Rng,
    threads::Int,
    start::Vector{Vector{Int}},
)
    near = nearest_neighbours(problem.travel, NEIGHBOURS)
    suits_chains(problem, near) && return solve_by_chains(problem, stop, rng, threads, start)
    count = walk_count(stop, threads)
    shops = Workshop[Workshop(problem, near, fork(rng)) for _ in 1:count]
    searches = Vector{FleetSearch}(undef, count)
    parallel_foreach(count, count) do index
        shop = shops[index]
        plan = isempty(start) ? first_plan(shop, stop) : FleetPlan(problem, start)
        searches[index] = FleetSearch(shop, plan)
    end
    n, cooling = node_count(problem), Geometric(temperature_unit(shops[1]), HOT, COLD)
    cycles = Cycles(cooling, CYCLE_LENGTH * n^2, STEPS_FOR_HOT * n)
    winner = n == 1 ? searches[1] : anneal_together!(searches, cycles, stop)
    improved!(stop, winner.best_cost)
    return winner.best_cost < Inf ? FleetSolution(winner.best, problem) : nothing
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

Annealing.best_cost(search::FleetSearch) = search.best_cost
Annealing.batch_size(::FleetSearch) = STEPS_PER_CHECK
Annealing.uses_limit(::FleetSearch) = false
Annealing.score(search::FleetSearch) = score(search, search.plan, search.cost)

function Annealing.begin_batch!(search::FleetSearch)
    search.feasible_steps = 0
    search.accepted_score = score(search, search.plan, cost(search.plan, search.shop.problem))
    return nothing
end

"Make overloads dearer if they were common, and cheaper if not."
function Annealing.end_batch!(search::FleetSearch, steps::Int)
    factor = search.feasible_steps < FEASIBLE_SHARE * steps ? 1.3 : 0.85
    return scale_overload!(search.shop.prices, factor)
end

function Annealing.ruin!(search::FleetSearch)
    plan, shop, rng = search.plan, search.shop, search.rng
    seed = between(rng, 2, node_count(shop.problem))
    is_min_max(shop.problem) && uniform(rng) < CROSSOVER_RATE && cross_over!(plan, shop, seed)
    return ruin!(plan, shop, seed)
end

function Annealing.recreate!(search::FleetSearch, ::Float64)
    plan, shop = search.plan, search.shop
    # The prices only approximate the cost, so the optimum may be a plan that they never lead to.
    is_careless = below(search.rng, node_count(shop.problem)) == 0
    recreate!(plan, shop, is_careless ? CARELESS_BLINK : BLINK)
    is_careless || improve_locally!(plan, shop)
    for r in eachindex(plan.changed)
        search.differs_from_best[r] |= plan.changed[r]
    end
    search.cost = cost(plan, shop.problem)
    return true
end

Annealing.keep!(search::FleetSearch) = end_step!(search, search.accepted, search.plan)
Annealing.undo!(search::FleetSearch) = end_step!(search, search.plan, search.accepted)

function end_step!(search::FleetSearch, to::FleetPlan, from::FleetPlan)
    plan, problem = search.plan, search.shop.problem
    copy_plan!(to, from, problem, plan.changed)
    fill!(plan.changed, false)
    search.feasible_steps += !is_overloaded(plan, problem)
    return nothing
end

"What annealing compares: the price, and for a min-max objective its `value` as well."
function score(search::FleetSearch, plan::FleetPlan, value::Float64)
    problem = search.shop.problem
    problem.has_windows && is_late(plan) && return Inf
    weight = is_min_max(problem) ? COST_WEIGHT : 0.0
    return price(search.shop.prices, problem, plan) + weight * value
end

"Keep the working plan if it is feasible and the cheapest yet. Less driving breaks a tie."
function Annealing.record!(search::FleetSearch)
    plan, problem, value = search.plan, search.shop.problem, search.cost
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
