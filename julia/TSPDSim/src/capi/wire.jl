# Values travel as a tape of 64-bit words: a tag, then what the tag needs. Arrays and text stay
# where they are and travel as addresses. `tspdkit/engine/wire.py` is the other end.

const NOTHING, BOOLEAN, INTEGER, FLOAT, TEXT, ARRAY, LIST, FIELDS, HANDLE = 0:8
const ELEMENT_TYPES = Any[Float64, Float32, Int64, Int32, UInt8, Bool]

const Fields = Dict{String, Any}

"Objects that Python holds by number, such as simulators."
const HANDLES = Dict{Int64, Any}()
const LAST_HANDLE = Ref{Int64}(0)

mutable struct Reader
    cursor::Ptr{Int64}
end

function take_word!(reader::Reader)
    word = unsafe_load(reader.cursor)
    reader.cursor += sizeof(Int64)
    return word
end

function decode!(reader::Reader)
    tag = take_word!(reader)
    tag == NOTHING && return nothing
    word = take_word!(reader)
    tag == BOOLEAN && return word != 0
    tag == INTEGER && return word
    tag == FLOAT && return reinterpret(Float64, word)
    tag == TEXT && return unsafe_string(Ptr{UInt8}(word), take_word!(reader))
    tag == ARRAY && return decode_array!(reader, ELEMENT_TYPES[word + 1])
    tag == LIST && return decode_list!(reader, word)
    tag == FIELDS && return decode_fields!(reader, word)
    return HANDLES[word]
end

"A view of Python's memory. Its axes are reversed, since NumPy stores rows and Julia columns."
function decode_array!(reader::Reader, @nospecialize(element))
    address, rank = take_word!(reader), take_word!(reader)
    shape = decode_list!(reader, rank)
    return unsafe_wrap(Array, Ptr{element}(address), (shape...,))
end

function decode_list!(reader::Reader, count::Int64)
    items = Vector{Any}(undef, count)
    for index in 1:count
        items[index] = decode!(reader)
    end
    return items
end

function decode_fields!(reader::Reader, count::Int64)
    fields = Fields()
    for _ in 1:count
        key = decode!(reader)::String
        fields[key] = decode!(reader)
    end
    return fields
end

function put_words!(tape::Vector{Int64}, tag::Int64, word::Int64)
    push!(tape, tag)
    push!(tape, word)
    return nothing
end

"Append `value`, which the caller keeps alive. What has no wire form becomes a handle."
function encode!(tape::Vector{Int64}, @nospecialize(value))
    if value === nothing
        push!(tape, NOTHING)
    elseif value isa Bool
        put_words!(tape, BOOLEAN, Int64(value))
    elseif value isa Int64
        put_words!(tape, INTEGER, value)
    elseif value isa Float64
        put_words!(tape, FLOAT, reinterpret(Int64, value))
    elseif value isa String
        put_words!(tape, TEXT, Int64(pointer(value)))
        push!(tape, sizeof(value))
    elseif value isa Array && element_code(value) >= 0
        encode_array!(tape, value)
    elseif value isa Vector || value isa Tuple
        encode_list!(tape, value)
    elseif value isa NamedTuple
        encode_named_tuple!(tape, value)
    elseif value isa Fields
        encode_fields!(tape, value)
    else
        HANDLES[LAST_HANDLE[] += 1] = value
        put_words!(tape, HANDLE, LAST_HANDLE[])
    end
    return nothing
end

function element_code(@nospecialize(array))
    for index in eachindex(ELEMENT_TYPES)
        typeof(array).parameters[1] === ELEMENT_TYPES[index] && return index - 1
    end
    return -1
end

function encode_array!(tape::Vector{Int64}, @nospecialize(array))
    put_words!(tape, ARRAY, element_code(array))
    push!(tape, Int64(pointer(array))::Int64)
    shape = size(array)
    push!(tape, nfields(shape))
    for axis in 1:nfields(shape)
        encode!(tape, getfield(shape, axis))
    end
    return nothing
end

function encode_list!(tape::Vector{Int64}, @nospecialize(items))
    count = length(items)::Int
    put_words!(tape, LIST, count)
    for index in 1:count
        encode!(tape, items[index])
    end
    return nothing
end

function encode_named_tuple!(tape::Vector{Int64}, @nospecialize(record))
    put_words!(tape, FIELDS, nfields(record))
    for index in 1:nfields(record)
        name = getfield(typeof(record).parameters[1], index)::Symbol
        # A symbol's text is never freed, unlike a string made from it.
        text = Base.unsafe_convert(Ptr{UInt8}, name)
        put_words!(tape, TEXT, Int64(text))
        push!(tape, sizeof(name))
        encode!(tape, getfield(record, index))
    end
    return nothing
end

function encode_fields!(tape::Vector{Int64}, fields::Fields)
    put_words!(tape, FIELDS, length(fields))
    for (key, value) in fields
        encode!(tape, key)
        encode!(tape, value)
    end
    return nothing
end

"Compile what `decode_array!` and `encode_array!` call for the usual arrays."
function compile_arrays()
    for element in ELEMENT_TYPES, rank in 1:3
        precompile(unsafe_wrap, (Type{Array}, Ptr{element}, NTuple{rank, Int64}))
        precompile(pointer, (Array{element, rank},))
        precompile(size, (Array{element, rank},))
        precompile(Int64, (Ptr{element},))
    end
    return nothing
end
