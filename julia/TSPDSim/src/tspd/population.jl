# For small instances: several annealers cool side by side, and the worst give way to the best.

const FREE_SHARE = 0.2     # of the budget, before any annealer is judged
const REPLACED_SHARE = 0.1 # of the annealers, after each round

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
    replicas = Annealer[Annealer(section.arena, section.start, fork(rng)) for _ in 1:count]
    while true
        upcoming = next_round!(cooling)
        upcoming === nothing && break
        round = upcoming::Round
        round.last && foreach(replica -> jump_to!(replica, replica.best), replicas)
        parallel_foreach(count, threads) do index
            take_part!(replicas[index], round, count, cooling.stop)
        end
        round.progress > FREE_SHARE && !round.last && select!(replicas, rng)
        report!(watcher, round.progress)
        improved!(watcher, best_of(replicas).best.cost)
    end
    return Plan(problem, operations_of(section, best_of(replicas).best))
end

function replica_count(n::Int, stop::Stop, threads::Int)
    timed_threads = counts_iterations(stop) ? 1 : threads
    moves_to_settle = max(4 * n^2.5, 7000.0)
    each = expected_moves(stop, threads) / timed_threads / moves_to_settle
    return timed_threads * round(Int, clamp(each, 1, 64))
end

"Restart the worst annealers, each from the better of two drawn at random."
function select!(replicas::Vector{Annealer}, rng::Rng)
    count = length(replicas)
    for _ in 1:floor(Int, REPLACED_SHARE * count + uniform(rng))
        worst = replicas[argmax([replica.mean_cost for replica in replicas])]
        one, other = replicas[between(rng, 1, count)], replicas[between(rng, 1, count)]
        better = one.mean_cost < other.mean_cost ? one : other
        better === worst && continue
        jump_to!(worst, current(better))
        worst.mean_cost = better.mean_cost
    end
    return nothing
end
