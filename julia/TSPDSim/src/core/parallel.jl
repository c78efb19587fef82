"""
    parallel_foreach(work, count, threads)

Call `work(index)` for each index in `1:count`, on at most `threads` threads. Indices are
handed out in order as threads fall free. An error is rethrown once all threads have ended.
"""
function parallel_foreach(work::F, count::Int, threads::Int) where {F}
    taken = Threads.Atomic{Int}(0)
    failure = Ref{Any}(nothing)
    drain() = drain!(work, taken, count, failure)
    helpers = Task[spawn(drain) for _ in 2:min(threads, count, Threads.nthreads())]
    drain()
    foreach(wait, helpers)
    failure[] === nothing || throw(failure[])
    return nothing
end

@noinline spawn(@nospecialize(task)) = Threads.@spawn task()

@noinline function drain!(work::F, taken::Threads.Atomic{Int}, count::Int, failure) where {F}
    try
        while (index = Threads.atomic_add!(taken, 1) + 1) <= count
            work(index)
        end
    catch error
        failure[] = error
        taken[] = count
    end
    return nothing
end
