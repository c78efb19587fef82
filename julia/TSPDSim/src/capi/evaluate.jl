# Runs the user's own code in `Main`, for `tspdkit.julia`.

const CELL_NAME = "cell"

"Output that goes unbuffered to a file that Python follows. After Ctrl-C, writing to it throws."
struct CellOutput <: IO
    file::Base.Filesystem.File
    cancel::Vector{Int64}
end

function CellOutput(path::String, cancel::Vector{Int64})
    return CellOutput(Base.Filesystem.open(path, Base.Filesystem.JL_O_WRONLY), cancel)
end

function Base.unsafe_write(output::CellOutput, bytes::Ptr{UInt8}, count::UInt)
    output.cancel[1] == 0 || throw(InterruptException())
    return unsafe_write(output.file, bytes, count)
end

Base.isopen(output::CellOutput) = isopen(output.file)
Base.write(output::CellOutput, byte::UInt8) = write(output, UInt8[byte])

"""
Assign `variables` in `Main` and run `code` there. `cell` has the files for the output, the
`cancel` flag, and whether to `show` the last value or to return it.
"""
function evaluate_code(code::String, variables::Fields, cell::Fields)
    cancel = cell["cancel"]::Vector{Int64}
    out, err = CellOutput(cell["out"]::String, cancel), CellOutput(cell["err"]::String, cancel)
    usual = (stdout, stderr)
    cancel[1] = 0
    try
        evaluate_enter(out, err, cancel)
        value = Base.CoreLogging.with_logger(Base.CoreLogging.SimpleLogger(err)) do
            return evaluate_statements(code, variables, cancel)
        end
        flag(cell, "show") || return (Base.invokelatest(evaluate_export, value), nothing)
        value === nothing || Base.invokelatest(evaluate_show, out, value)
        return (nothing, nothing)
    catch error
        return (nothing, Base.invokelatest(evaluate_explain, error, catch_backtrace()))
    finally
        evaluate_leave(usual...)
        close(out.file)
        close(err.file)
    end
end

function evaluate_enter(out::CellOutput, err::CellOutput, cancel::Vector{Int64})
    pushdisplay(TextDisplay(out))
    Basics.DEFAULT_CANCEL[] = cancel
    return evaluate_rebind(out, err)
end

function evaluate_leave(@nospecialize(out), @nospecialize(err))
    popdisplay()
    Basics.DEFAULT_CANCEL[] = nothing
    return evaluate_rebind(out, err)
end

# `redirect_stdout` would also take over the descriptors that Python and its kernel write to.
function evaluate_rebind(@nospecialize(out), @nospecialize(err))
    Core.eval(Base, Expr(:(=), :stdout, out))
    Core.eval(Base, Expr(:(=), :stderr, err))
    return nothing
end

function evaluate_statements(code::String, variables::Fields, cancel::Vector{Int64})
    Core.eval(Main, :(using TSPDSim))
    for (name, value) in variables
        Core.eval(Main, Expr(:(=), Symbol(name), QuoteNode(evaluate_import(value))))
    end
    return include_string(Main, code, CELL_NAME) do statement
        cancel[1] == 0 || throw(InterruptException())
        return evaluate_softly(statement)
    end
end

"As at Julia's own prompt, a top-level loop assigns to the global variables that exist."
function evaluate_softly(@nospecialize(statement))
    statement isa Expr || return statement
    statement.head === :toplevel && return Expr(:toplevel, map(evaluate_softly, statement.args)...)
    statement.head in (:for, :while, :try, :if, :block, :macrocall) || return statement
    return Expr(:block, Expr(:softscope, true), statement)
end

function evaluate_show(out::CellOutput, @nospecialize(value))
    show(IOContext(out, :limit => true, :module => Main), MIME"text/plain"(), value)
    return println(out)
end

"The error's message, and the calls that led to it from the user's code."
function evaluate_explain(@nospecialize(error), trace)
    frames = evaluate_frames(trace)
    outermost = something(findlast(frame -> frame.file === Symbol(CELL_NAME), frames), 0)
    lines = String[sprint(showerror, error isa LoadError ? error.error : error)]
    for frame in frames[1:min(outermost, 12)]
        push!(lines, "  in $(frame.func) at $(basename(String(frame.file))):$(frame.line)")
    end
    outermost == 0 && error isa LoadError && push!(lines, "  at $(error.file):$(error.line)")
    return join(lines, '\n')
end

"The innermost calls, up to this file's. Beyond lie Python's, which LLVM complains about."
function evaluate_frames(trace)
    frames = StackTraces.StackFrame[]
    for index in 1:min(length(trace), 200), frame in stacktrace(trace[index:index])
        String(frame.file) == @__FILE__() && return frames
        push!(frames, frame)
    end
    return frames
end

"A value that Julia may keep: arrays are copied, and lists get their narrowest element type."
function evaluate_import(@nospecialize(value))
    value isa Vector{Any} && return isempty(value) ? Any[] : map(evaluate_import, value)
    value isa Fields && return Fields(key => evaluate_import(item) for (key, item) in value)
    value isa Array && element_code(value) >= 0 && return copy(value)
    return value
end

"The nearest value that the wire carries. What has none is left to become a handle."
function evaluate_export(@nospecialize(value))
    value isa Bool && return value
    value isa Integer && return typemin(Int64) <= value <= typemax(Int64) ? Int64(value) : value
    value isa Real && return Float64(value)
    value isa Union{AbstractString, Symbol, AbstractChar} && return String(string(value))
    value isa AbstractArray && return evaluate_export_array(value)
    value isa Tuple && return Any[evaluate_export(item) for item in value]
    if value isa NamedTuple || value isa AbstractDict{<:Union{AbstractString, Symbol}}
        return Fields(string(key) => evaluate_export(item) for (key, item) in pairs(value))
    end
    return value
end

function evaluate_export_array(@nospecialize(array))
    element = eltype(array)
    element in ELEMENT_TYPES && return Array{element}(array)
    element <: Integer && return Array{Int64}(array)
    element <: Real && return Array{Float64}(array)
    ndims(array) == 1 && return Any[evaluate_export(item) for item in array]
    ndims(array) == 0 && return evaluate_export(array[])
    return Any[evaluate_export(row) for row in eachslice(array; dims = 1)]
end
