# A Lin-Kernighan search whose step is a sequential 3-opt move. As in the literature, a step
# removes the edges (t1, t2), (t3, t4), (t5, t6) and adds (t3, t2), (t5, t4), (t1, t6).

const CHAIN_STEPS = 4
const LONGEST_TRIAL_FLIP = 500 # a step that may be taken back must be cheap to make

"The reconnections. Only `swap_segments` keeps every direction, as asymmetric times need."
@enum Reconnection no_move one_flip two_flips swap_segments flip_segments

struct TourMove
    kind::Reconnection
    t3::Int
    t4::Int
    t5::Int
    t6::Int
    open_gain::Float64 # before the closing edge (t1, t6) is paid for
end

struct LinKernighan
    travel::Travel
    candidates::Candidates
    symmetric::Bool
    tolerance::Float64
    steps::Int # the longest chain
    cycle::Cycle
    pending::Vector{Int} # the nodes around which an improvement may lie
    is_pending::Vector{Bool}
    chain::Vector{Int} # the ends of the edges added by the chain under way, in pairs
end

"A search that stands at `start`, or else at the greedy tour, with every node pending."
function LinKernighan(travel::Travel, stop::Stop, start::Vector{Int}, steps::Int)
    symmetric = is_symmetric(travel)
    candidates = Candidates(travel, symmetric)
    order = isempty(start) ? greedy_order(travel, candidates, symmetric, stop) : copy(start)
    resize!(order, node_count(travel))
    closed = path_time(travel, order) + travel(order[end], order[1])
    tolerance = 1.0e-14 * max(closed, longest_entry(travel))
    pending, is_pending = copy(order), fill(true, length(order))
    return LinKernighan(
        travel,
        candidates,
        symmetric,
        tolerance,
        steps,
        Cycle(order),
        pending,
        is_pending,
        Int[],
    )
end

function longest_entry(travel::Travel)
    longest = 0.0
    for time in travel.table
        longest = ifelse(time > longest, time, longest)
    end
    return longest
end

function revisit!(search::LinKernighan, node::Int)
    search.is_pending[node] && return nothing
    search.is_pending[node] = true
    push!(search.pending, node)
    return nothing
end

"Improve around the pending nodes until none is left, and return the time saved."
function descend!(search::LinKernighan, stop::Stop)
    saved, looked_at = 0.0, 0
    while !isempty(search.pending)
        (looked_at += 1) % 256 == 0 && out_of_time(stop) && break
        node = pop!(search.pending)
        search.is_pending[node] = false
        for _ in 1:(search.symmetric ? 2 : 1)
            saved += run_chain!(search, node)
            search.symmetric && turn_around!(search.cycle)
        end
    end
    return saved
end

"Make steps from the edge that leaves `t1` until one closes a shorter tour, or take them all back."
function run_chain!(search::LinKernighan, t1::Int)
    cycle, chain = search.cycle, search.chain
    start, first_t2 = bookmark(cycle), node_after(cycle, t1)
    open_gain = search.travel(t1, first_t2)
    empty!(chain)
    for steps_left in (search.steps - 1):-1:0
        t2 = node_after(cycle, t1)
        move = best_move(search, t1, t2, open_gain)
        move.kind == no_move && break
        open_gain = move.open_gain
        gain = open_gain - search.travel(t1, move.t6)
        improves = gain > search.tolerance
        improves || (steps_left > 0 && is_local(cycle, t1, move)) || break
        reconnect!(cycle, t2, move)
        push!(push!(push!(push!(chain, move.t3), t2), move.t5), move.t4)
        improves || continue
        revisit!(search, move.t6)
        for node in chain
            revisit!(search, node)
        end
        revisit!(search, t1)
        return gain
    end
    roll_back!(cycle, start)
    return 0.0
end

"The first move that shortens the tour or, failing that, the one with the most gain left open."
function best_move(search::LinKernighan, t1::Int, t2::Int, open_gain::Float64)
    travel, cycle, candidates = search.travel, search.cycle, search.candidates
    best = TourMove(no_move, 0, 0, 0, 0, 0.0)
    @inbounds for rank in 1:CANDIDATE_SLOTS
        t3 = candidates.nodes[rank, t2]
        gain1 = open_gain - candidates.times[rank, t2]
        gain1 > search.tolerance || break
        (t3 == t1 || (search.symmetric && t3 == node_after(cycle, t2))) && continue
        for side4 in (search.symmetric ? -1 : 1):2:1
            t4 = node_after(cycle, t3, side4)
            gain2 = gain1 + travel(t3, t4)
            if side4 == -1 && gain2 - travel(t1, t4) > search.tolerance
                return TourMove(one_flip, t3, t4, t1, t4, gain2)
            end
            for rank5 in 1:CANDIDATE_SLOTS
                t5 = candidates.nodes[rank5, t4]
                gain3 = gain2 - candidates.times[rank5, t4]
                gain3 > search.tolerance || break
                for side6 in (search.symmetric ? -1 : 1):2:1
                    kind = reconnection(cycle, t1, t2, t3, t5, side4, side6)
                    kind == no_move && continue
                    t6 = node_after(cycle, t5, side6)
                    move = TourMove(kind, t3, t4, t5, t6, gain3 + travel(t5, t6))
                    move.open_gain - travel(t1, t6) > search.tolerance && return move
                    if move.open_gain > best.open_gain && !undoes_chain(search.chain, move)
                        best = move
                    end
                end
            end
        end
    end
    return best
end

"How the tour closes when t4 and t6 lie after (1) or before (-1) t3 and t5."
@inline function reconnection(cycle::Cycle, t1, t2, t3, t5, side4, side6)
    (t5 == t1 || t5 == t3) && return no_move
    inside = on_path(cycle, t2, t5, t3)
    if side4 == -1
        return inside == (side6 == 1) && hops(cycle, t5, t3) != 2 ? two_flips : no_move
    end
    inside || return no_move
    return side6 == 1 ? swap_segments : t5 == t2 ? no_move : flip_segments
end

@inline function undoes_chain(chain::Vector{Int}, move::TourMove)
    @inbounds for index in 1:2:length(chain)
        edge = minmax(chain[index], chain[index + 1])
        (edge == minmax(move.t3, move.t4) || edge == minmax(move.t5, move.t6)) && return true
    end
    return false
end

function is_local(cycle::Cycle, t1::Int, move::TourMove)
    apart(node) = min(hops(cycle, t1, node), hops(cycle, node, t1))
    return max(apart(move.t3), apart(move.t5)) <= LONGEST_TRIAL_FLIP
end

function reconnect!(cycle::Cycle, t2::Int, move::TourMove)
    if move.kind == swap_segments
        flip!(cycle, t2, move.t3)
        flip!(cycle, move.t3, move.t6)
        flip!(cycle, move.t5, t2)
    elseif move.kind == flip_segments
        flip!(cycle, t2, move.t6)
        flip!(cycle, move.t5, move.t3)
    else
        flip!(cycle, t2, move.t4)
        move.kind == two_flips && flip!(cycle, move.t4, move.t6)
    end
    return nothing
end
