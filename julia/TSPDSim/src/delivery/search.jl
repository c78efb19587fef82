const STEPS_PER_BATCH = 20
const REWIRE_RATE = 0.2
const REWIRE_TOLERANCE = 3.0 # in typical legs
const TARGET_RATIO = 0.98    # of the day that is to be shortened
const TIE = 1.0e-9           # the relative difference within which two days are equally long
const PATIENCE = 3           # reviews without a record, before sharing turns to the next truck

"The plan under change, and the best so far."
mutable struct DeliverySearch <: RuinAndRecreate
    sheet::Worksheet
    rng::Rng
    leg::Float64 # a typical drive between neighbours
    accepted_score::Float64
    is_intact::Bool # whether the last ruin left feasible routes
    best::Vector{TruckDay}
    best_missing::Int
    best_cost::Float64
    best_effort::Float64
    effort::Float64   # as of the last commit
    differs::Roster   # the routes that may differ from the best ones
    steps::Int        # since the last review
    stale::Int        # reviews since the last record
    is_pressing::Bool # whether a customer who stays unserved grows dearer
    is_sharing::Bool
    settled::Int # while sharing: how many of the longest days are left as they are
    ours::Vector{Float64}
    theirs::Vector{Float64}
end

function DeliverySearch(sheet::Worksheet, leg::Float64)
    trucks = length(sheet.routes)
    best = TruckDay[copy_duties!(TruckDay(sheet.problem), route) for route in sheet.routes]
    search = DeliverySearch(
        sheet,
        sheet.rng,
        leg,
        Inf,
        true,
        best,
        sheet.missing,
        cost_of(sheet.problem, best),
        total_effort(best),
        0.0,
        Roster(trucks),
        0,
        0,
        true,
        false,
        0,
        Float64[],
        Float64[],
    )
    review!(search)
    return search
end

function total_effort(routes::Vector{TruckDay})
    effort = 0.0
    for route in routes
        effort += route.effort
    end
    return effort
end

function cost_of(problem::DeliveryProblem, routes::Vector{TruckDay})
    problem.is_makespan || return total_effort(routes)
    done = problem.opens[DEPOT]
    for route in routes
        done = larger(done, route.done)
    end
    return done - problem.opens[DEPOT]
end

Annealing.best_cost(search::DeliverySearch) = search.best_missing == 0 ? search.best_cost : Inf
Annealing.batch_size(::DeliverySearch) = STEPS_PER_BATCH
Annealing.score(search::DeliverySearch) = search.sheet.price

function Annealing.ruin!(search::DeliverySearch)
    sheet, rng = search.sheet, search.rng
    unserved = sheet.unserved.members
    seed = pick(rng, !isempty(unserved) && below(rng, 4) == 0 ? unserved : sheet.movable)
    if !(uniform(rng) < REWIRE_RATE && rewire!(sheet, seed, REWIRE_TOLERANCE * search.leg))
        if sheet.drones > 0 && uniform(rng) < RADIAL_RATE
            take_around!(sheet, seed, between(rng, 1, MOST_AROUND))
        else
            take_strings!(sheet, seed)
        end
    end
    # Room that is made here may suit a customer from anywhere.
    isempty(unserved) || take_out!(sheet, pick(rng, unserved))
    search.is_intact = clear_out!(sheet)
    return nothing
end

function Annealing.recreate!(search::DeliverySearch, limit::Float64)
    return search.is_intact && put_back!(search.sheet, limit)
end

function Annealing.keep!(search::DeliverySearch)
    search.effort = working_effort(search)
    return commit!(search.sheet)
end

Annealing.undo!(search::DeliverySearch) = roll_back!(search.sheet, search.accepted_score)

function working_effort(search::DeliverySearch)
    sheet, effort = search.sheet, search.effort
    for r in sheet.touched.members
        effort += sheet.routes[r].effort - sheet.originals[r].effort
    end
    return effort
end

function Annealing.record!(search::DeliverySearch)
    sheet = search.sheet
    for r in sheet.touched.members
        enrol!(search.differs, r)
    end
    is_record(search) || return false
    for r in search.differs.members
        copy_duties!(search.best[r], sheet.routes[r])
    end
    clear!(search.differs)
    search.best_missing, search.best_effort = sheet.missing, working_effort(search)
    is_makespan = sheet.problem.is_makespan
    search.best_cost = is_makespan ? cost_of(sheet.problem, search.best) : search.best_effort
    search.stale = 0
    return true
end

"More customers served, then the longest day shorter, then the next, and at last less effort."
function is_record(search::DeliverySearch)
    sheet = search.sheet
    sheet.missing == search.best_missing || return sheet.missing < search.best_missing
    if sheet.problem.is_makespan
        ours, theirs = resize!(search.ours, 0), resize!(search.theirs, 0)
        start = sheet.problem.opens[DEPOT]
        for r in search.differs.members
            day = sheet.routes[r].done - start
            day * (1 - TIE) > search.best_cost && return false
            push!(ours, day)
            push!(theirs, search.best[r].done - start)
        end
        order = compare_days!(ours, theirs)
        order == 0 || return order < 0
    end
    return working_effort(search) < search.best_effort * (1 - TIE)
end

"Compare the longest of each, then the next longest: -1 if `ours` is shorter, 0 or 1. Empties them."
function compare_days!(ours::Vector{Float64}, theirs::Vector{Float64})
    while !isempty(ours)
        one, two = pop_longest!(ours), pop_longest!(theirs)
        abs(one - two) > TIE * two && return one < two ? -1 : 1
    end
    return 0
end

function pop_longest!(days::Vector{Float64})
    for index in 1:(length(days) - 1)
        days[index] > days[end] && ((days[index], days[end]) = (days[end], days[index]))
    end
    return pop!(days)
end

function Annealing.end_batch!(search::DeliverySearch, steps::Int)
    search.steps += steps
    # A review takes time for every customer, so it is rarer where there are more.
    search.steps >= 100 + div(node_count(search.sheet.problem), 5) && review!(search)
    return nothing
end

"Move the sections, the targets and the prices of absence."
function review!(search::DeliverySearch)
    sheet = search.sheet
    search.steps = 0
    search.stale += 1
    if search.is_sharing && search.stale > PATIENCE
        busy = length(sheet.routes) - length(sheet.idle)
        search.settled, search.stale = mod(search.settled + 1, max(busy, 1)), 0
        adopt!(search, search.best)
    end
    refocus!(sheet) && take_stock!(sheet)
    sheet.problem.is_makespan && aim!(search)
    search.is_pressing && press!(sheet)
    search.effort, search.accepted_score = total_effort(sheet.routes), reprice!(sheet).price
    return nothing
end

"Go on from `routes`."
function adopt!(search::DeliverySearch, routes::Vector{TruckDay})
    sheet = search.sheet
    for r in eachindex(routes)
        unpark!(sheet, copy_duties!(sheet.routes[r], routes[r]))
        enrol!(search.differs, r)
    end
    fill!(sheet.pinned, false)
    return take_stock!(sheet)
end

"Ask the trucks to finish a little before the last of the best plan, but for the settled ones."
function aim!(search::DeliverySearch)
    sheet, start = search.sheet, search.sheet.problem.opens[DEPOT]
    day = search.best_cost
    if search.settled > 0
        days = resize!(search.ours, 0)
        for route in search.best
            push!(days, route.done - start)
        end
        for _ in 0:search.settled
            day = pop_longest!(days)
        end
    end
    for r in eachindex(sheet.targets)
        done = search.best[r].done
        is_settled = done - start > day * (1 + TIE)
        sheet.targets[r] = is_settled ? done : start + TARGET_RATIO * day
    end
    sheet.curve = length(sheet.routes) > 1 && day > 0 ? OVERTIME_CURVE / day : 0.0
    return nothing
end

"Make those who are left out dearer, so that they change places with customers who fit more easily."
function press!(sheet::Worksheet)
    base = sheet.absence[DEPOT]
    for customer in sheet.unserved.members
        sheet.absence[customer] += 0.01 * (1.9 * base - sheet.absence[customer])
    end
    return nothing
end
