# The scores, the reaction and the biases are those of Ropke and Pisinger.
const RECORD_SCORE, BETTER_SCORE, ACCEPTED_SCORE = 33.0, 9.0, 13.0
const REACTION = 0.1
const SEGMENT = 100 # iterations between updates of the weights
const SHAW_BIAS, WORST_BIAS = 6, 3
const MOST_REMOVED = 30

@enum Removal RANDOM_REMOVAL = 1 SHAW_REMOVAL WORST_REMOVAL
@enum Repair CHEAPEST_FIRST = 1 RANDOM_ORDER

"A wheel that picks operators in proportion to how well they have done."
struct Roulette
    weights::Vector{Float64}
    scores::Vector{Float64}
    uses::Vector{Int}
end

Roulette(operators::Int) = Roulette(ones(operators), zeros(operators), zeros(Int, operators))

function spin(wheel::Roulette, rng::Rng)
    left = uniform(rng) * sum(wheel.weights)
    for operator in eachindex(wheel.weights)
        (left -= wheel.weights[operator]) < 0 && return operator
    end
    return length(wheel.weights)
end

"Note what `operator` scored, and at the end of a segment move each weight towards its mean score."
function credit!(wheel::Roulette, operator::Int, score::Float64)
    wheel.scores[operator] += score
    wheel.uses[operator] += 1
    sum(wheel.uses) < SEGMENT && return nothing
    for each in eachindex(wheel.weights)
        wheel.uses[each] == 0 && continue
        mean_score = wheel.scores[each] / wheel.uses[each]
        wheel.weights[each] += REACTION * (mean_score - wheel.weights[each])
        wheel.scores[each], wheel.uses[each] = 0.0, 0
    end
    return nothing
end

"A tour whose operators for removal and repair are picked by roulette."
mutable struct AdaptiveSearch <: RuinAndRecreate
    travel::Travel
    rng::Rng
    trial::Vector{Int}
    accepted::Vector{Int}
    best::Vector{Int}
    trial_cost::Float64
    accepted_score::Float64
    best_cost::Float64
    removed::Vector{Int}
    wheels::NTuple{2, Roulette} # of the removals and of the repairs
    operators::NTuple{2, Int}   # in use
    is_record::Bool
end

"""
    alns_tour(travel, start, stop, rng)

Adaptive large neighbourhood search. An iteration removes some customers, inserts them again,
and accepts the outcome as simulated annealing does.
"""
function alns_tour(travel::Travel, start::Vector{Int}, stop::Stop, rng::Rng)
    cost = path_time(travel, start)
    tours, costs = (copy(start), copy(start), copy(start)), (cost, cost, cost)
    wheels = Roulette(length(instances(Removal))), Roulette(length(instances(Repair)))
    search = AdaptiveSearch(travel, rng, tours..., costs..., Int[], wheels, (1, 1), false)
    return anneal!(search, Geometric(cost / length(start), 1.0, 0.01), stop).best
end

Annealing.best_cost(search::AdaptiveSearch) = search.best_cost
Annealing.score(search::AdaptiveSearch) = search.trial_cost
Annealing.uses_limit(::AdaptiveSearch) = false

function Annealing.ruin!(search::AdaptiveSearch)
    search.operators = map(wheel -> spin(wheel, search.rng), search.wheels)
    tour, removal = copy!(search.trial, search.accepted), Removal(search.operators[1])
    return destroy!(tour, search.removed, search.travel, removal, search.rng)
end

"Operators that only bring the same tour back earn nothing, so that counts as giving up."
function Annealing.recreate!(search::AdaptiveSearch, ::Float64)
    repair!(search.trial, search.removed, search.travel, Repair(search.operators[2]), search.rng)
    search.trial_cost = path_time(search.travel, search.trial)
    return abs(search.trial_cost - search.accepted_score) > 1.0e-12 * search.trial_cost
end

function Annealing.record!(search::AdaptiveSearch)
    (search.is_record = search.trial_cost < search.best_cost) || return false
    search.best, search.best_cost = copy!(search.best, search.trial), search.trial_cost
    return true
end

function Annealing.keep!(search::AdaptiveSearch)
    search.accepted, search.trial = search.trial, search.accepted
    is_better = search.trial_cost < search.accepted_score
    earned = search.is_record ? RECORD_SCORE : is_better ? BETTER_SCORE : ACCEPTED_SCORE
    return credit!(search, earned)
end

Annealing.undo!(search::AdaptiveSearch) = credit!(search, 0.0)

function credit!(search::AdaptiveSearch, score::Float64)
    credit!(search.wheels[1], search.operators[1], score)
    return credit!(search.wheels[2], search.operators[2], score)
end

function destroy!(
    tour::Vector{Int},
    removed::Vector{Int},
    travel::Travel,
    removal::Removal,
    rng::Rng,
)
    customers = length(tour) - 2
    ranking = Tuple{Float64, Int}[]
    for _ in 1:between(rng, 1, clamp(div(2 * customers, 5), 2, MOST_REMOVED))
        if removal == RANDOM_REMOVAL || (removal == SHAW_REMOVAL && isempty(removed))
            position = inner_position(tour, rng)
        elseif removal == SHAW_REMOVAL
            related = removed[between(rng, 1, length(removed))]
            position = biased_pick!(p -> travel(related, tour[p]), ranking, tour, SHAW_BIAS, rng)
        else
            position = biased_pick!(ranking, tour, WORST_BIAS, rng) do p
                -detour(travel, tour[p - 1], tour[p], tour[p + 1])
            end
        end
        push!(removed, tour[position])
        deleteat!(tour, position)
    end
    return tour
end

"A customer's position: most likely one of those with the lowest `key`, the more so the more `bias`."
function biased_pick!(
    key::F,
    ranking::Vector{Tuple{Float64, Int}},
    tour::Vector{Int},
    bias::Int,
    rng::Rng,
) where {F}
    resize!(ranking, length(tour) - 2)
    for index in eachindex(ranking)
        ranking[index] = (key(index + 1), index + 1)
    end
    return partialsort!(ranking, 1 + floor(Int, uniform(rng)^bias * length(ranking)))[2]
end

function repair!(tour::Vector{Int}, removed::Vector{Int}, travel::Travel, repair::Repair, rng::Rng)
    shuffle!(rng, removed)
    while !isempty(removed)
        chosen, least, position = 1, Inf, 2
        for index in 1:(repair == CHEAPEST_FIRST ? length(removed) : 1)
            added, at = cheapest_insertion(travel, tour, removed[index])
            added < least && ((chosen, least, position) = (index, added, at))
        end
        insert!(tour, position, removed[chosen])
        deleteat!(removed, chosen)
    end
    return tour
end
