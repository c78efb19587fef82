const CHAINS, FAR_CHAINS = 32, 8 # in a step
const HOT, COLD = 0.35, 0.03     # in mean legs
const SOFTEST = 0.3              # of the longest route. Cooling takes the softness to one mean leg
const RENEWALS = 300             # of the multipliers, while cooling
const CYCLE_LENGTH = 2           # steps for each pair of nodes, after which cooling starts again
const STEPS_FOR_HOT = 2          # for each node
const TIDYING_SWEEPS = 12
const TOLERANCE = 1.0e-10

mutable struct BalancedSearch <: Walk
    chain::Chain
    mean_leg::Float64
    order::Vector{Int} # the customers, near ones together so that they share the cache
    cursor::Int
    phase::Float64 # of the cooling, from 0 to 1
    best::Vector{Vector{Int}}
    best_cost::Float64
end

"""
    balance_routes(travel, routes, stop, rng; threads=1) -> routes

Shorten the longest of the closed `routes`, which may be idle. An iteration tries 40 chains.
"""
function balance_routes(
    travel::Travel,
    routes::Vector{Vector{Int}},
    stop::Stop,
    rng::Rng;
    threads::Int = 1,
)
    near, wide = TSP.Candidates(travel, true), nearest_neighbours(travel, WIDE)
    searches = BalancedSearch[
        BalancedSearch(travel, routes, near, wide, fork(rng))
        for _ in 1:walk_count(stop, threads)
    ]
    n, cooling = node_count(travel), Geometric(searches[1].mean_leg, HOT, COLD)
    cooling.unit > 0 || return routes
    cycles = Cycles(cooling, CYCLE_LENGTH * n^2, STEPS_FOR_HOT * n)
    winner = anneal_together!(searches, cycles, stop)
    tidy!(winner, stop)
    return winner.best
end

function BalancedSearch(
    travel::Travel,
    routes::Vector{Vector{Int}},
    near::TSP.Candidates,
    wide::Matrix{Int},
    rng::Rng,
)
    circuits = Circuits(Times(travel), routes)
    chain = Chain(circuits, Balance(length(routes)), Exchange(), near, wide, rng, 0.0)
    order = Int[node for route in routes for node in route if node != DEPOT]
    between_customers = sum(route -> path_time(travel, route[2:(end - 1)]), routes)
    mean_leg = between_customers / length(order)
    return BalancedSearch(chain, mean_leg, order, 0, 0.0, map(copy, routes), longest(circuits))
end

Annealing.best_cost(search::BalancedSearch) = search.best_cost

function Annealing.step!(search::BalancedSearch, temperature::Float64)
    chain = search.chain
    phase = clamp(log(HOT * search.mean_leg / temperature) / log(HOT / COLD), 0.0, 1.0)
    softness = cooled(SOFTEST * search.best_cost, search.mean_leg, phase^2)
    adjust!(chain.balance, chain.circuits, softness, min(1.0, RENEWALS * abs(phase - search.phase)))
    search.phase = phase
    for _ in 1:CHAINS
        search.cursor = search.cursor == length(search.order) ? 1 : search.cursor + 1
        try_chain!(chain, search.order[search.cursor], temperature) && record!(search)
    end
    for _ in 1:FAR_CHAINS
        try_far_chain!(chain, temperature) && record!(search)
    end
    return nothing
end

"Remember the routes if the move that was just made has set a record."
function record!(search::BalancedSearch)
    circuits = search.chain.circuits
    search.chain.move.durations[1] < search.best_cost || return nothing
    cost = longest(circuits)
    cost < search.best_cost * (1 - TOLERANCE) || return nothing
    write_routes!(search.best, circuits)
    search.best_cost = cost
    return nothing
end

"The best routes were met while the others were still warm. Shorten those, keeping the longest."
function tidy!(search::BalancedSearch, stop::Stop)
    chain = search.chain
    cap!(chain.balance, longest(lay_out!(chain.circuits, search.best)))
    for _ in 1:TIDYING_SWEEPS
        cancelled(stop) && break
        for customer in search.order
            try_chain!(chain, customer, 0.0)
        end
    end
    write_routes!(search.best, chain.circuits)
    improved!(stop, longest(chain.circuits))
    return nothing
end
