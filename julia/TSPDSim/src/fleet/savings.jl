const ALL_PAIRS_LIMIT = 1000 # beyond this many nodes, only near customers are considered for merging
const MERGE_NEIGHBOURS = 100

"Driving straight from one customer to another, in place of a detour through the depot."
struct Merger
    saving::Float64
    from::Int
    to::Int
end

"Customers linked into chains, each of which will become a route."
struct Chains
    links::Matrix{Int} # a customer's two neighbours, or 0; if `directed`, the previous and the next
    far_end::Vector{Int}
    loads::Vector{Float64} # like `far_end`, it is kept up to date at the ends of a chain
    directed::Bool
end

"""
    savings_routes(travel, stop, rng; demands, capacity, depth=1, repeats=1)

Clarke and Wright's savings heuristic, as closed routes. In Nazari et al.'s randomised form, each
merger is drawn from the best `r` that are feasible, `repeats` times for every `r` up to `depth`,
and the shortest outcome is returned.
"""
function savings_routes(
    travel::Travel,
    stop::Stop,
    rng::Rng;
    demands::Vector{Float64} = zeros(node_count(travel)),
    capacity::Float64 = Inf,
    depth::Int = 1,
    repeats::Int = 1,
)
    n, directed, stop = node_count(travel), !is_symmetric(travel), begun(stop)
    near = nearest_neighbours(travel, n <= ALL_PAIRS_LIMIT ? n : MERGE_NEIGHBOURS)
    mergers = ranked_mergers(travel, near, directed)
    best = merged_routes(mergers, demands, padded(capacity), directed, 1, rng)
    for choices in 2:depth, _ in 1:repeats
        out_of_time(stop) && break
        routes = merged_routes(mergers, demands, padded(capacity), directed, choices, rng)
        total_time(travel, routes) < total_time(travel, best) && (best = routes)
    end
    return best
end

"The savings heuristic for one vehicle with no capacity: a tour from node 1 to node 1."
function savings_tour(travel::Travel)
    tour = [DEPOT]
    for route in savings_routes(travel, Stop(), Rng(0))
        append!(tour, route[2:(end - 1)])
    end
    return push!(tour, DEPOT)
end

function ranked_mergers(travel::Travel, near::Matrix{Int}, directed::Bool)
    mergers, complete = Merger[], size(near, 1) == node_count(travel) - 1
    for from in 2:node_count(travel), rank in axes(near, 1)
        to = near[rank, from]
        (to == DEPOT || (complete && !directed && to < from)) && continue
        saving = travel(from, DEPOT) + travel(DEPOT, to) - travel(from, to)
        saving >= 0 && push!(mergers, Merger(saving, from, to))
    end
    return sort!(mergers, QuickSort, Base.Order.By(m -> (-m.saving, m.from, m.to)))
end

function merged_routes(
    mergers::Vector{Merger},
    demands::Vector{Float64},
    capacity::Float64,
    directed::Bool,
    choices::Int,
    rng::Rng,
)
    n = length(demands)
    chains = Chains(zeros(Int, 2, n), collect(1:n), copy(demands), directed)
    # A merger that is infeasible stays so, which lets one pass find the best few at each step.
    shortlist, next = Merger[], 1
    while true
        filter!(merger -> can_merge(chains, merger, capacity), shortlist)
        while length(shortlist) < choices && next <= length(mergers)
            can_merge(chains, mergers[next], capacity) && push!(shortlist, mergers[next])
            next += 1
        end
        isempty(shortlist) && return closed_routes(chains)
        link!(chains, shortlist[between(rng, 1, length(shortlist))])
    end
end

"The free side of `customer`, which must be `wanted` if the chains are directed, or else 0."
function free_side(chains::Chains, customer::Int, wanted::Int)
    chains.links[wanted, customer] == 0 && return wanted
    return !chains.directed && chains.links[3 - wanted, customer] == 0 ? 3 - wanted : 0
end

function can_merge(chains::Chains, merger::Merger, capacity::Float64)
    from, to = merger.from, merger.to
    (free_side(chains, from, 2) == 0 || free_side(chains, to, 1) == 0) && return false
    return chains.far_end[from] != to && chains.loads[from] + chains.loads[to] <= capacity
end

function link!(chains::Chains, merger::Merger)
    from, to = merger.from, merger.to
    head, tail = chains.far_end[from], chains.far_end[to]
    chains.links[free_side(chains, from, 2), from] = to
    chains.links[free_side(chains, to, 1), to] = from
    chains.far_end[head], chains.far_end[tail] = tail, head
    chains.loads[head] = chains.loads[tail] = chains.loads[from] + chains.loads[to]
    return nothing
end

function closed_routes(chains::Chains)
    routes = Vector{Int}[]
    for head in 2:length(chains.loads)
        free_side(chains, head, 1) != 0 || continue
        (chains.directed || head <= chains.far_end[head]) || continue
        route, previous, node = [DEPOT], 0, head
        while node != 0
            push!(route, node)
            previous, node = node, chains.links[1, node] + chains.links[2, node] - previous
        end
        push!(routes, push!(route, DEPOT))
    end
    return routes
end
