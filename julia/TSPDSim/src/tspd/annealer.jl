"A path from a problem's first node to its last, and the customers that loops serve instead."
mutable struct Candidate
    tour::Vector{Int}
    host::Vector{Int} # where each customer's loop starts, and 0 for those on the tour
    cost::Float64
end

"Simulated annealing over paths, each costed by its partition."
mutable struct Annealer <: Walk
    arena::Arena
    rng::Rng
    route::LabelledRoute
    move::Move
    host::Vector{Int}
    loop_time::Float64
    best::Candidate
    mean_cost::Float64 # over the latest round
end

function Annealer(arena::Arena, start::Candidate, rng::Rng)
    model = Recurrence(arena.problem; span = arena.span, at_start = arena.at_start)
    best = Candidate(Int[], Int[], Inf)
    annealer = Annealer(arena, rng, LabelledRoute(model, start.tour), Move(), Int[], 0.0, best, Inf)
    return jump_to!(annealer, start)
end

cost(annealer::Annealer) = cost(annealer.route) + annealer.loop_time

current(annealer::Annealer) = Candidate(
    tour_of(annealer.route),
    copy(annealer.host),
    cost(annealer),
)

function jump_to!(annealer::Annealer, candidate::Candidate)
    count_guests!(annealer.route.model, candidate.host, annealer.arena.depot)
    reset!(annealer.route, candidate.tour)
    annealer.host, annealer.loop_time = copy(candidate.host), 0.0
    for node in eachindex(candidate.host)
        annealer.loop_time += loop_time(annealer.route.model, candidate.host[node], node)
    end
    remember!(annealer)
    return annealer
end

function count_guests!(model::Recurrence, host::Vector{Int}, depot::Int)
    fill!(model.hosted, 0)
    depot == 0 || (model.hosted[depot] = 1)
    for node in host
        node == 0 || (model.hosted[node] += 1)
    end
    return nothing
end

"What a loop adds. It is charged the most that recharging before and after it can take."
function loop_time(model::Recurrence, host::Int, node::Int)
    host == 0 && return 0.0
    flight = model.drone(host, node) + model.drone(node, host)
    return operation_time(model.rules, 0.0, flight, false) + 2 * model.rules.recharge
end

function remember!(annealer::Annealer)
    best, route = annealer.best, annealer.route
    cost(annealer) < best.cost * (1 - 1.0e-12) || return nothing
    best.cost = cost(annealer)
    resize!(best.tour, route.size)
    for position in 1:route.size
        @inbounds best.tour[position] = node_at(route, position)
    end
    copyto!(resize!(best.host, length(annealer.host)), annealer.host)
    return nothing
end

const BATCH = 128 # moves between two looks at the clock

Annealing.batch_size(::Annealer) = BATCH
Annealing.best_cost(annealer::Annealer) = annealer.best.cost
Annealing.end_batch!(annealer::Annealer, ::Int) = annealer.mean_cost += cost(annealer)

@inline function Annealing.step!(annealer::Annealer, temperature::Float64)
    try_pair!(annealer, temperature) && remember!(annealer)
    return nothing
end

"Take one of `count` equal parts in a round, cooling along a straight line."
function take_part!(annealer::Annealer, round::Round, count::Int, stop::Stop)
    moves, unit, fall = cld(round.moves, count), annealer.arena.unit, round.cold - round.hot
    batches = cld(moves, BATCH)
    cooling = (_, steps) -> unit * (round.hot + fall * (div(steps, BATCH) + 1) / batches)
    annealer.mean_cost = 0.0
    anneal!(annealer, cooling, portion(stop, 1.0; iterations = moves))
    annealer.mean_cost /= max(batches, 1)
    return nothing
end

"How often a move is about loops: always for a looped node, and often for one that hosts loops."
@inline function loop_share(annealer::Annealer, node::Int)
    @inbounds annealer.host[node] != 0 && return 1.0
    return @inbounds annealer.route.model.hosted[node] > 0 ? 0.4 : 0.03
end

const EXPONENTIAL = [-log((k - 0.5) / 1024) for k in 1:1024] # quantiles, cheaper than a logarithm

"Try one move that brings a customer to one of its neighbours, and say whether it was made."
@inline function try_pair!(annealer::Annealer, temperature::Float64)
    rng, route = annealer.rng, annealer.route
    node, near = draw_pair(rng, annealer.arena.neighbours, route)
    1 < node < length(annealer.host) || return false
    @inbounds annealer.host[near] == 0 || (near = annealer.host[near])
    near == node && return false
    allowance = temperature * @inbounds EXPONENTIAL[between(rng, 1, length(EXPONENTIAL))]
    if route.model.rules.loops && uniform(rng) < loop_share(annealer, node)
        return try_loop!(annealer, node, near, allowance)
    end
    @inbounds here, there = route.position[node], route.position[near]
    return propose!(annealer.move, rng, route.size, here, there) && try_move!(annealer, allowance)
end

"Make the annealer's move if it costs no more than `allowance`."
@inline function try_move!(annealer::Annealer, allowance::Float64)
    route, move = annealer.route, annealer.move
    limit = cost(route) + allowance
    annealer.arena.reversible && estimate!(route, move, limit) > limit && return false
    return make_if!(route, move, limit)
end
