# Compiling ahead of time. Inference is cached with the package on every Julia release, and native
# code too from 1.9. What remains is compiled before the first instance's clock starts.

"For each method, what to compile before it, with callees before their callers."
const SIGNATURES = Dict{String, Vector{Any}}()

function compile(name::String)
    for signature in pop!(SIGNATURES, name, Any[])
        precompile(signature)
    end
    return precompile(getfield(CAPI, Symbol(name)), (Fields, Fields, Job))
end

function record_signatures(name::Symbol)
    entry = isdefined(CAPI, name) ? getfield(CAPI, name) : nothing
    entry isa Function || return nothing
    signature = Tuple{typeof(entry), Fields, Fields, Job}
    for method in methods(entry)
        method.sig == signature || continue
        precompile(signature)
        SIGNATURES[String(name)] = uncached_callees(method, signature)
    end
    return nothing
end

"""
Before 1.8, a package's cache loses its specialisations of Base functions. They would be compiled at
their first call, on the clock, and be called with boxed arguments ever after.
"""
function uncached_callees(method::Method, signature::Type)
    found = Any[]
    VERSION < v"1.8" || return found
    root = Core.Compiler.specialize_method(method, signature, Core.svec())
    return collect_callees!(found, Base.IdSet{Any}(), root)
end

function collect_callees!(found::Vector{Any}, seen::Base.IdSet{Any}, caller::Core.MethodInstance)
    (caller in seen || !isdefined(caller, :cache)) && return found
    push!(seen, caller)
    cache = caller.cache
    # Code that only throws can wait until it does.
    (cache.rettype === Union{} || cache.inferred === nothing) && return found
    code = cache.inferred
    if !(code isa Core.CodeInfo)
        code = ccall(:jl_uncompress_ir, Any, (Any, Ptr{Cvoid}, Any), caller.def, C_NULL, code)
    end
    for statement in code.code
        Meta.isexpr(statement, :invoke) && collect_callees!(found, seen, statement.args[1])
    end
    is_ours = Base.moduleroot(caller.def.module) === Base.moduleroot(CAPI)
    return is_ours ? found : push!(found, caller.specTypes)
end

precompile(serve, (Ptr{Int64},))
precompile(run_batch, (String, Vector{Any}, Fields, Fields))
# Someone who is editing the package would rather not wait for this after every change.
get(ENV, "TSPDSIM_PRECOMPILE", "") == "no" || foreach(record_signatures, names(CAPI; all = true))
