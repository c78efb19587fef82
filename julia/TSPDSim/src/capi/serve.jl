const SUCCESS, BAD_INPUT, FAILURE = 0:2

# Python reads a reply after `serve` has returned, so it lives here until the next request.
const REPLY = Ref{Any}(nothing)
const REPLY_TAPE = Int64[]

"""
Answer a request, which is a list of a function's name, its arguments, and the handles that
Python has dropped. The reply is a status and a value or a message. No exception escapes.
"""
function serve(request::Ptr{Int64})::Ptr{Int64}
    was_lent = IS_LOOP_LENT[]
    was_lent && ccall(:jl_exit_threaded_region, Cvoid, ()) # or `@threads :static` is refused
    try
        parts = decode!(Reader(request))::Vector{Any}
        for handle in parts[3]::Vector{Any}
            delete!(HANDLES, handle::Int64)
        end
        name, arguments = parts[1]::String, parts[2]::Vector{Any}
        return reply(SUCCESS, Base.invokelatest(entry(name), arguments...))
    catch error
        message = Base.invokelatest(sprint, showerror, error)
        return reply(error isa InputError ? BAD_INPUT : FAILURE, message)
    finally
        was_lent && lend_event_loop()
    end
end

const IS_LOOP_LENT = Ref(false)

"""
Let any thread run the event loop between requests. Otherwise only this one does, and while it
waits in Python, another that prints or sleeps through juliacall would wait for ever.
"""
function lend_event_loop()
    IS_LOOP_LENT[] = true
    return ccall(:jl_enter_threaded_region, Cvoid, ())
end

function reply(status::Int64, @nospecialize(value))
    REPLY[] = value
    empty!(REPLY_TAPE)
    push!(REPLY_TAPE, status)
    encode!(REPLY_TAPE, value)
    return pointer(REPLY_TAPE)
end

"""
Write two functions' addresses at `address`: `serve`'s, and that of the one with which a thread
tells the collector not to wait for it. From 1.9, `serve` takes that back for as long as it runs.
They are made on request, since an address made while precompiling is null.
"""
function tell_addresses(address::Int64)
    slots = Ptr{Ptr{Cvoid}}(address)
    unsafe_store!(slots, @cfunction(serve, Ptr{Int64}, (Ptr{Int64},)), 1)
    unsafe_store!(slots, @static(VERSION >= v"1.9" ? cglobal(:jl_gc_safe_enter) : C_NULL), 2)
    return nothing
end

runtime() = (version = string(VERSION), threads = Threads.nthreads(), folder = Sys.BINDIR)

"Return the arguments, so that the wire can be checked from the other end."
echo(arguments...) = arguments
