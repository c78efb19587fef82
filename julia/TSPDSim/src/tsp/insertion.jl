"The time that visiting `node` adds to the way from `before` to `after`."
@inline function detour(travel::Travel, before::Int, node::Int, after::Int)
    return @inbounds travel(before, node) + travel(node, after) - travel(before, after)
end

"The least time that `node` adds to the closed `tour`, and the index at which it does."
function cheapest_insertion(travel::Travel, tour::Vector{Int}, node::Int)
    least, chosen = Inf, 2
    @inbounds for index in 2:length(tour)
        added = detour(travel, tour[index - 1], node, tour[index])
        added < least && ((least, chosen) = (added, index))
    end
    return least, chosen
end

function insert_cheapest!(tour::Vector{Int}, travel::Travel, node::Int)
    return insert!(tour, cheapest_insertion(travel, tour, node)[2], node)
end
