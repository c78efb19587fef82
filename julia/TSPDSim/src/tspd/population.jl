# For small instances: several annealers cool side by side, and the worst give way to the best.

function anneal_population(
    problem::DroneProblem,
    start::Plan,
    cooling::Cooling,
    rng::Rng,
    threads::Int,
    watcher::Stop,
)
    section = Section(problem, start.operations)
    count = replica_count(node_count(problem), cooling.stop, threads)
    replicas = Annealer[Annealer(section.landscape, section.start, fork(rng)) for _ in 1:count]
    unit = unit_cost(section)
    while true
        round = next_round!(cooling)
        round === nothing && break
        round.last && foreach(replica -> jump_to!(replica, replica.best), replicas)
        run_round!(replicas, round, unit, cooling.stop, threads)
        round.last || select!(replicas, round, unit, rng)
        report!(watcher, round.progress)
        improved!(watcher, best_of(replicas).cost)
    end
    return Plan(problem, operations_of(section, best_of(replicas)))
end

function replica_count(n::Int, stop::Stop, threads::Int)
    TUNE.replicas > 0 && return TUNE.replicas
    timed_threads = stop.iterations == typemax(Int) ? threads : 1
    each = expected_moves(stop, threads) / timed_threads / (40 * n^2)
    return timed_threads * round(Int, clamp(each, 1, 64))
end

function run_round!(
    replicas::Vector{Annealer},
    round::Round,
    unit::Float64,
    stop::Stop,
    threads::Int,
)
    moves = cld(round.moves, length(replicas))
    parallel_foreach(length(replicas), threads) do index
        anneal!(replicas[index], moves, unit * round.hot, unit * round.cold, stop)
    end
    return nothing
end

function select!(replicas::Vector{Annealer}, round::Round, unit::Float64, rng::Rng)
    (length(replicas) > 1 && TUNE.a > 0 && round.progress > TUNE.b) || return nothing
    for _ in 1:floor(Int, TUNE.a * length(replicas) + uniform(rng))
        costs = [replica.mean_cost for replica in replicas]
        worst = replicas[argmax(costs)]
        one, other = rand_pair(rng, replicas)
        better = one.mean_cost < other.mean_cost ? one : other
        better === worst && continue
        jump_to!(worst, current(better))
        worst.mean_cost = better.mean_cost
    end
    return nothing
end
rand_pair(rng, r) = (r[between(rng, 1, length(r))], r[between(rng, 1, length(r))])

function best_of(replicas::Vector{Annealer})
    best = replicas[1].best
    for replica in replicas
        replica.best.cost < best.cost && (best = replica.best)
    end
    return best
end
