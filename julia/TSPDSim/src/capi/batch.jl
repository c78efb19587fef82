"What one instance's solve may use."
struct Job
    stop::Stop
    rng::Rng
    threads::Int
end

"""
Call the solver `name` on each instance, spread over the threads. All get the same
seed, so its result depends on neither its place in the set nor the number of threads.
After a cancellation, instances that have not begun give `nothing`, except for the first.
"""
function run_batch(name::String, instances::Vector{Any}, options::Fields, budget::Fields)
    solver = Ref{Any}(entry(name)) # boxed, so that one compiled loop serves every solver
    compile(solver[])
    threads = min(integer(budget, "threads"), Threads.nthreads())
    threads_each = max(1, div(threads, length(instances)))
    outcomes = Vector{Any}(undef, length(instances))
    fill!(outcomes, nothing)
    parallel_foreach(length(instances), threads) do index
        is_alone = threads == 1 || length(instances) == 1
        is_alone && (budget["time_limits"]::Vector{Float64})[index] <= 1 && collect_early()
        stop = stop_for(budget, index)
        index > 1 && cancelled(stop) && return nothing
        job = Job(stop, Rng(integer(budget, "seed")), threads_each)
        outcomes[index] = outcome(solver[](instances[index], options, job), stop)
        return nothing
    end
    return outcomes
end

const GARBAGE_ALLOWED = 10_000_000 # bytes; Julia collects by itself after about twice as many
const COLLECTED_AT = Ref(0)

"Collect before a short search's clock starts. A pause can last 0.15 s, which may be all of its time."
function collect_early()
    allocated = Base.gc_total_bytes(Base.gc_num())
    allocated - COLLECTED_AT[] > GARBAGE_ALLOWED || return nothing
    GC.gc(false)
    COLLECTED_AT[] = allocated
    return nothing
end

function stop_for(budget::Fields, index::Int)
    status = budget["status"]::Matrix{Float64}
    return Stop(
        Basics.clock() - (budget["spent"]::Vector{Float64})[index],
        (budget["time_limits"]::Vector{Float64})[index],
        integer(budget, "iterations"),
        budget["cancel"]::Vector{Int64},
        unsafe_wrap(Array, pointer(status, 2 * index - 1), 2),
        Float64[],
    )
end

function outcome(@nospecialize(value), stop::Stop)
    report!(stop, 1.0)
    return Any[value, elapsed(stop), stop.history, cancelled(stop)]
end
