"""
A solution under annealing. A subtype adds methods to these functions of `Annealing`:
- `step!(walk, temperature)`: try one change, and remember the best solution;
- `best_cost(walk)`: the cost of that solution, or `Inf` while there is none;
- optionally `batch_size(walk)`: the steps at one temperature, which should last under a millisecond;
- optionally `begin_batch!(walk)` and `end_batch!(walk, steps)`, to adjust penalties for instance.
"""
abstract type Walk end

function step! end
function best_cost end
batch_size(::Walk) = 1
begin_batch!(::Walk) = nothing
end_batch!(::Walk, ::Int) = nothing

"""
    anneal!(walk, cooling, stop) -> walk

Take steps at the temperatures `cooling(done, steps)` until `stop` is spent. A step is an iteration.
"""
function anneal!(walk::Walk, cooling::C, stop::Stop) where {C}
    anneal_until!(walk, cooling, stop, 0, 1.0)
    return walk
end

"Go on after `steps` steps until `share` of the budget is spent, and return the steps in all."
function anneal_until!(walk::Walk, cooling::C, stop::Stop, steps::Int, share::Float64) where {C}
    improved!(stop, best_cost(walk))
    while (done = progress(stop, steps)) < share
        report!(stop, done)
        count = min(batch_size(walk), stop.iterations - steps)
        take_batch!(walk, count, cooling(done, steps))
        improved!(stop, best_cost(walk))
        steps += count
    end
    return steps
end

function take_batch!(walk::Walk, count::Int, temperature::Float64)
    begin_batch!(walk)
    for _ in 1:count
        step!(walk, temperature)
    end
    end_batch!(walk, count)
    return nothing
end

"A walk for each thread, or just one if an iteration limit asks for a result that repeats anywhere."
function walk_count(stop::Stop, threads::Int)
    return counts_iterations(stop) ? 1 : clamp(threads, 1, Threads.nthreads())
end

"""
    anneal_together!([meet!,] walks, cooling, stop; rounds=1) -> the best walk

Anneal `walk_count` walks, each on a thread and with the whole budget. The budget is cut into equal
`rounds`. Between two, all wait while `meet!(walks)` lets them exchange solutions.
"""
function anneal_together!(
    meet!::F,
    walks::Vector{<:Walk},
    cooling::C,
    stop::Stop;
    rounds::Int = 1,
) where {F, C}
    count = length(walks)
    steps, coolings = zeros(Int, count), C[unshared(cooling) for _ in 1:count]
    stops = Stop[index == 1 ? stop : muted(stop) for index in 1:count]
    for round in 1:rounds
        round > 1 && meet!(walks)
        parallel_foreach(count, count) do at
            steps[at] = anneal_until!(walks[at], coolings[at], stops[at], steps[at], round / rounds)
        end
        improved!(stop, best_cost(best_of(walks)))
        out_of_time(stop) && break
    end
    return best_of(walks)
end

function anneal_together!(walks::Vector{<:Walk}, cooling::C, stop::Stop) where {C}
    return anneal_together!(identity, walks, cooling, stop)
end

"The first of the walks that have found the lowest cost."
function best_of(walks::Vector{<:Walk})
    best = walks[1]
    for walk in walks
        best_cost(walk) < best_cost(best) && (best = walk)
    end
    return best
end
