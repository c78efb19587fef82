const NEIGHBOURS = 48
const HOT = 1.0 # in prices of a typical leg
const COLD = 0.03
const TRUCKS_HEAT = 3.0    # times as hot for the cost of trucks alone, which are quick to repair
const FLIGHTS_CHILL = 0.25 # times as cold for the cost with drones, whose legs are cheap
const CYCLE_LENGTH = 30    # steps for each pair of nodes, after which cooling starts again
const STEPS_FOR_HOT = 100  # for each node
const ROUNDS = 20
const PRESSING_ROUNDS = 10
const SHARING_ROUNDS = 2
const TRUCKS_ALONE_SHARE = 0.12 # of the budget

"""
    solve(problem::DeliveryProblem; stop, rng, threads=1, start=nothing) -> DeliveryPlan

Serve as many customers as possible, and then at the least cost. An iteration takes a few
customers out and puts them back. `start` is a `DeliveryPlan` to improve.
"""
function solve(
    problem::DeliveryProblem;
    stop::Stop = Stop(time_limit = 1),
    rng::Rng = Rng(0),
    threads::Int = 1,
    start::Union{Nothing, DeliveryPlan} = nothing,
)
    trucks = start === nothing ? Vector{Step}[] : start.trucks
    return plan_day(problem, check_budget(begun(stop)), rng, threads, trucks)[1]
end

"""
The best plan found, and the best without drones. The search for the first starts from the second,
unless `start` has a truck.
"""
function plan_day(
    problem::DeliveryProblem,
    stop::Stop,
    rng::Rng,
    threads::Int,
    start::Vector{Vector{Step}},
)
    near, drones = nearest_neighbours(problem.truck, NEIGHBOURS), problem.drones.count
    has_flights = drones > 0 && any(customer -> can_fly(problem, customer), customers(problem))
    if !has_flights
        plan = improve(problem, near, 0, start, stop, rng, threads)
        return plan, plan
    end
    share = TRUCKS_ALONE_SHARE
    steps = counts_iterations(stop) ? ceil(Int, share * stop.iterations) : stop.iterations
    first_stage = portion(stop, share; iterations = steps)
    alone = improve(problem, near, 0, Vector{Step}[], first_stage, rng, threads, stop)
    plan = improve(problem, near, drones, isempty(start) ? alone.trucks : start, stop, rng, threads)
    return (is_better(alone, plan) ? alone : plan), alone
end

function is_better(one::DeliveryPlan, two::DeliveryPlan)
    return (length(one.unserved), one.cost * (1 + TIE)) < (length(two.unserved), two.cost)
end

"If `stop` is only the first stage of a budget, then `whole` is that, and is told how far it is."
function improve(
    problem::DeliveryProblem,
    near::Matrix{Int},
    drones::Int,
    start::Vector{Vector{Step}},
    stop::Stop,
    rng::Rng,
    threads::Int,
    whole::Stop = stop,
)
    n, leg = node_count(problem), typical_leg(problem, near)
    n == 1 && return DeliveryPlan(Vector{Step}[], Int[], 0.0)
    count = walk_count(stop, threads)
    sheets = Worksheet[Worksheet(problem, near, fork(rng), drones) for _ in 1:count]
    searches = Vector{DeliverySearch}(undef, count)
    parallel_foreach(count, count) do index
        searches[index] = DeliverySearch(first_plan!(sheets[index], start, stop), leg)
    end
    cycles = Cycles(cooling_for(problem, drones, leg), CYCLE_LENGTH * n^2, STEPS_FOR_HOT * n)
    shares = problem.is_makespan && problem.trucks > 1
    stages, round = Stages(cycles, shares ? 1 - SHARING_ROUNDS / ROUNDS : 1.0), Ref(1)
    anneal_together!(searches, stages, stop; rounds = ROUNDS) do _
        whole === stop || report!(whole, TRUCKS_ALONE_SHARE * round[] / ROUNDS)
        improved!(whole, Annealing.best_cost(leader(searches)))
        begin_round!(searches, round[] += 1, shares)
    end
    winner = leader(searches)
    plan = DeliveryPlan(adopt!(winner, winner.best))
    improved!(stop, plan.cost)
    return plan
end

function cooling_for(problem::DeliveryProblem, drones::Int, leg::Float64)
    problem.is_makespan && return Geometric(leg, HOT, COLD)
    unit = leg * max(problem.rates.driving, problem.rates.flying)
    drones == 0 && return Geometric(TRUCKS_HEAT * unit, HOT, COLD)
    return Geometric(unit, HOT, FLIGHTS_CHILL * COLD)
end

"Cooling in `cycles` for a `share` of the budget, and then cold."
struct Stages
    cycles::Cycles
    share::Float64
end

function (stages::Stages)(done::Float64, steps::Int)
    cooling = stages.cycles.cooling
    return done < stages.share ? stages.cycles(done / stages.share, steps) : cooling(1.0, steps)
end

Annealing.unshared(stages::Stages) = Stages(Annealing.unshared(stages.cycles), stages.share)

function begin_round!(searches::Vector{DeliverySearch}, round::Int, shares::Bool)
    for search in searches
        sheet = search.sheet
        if round == PRESSING_ROUNDS + 1
            search.is_pressing = false
            fill!(sheet.absence, sheet.absence[DEPOT])
        elseif shares && round == ROUNDS - SHARING_ROUNDS + 1
            search.is_sharing, search.stale = true, PATIENCE
        else
            continue
        end
        review!(search)
    end
    return nothing
end

function leader(searches::Vector{DeliverySearch})
    best = searches[1]
    for search in searches
        standing(search) < standing(best) && (best = search)
    end
    return best
end

standing(search::DeliverySearch) = (search.best_missing, search.best_cost)

"The mean drive to one of a customer's nearest few."
function typical_leg(problem::DeliveryProblem, near::Matrix{Int})
    total, legs = 0.0, 0
    for customer in customers(problem), rank in 1:min(size(near, 1), 5)
        leg = problem.drive(near[rank, customer], customer)
        0 < leg < Inf && ((total, legs) = (total + leg, legs + 1))
    end
    return legs > 0 ? total / legs : 1.0
end

"Begin with `start`, or with a short tour if that suits the day, and insert everybody else."
function first_plan!(sheet::Worksheet, start::Vector{Vector{Step}}, stop::Stop)
    problem = sheet.problem
    if !isempty(start)
        lay_out!(sheet, start)
    elseif !problem.has_waits && (problem.is_makespan || problem.trucks == 1)
        share_out!(sheet, search_tour(problem.truck, portion(stop, 0.5), sheet.rng))
    end
    for route in sheet.routes
        make_feasible!(sheet, route)
    end
    take_stock!(sheet)
    waiting = shuffle!(sheet.rng, copy(sheet.unserved.members))
    taste = Taste(
        0.0,
        0.0,
        DRONE_TASTE * problem.rates.driving,
        0.0,
        typemax(Int),
        typemax(Int),
        false,
    )
    for customer in waiting
        if problem.is_makespan
            fill!(sheet.targets, problem.opens[DEPOT] + cost_of(problem, sheet.routes))
        end
        take_out!(sheet, customer)
        place!(sheet, customer, taste, true) || leave_out!(sheet, customer)
        commit!(sheet)
    end
    return sheet
end

"Cut a closed `tour` into a stretch for each truck, all about equally long."
function share_out!(sheet::Worksheet, tour::Vector{Int})
    problem, trucks = sheet.problem, length(sheet.routes)
    ends = zeros(length(tour) - 1)
    for index in 3:length(ends)
        leg = problem.drive(tour[index - 1], tour[index])
        ends[index] = ends[index - 1] + problem.service[tour[index]] + (leg < Inf ? leg : 0.0)
    end
    for index in 2:length(ends)
        share = ends[end] > 0 ? ends[index] / ends[end] : 0.0
        route = sheet.routes[min(trucks, 1 + floor(Int, trucks * share))]
        insert_duty!(route, route.count - 1, serving(problem, tour[index]))
    end
    return nothing
end
