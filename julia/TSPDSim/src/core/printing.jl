counted(count::Int, thing::String) = string(count, " ", thing, count == 1 ? "" : "s")
brief(value::Float64) = round(value; sigdigits = 6)

"A path as `1 → 4 → 1`, without the middle of a long one."
function arrows(nodes::Vector{Int})
    return join(length(nodes) <= 12 ? nodes : [nodes[1:6]; "…"; nodes[(end - 4):end]], " → ")
end

"Print `headline`, and under it a `line(item)` for each of the first `items`."
function show_list(line, io::IO, headline, items::Vector)
    show(io, headline)
    for item in Iterators.take(items, 10)
        print(io, "\n  ", line(item))
    end
    length(items) > 10 && print(io, "\n  … and ", length(items) - 10, " more")
    return nothing
end
