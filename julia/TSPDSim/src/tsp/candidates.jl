const CANDIDATE_SLOTS = 10
const ALWAYS_KEPT = 5

"The edges worth adding. Column `j` lists the nodes to come to `j` from, nearest first."
struct Candidates
    nodes::Matrix{Int}
    times::Matrix{Float64} # `Inf` in the unused slots
end

"""
The nearest few nodes, and further ones that no nearer node stands in front of. Those are the
edges between clusters, which a list of the nearest alone would miss.
"""
function Candidates(travel::Travel, symmetric::Bool)
    n = node_count(travel)
    pool = nearest_neighbours(travel, clamp(div(400_000, n), 12, 100))
    candidates = Candidates(fill(1, CANDIDATE_SLOTS, n), fill(Inf, CANDIDATE_SLOTS, n))
    for to in 1:n, rank in 1:size(pool, 1)
        from = pool[rank, to]
        symmetric && rank > ALWAYS_KEPT && is_hidden(candidates, travel, from, to) && continue
        offer!(candidates, from, to, travel(from, to))
    end
    return candidates
end

"Whether a candidate of `to` lies in the circle whose diameter is the edge: Gabriel's test."
function is_hidden(candidates::Candidates, travel::Travel, from::Int, to::Int)
    direct = travel(from, to)
    for slot in 1:CANDIDATE_SLOTS
        near = candidates.times[slot, to]
        near < direct || break
        near^2 + travel(from, candidates.nodes[slot, to])^2 < direct^2 && return true
    end
    return false
end

function offer!(candidates::Candidates, from::Int, to::Int, time::Float64)
    nodes, times, slot = candidates.nodes, candidates.times, CANDIDATE_SLOTS
    time < times[slot, to] || return nothing
    while slot > 1 && time < times[slot - 1, to]
        nodes[slot, to], times[slot, to] = nodes[slot - 1, to], times[slot - 1, to]
        slot -= 1
    end
    nodes[slot, to], times[slot, to] = from, time
    return nothing
end
