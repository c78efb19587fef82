"The caller's input cannot be used, and `message` says why."
struct InputError <: Exception
    message::String
end

Base.showerror(io::IO, error::InputError) = print(io, error.message)

"Throw an `InputError` with `message` unless `condition` holds."
macro require(condition, message)
    return :($(esc(condition)) || throw(InputError($(esc(message)))))
end

"Whether all `values` are finite and not negative."
function are_amounts(values::AbstractArray{<:Real})
    for value in values
        0 <= value < Inf || return false
    end
    return true
end
