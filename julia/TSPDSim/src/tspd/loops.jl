# A looped customer is off the tour. Its host is a node of the tour where both vehicles must meet.

"Try to serve `node` by a loop from `near`, or to end its loop and put it beside `near`."
function try_loop!(annealer::Annealer, node::Int, near::Int, allowance::Float64)
    route, model, old = annealer.route, annealer.route.model, annealer.host[node]
    new = old == 0 || below(annealer.rng, 4) == 0 ? near : 0
    (model.flyable[node] && new != old) || return false
    extra = loop_time(model, new, node) - loop_time(model, old, node)
    # A host that leaves the tour hands its guests on.
    guests = model.hosted[node]
    for guest in eachindex(annealer.host)
        guests == 0 && break
        annealer.host[guest] == node || continue
        extra += loop_time(model, new, guest) - loop_time(model, node, guest)
    end
    extra < Inf || return false
    loop_move!(annealer.move, route, node, old, new, near, annealer.rng)
    transfer!(model.hosted, old, new, 1 + guests)
    if !try_move!(annealer, allowance - extra)
        transfer!(model.hosted, new, old, 1 + guests)
        return false
    end
    guests > 0 && replace!(annealer.host, node => new)
    annealer.host[node], model.hosted[node] = new, 0
    annealer.loop_time += extra
    return true
end

"The change to the tour when `node` goes from the host `old` to `new`, where 0 is the tour itself."
function loop_move!(
    move::Move,
    route::LabelledRoute,
    node::Int,
    old::Int,
    new::Int,
    near::Int,
    rng::Rng,
)
    size, position = route.size, route.position
    if old == 0
        add!(restart!(move, position[node] - 1), position[node] + 1, size)
    elseif new == 0
        kept, guest = clamp(position[near] - below(rng, 2), 1, size - 1), guest!(route, node)
        add!(add!(restart!(move, kept), guest, guest), kept + 1, size)
    else
        add!(restart!(move, 1), 2, size)
    end
    for host in (old, new)
        host != 0 && 1 < position[host] < size && isolate!(move, position[host])
    end
    return move
end

function transfer!(hosted::Vector{Int}, from::Int, to::Int, count::Int)
    from == 0 || (hosted[from] -= count)
    to == 0 || (hosted[to] += count)
    return nothing
end
