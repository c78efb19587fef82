"""
Link the nodes to their first candidates, then to their second and so on, as long as the links
form paths. Then chain the paths, each to the nearest one left.
"""
function greedy_order(travel::Travel, candidates::Candidates, symmetric::Bool, stop::Stop)
    links = greedy_links(candidates, symmetric)
    n = size(links, 2)
    entries = Int[]
    for node in 1:n
        (links[1, node] == 0 || (symmetric && links[2, node] == 0)) && push!(entries, node)
    end
    tour, visited = Int[], fill(false, n)
    entry = entries[1]
    while entry != 0
        follow_links!(tour, visited, links, entry)
        entry = nearest_entry!(entries, visited, travel, tour[end], out_of_time(stop))
    end
    return tour
end

"Each node's two links, or 0. With asymmetric times, row 1 is the way in and row 2 the way out."
function greedy_links(candidates::Candidates, symmetric::Bool)
    n = size(candidates.nodes, 2)
    links, far_end = fill(0, 2, n), collect(1:n)
    for slot in 1:CANDIDATE_SLOTS, to in 1:n
        candidates.times[slot, to] < Inf || continue
        from = candidates.nodes[slot, to]
        way_out = symmetric && links[2, from] != 0 ? 1 : 2
        way_in = symmetric && links[1, to] != 0 ? 2 : 1
        (links[way_out, from] == 0 == links[way_in, to] && far_end[from] != to) || continue
        links[way_out, from], links[way_in, to] = to, from
        head, tail = far_end[from], far_end[to]
        far_end[head], far_end[tail] = tail, head
    end
    return links
end

function follow_links!(tour::Vector{Int}, visited::Vector{Bool}, links::Matrix{Int}, node::Int)
    while node != 0 && !visited[node]
        push!(tour, node)
        visited[node] = true
        onward = links[2, node]
        node = onward != 0 && !visited[onward] ? onward : links[1, node]
    end
end

"The unvisited entry nearest to `from` (any, when `hurried`), or 0. Drops the visited ones it meets."
function nearest_entry!(
    entries::Vector{Int},
    visited::Vector{Bool},
    travel::Travel,
    from::Int,
    hurried::Bool,
)
    nearest, shortest = 0, Inf
    for index in length(entries):-1:1
        entry = entries[index]
        if visited[entry]
            entries[index] = entries[end]
            pop!(entries)
        elseif nearest == 0 || travel(from, entry) < shortest
            nearest, shortest = entry, travel(from, entry)
            (hurried || shortest == 0) && break
        end
    end
    return nearest
end
