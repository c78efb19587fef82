"""
    parallel_foreach(work, count, threads)

Call `work(index)` for each index in `1:count`, on at most `threads` threads. Indices are
handed out in order as threads fall free. An error is rethrown once all threads have ended.
"""
function parallel_foreach(work::F, count::Int, threads::Int) where {F}
    taken = Threads.Atomic{Int}(0)
    failure = Ref{Any}(nothing)
    helpers = Task[]
    for _ in 2:min(threads, count, Threads.nthreads())
        push!(helpers, spawn(Ref{Any}(work), taken, count, failure))
    end
    drain!(work, taken, count, failure)
    foreach(wait, helpers)
    failure[] === nothing || throw(failure[])
    return nothing
end

# `work` is boxed, or each kind would have a task of its own type, which is compiled on the clock.
@noinline function spawn(work::Ref{Any}, taken::Threads.Atomic{Int}, count::Int, failure::Ref{Any})
    return Threads.@spawn drain!(work[], taken, count, failure)
end

"Compile the function that every helper starts in."
function compile_helpers()
    idle = spawn(Ref{Any}(identity), Threads.Atomic{Int}(0), 0, Ref{Any}(nothing))
    precompile(idle.code, ())
    return wait(idle)
end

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
