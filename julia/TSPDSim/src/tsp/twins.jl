# Many stops at one address fill each other's candidate lists, which blinds the search. So it
# tours one stop of each address, and the others follow that one.

const CROWD = 4 # this many twins of a stop leave too few other candidates

function same_place(points::Matrix{Float64}, a::Int, b::Int)
    return points[1, a] == points[1, b] && points[2, a] == points[2, b]
end

function is_twin(travel::Travel, candidates::Candidates, slot::Int, node::Int)
    return candidates.times[slot, node] < Inf &&
        same_place(travel.points, node, candidates.nodes[slot, node])
end

"Whether some stop has a crowd of twins, with a twin as its first candidate."
function has_crowds(travel::Travel, candidates::Candidates)
    for node in axes(travel.points, 2)
        is_twin(travel, candidates, 1, node) &&
            is_twin(travel, candidates, CROWD, node) &&
            return true
    end
    return false
end

"For each stop, an earlier twin that it is to follow, or 0."
function leaders_of(travel::Travel, candidates::Candidates)
    leaders = fill(0, node_count(travel))
    for node in eachindex(leaders)
        is_twin(travel, candidates, 1, node) || continue
        twin = candidates.nodes[1, node]
        leaders[max(node, twin)] = min(node, twin)
    end
    return leaders
end

function tour_by_address(travel::Travel, candidates::Candidates, stop::Stop, rng::Rng)
    leaders, kept = leaders_of(travel, candidates), Int[]
    for node in eachindex(leaders)
        leaders[node] == 0 && push!(kept, node)
    end
    return with_followers(anytime_tour(among(travel, kept), stop, rng, Int[]), kept, leaders)
end

"The whole tour, from a `tour` that numbers the nodes by their place in `kept`."
function with_followers(tour::Vector{Int}, kept::Vector{Int}, leaders::Vector{Int})
    successor = fill(1, length(leaders))
    for index in 2:length(tour)
        successor[kept[tour[index - 1]]] = kept[tour[index]]
    end
    for (node, leader) in enumerate(leaders)
        leader == 0 && continue
        successor[node], successor[leader] = successor[leader], node
    end
    whole = [1]
    for _ in eachindex(leaders)
        push!(whole, successor[whole[end]])
    end
    return whole
end
