"Throw an `InputError` with `message` unless `condition` holds."
macro require(condition, message)
    return :($(esc(condition)) || throw(InputError($(esc(message)))))
end

counted(count::Int, thing::String) = string(count, " ", thing, count == 1 ? "" : "s")
