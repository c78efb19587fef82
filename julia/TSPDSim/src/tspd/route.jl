"""
    LabelledRoute(model, tour)

A path with fixed ends, labelled in both directions, on which a `Move` is costed and made in far
less time than a new partition takes.
"""
mutable struct LabelledRoute
    model::Recurrence{Table}
    size::Int
    forward::Vector{Label}
    backward::Vector{Label} # of the reversed path
    trial::Vector{Label}
    backward_trial::Vector{Label}
    position::Vector{Int}
end

function LabelledRoute(model::Recurrence{Travel}, tour::Vector{Int})
    n = length(model.flyable)
    buffer() = Vector{Label}(undef, n + 32) # estimates write a little past the end
    route = LabelledRoute(
        with_tables(model),
        0,
        buffer(),
        buffer(),
        buffer(),
        buffer(),
        zeros(Int, n),
    )
    return reset!(route, tour)
end

function reset!(route::LabelledRoute, tour::Vector{Int})
    route.size = length(tour)
    label!(route.model, route.forward, tour)
    label!(route.model, route.backward, reverse(tour))
    for position in eachindex(tour)
        route.position[tour[position]] = position
    end
    return route
end

cost(route::LabelledRoute) = cost(@inbounds route.forward[route.size])

node_at(route::LabelledRoute, position::Int) = Int(@inbounds route.forward[position].node)

tour_of(route::LabelledRoute) = Int[node_at(route, position) for position in 1:route.size]

"Give a node that is not on the route a position beyond its end, from which a move may take it."
function guest!(route::LabelledRoute, node::Int)
    route.forward[route.size + 1] = first_label(route.model, node)
    return route.size + 1
end

"The labels that run in the direction of `piece`, and its first and last positions in them."
@inline function along(route::LabelledRoute, piece::Piece)
    piece.first <= piece.last && return route.forward, piece.first, piece.last
    return route.backward, route.size + 1 - piece.first, route.size + 1 - piece.last
end

"The exact cost after `move`."
cost_after!(route::LabelledRoute, move::Move) = cost(route.trial[relabel!(route, move, false)])

"Make `move` if the cost after it is at most `limit`, and say whether it was made."
function make_if!(route::LabelledRoute, move::Move, limit::Float64)
    size = relabel!(route, move, false)
    cost(route.trial[size]) <= limit || return false
    relabel!(route, move, true)
    kept, kept_backward = length(move.pieces[1]), length(move.pieces[move.count])
    copyto!(route.forward, kept + 1, route.trial, kept + 1, size - kept)
    changed = kept_backward + 1
    copyto!(route.backward, changed, route.backward_trial, changed, size - kept_backward)
    @inbounds for position in (kept + 1):(size == route.size ? size - kept_backward : size)
        route.position[node_at(route, position)] = position
    end
    route.size = size
    return true
end

"Write the labels after `move` into a trial buffer, and return the new size."
function relabel!(route::LabelledRoute, move::Move, backwards::Bool)
    model, count = route.model, move.count
    labels = backwards ? route.backward_trial : route.trial
    last = length(move.pieces[backwards ? count : 1])
    copy_history!(model, labels, backwards ? route.backward : route.forward, last)
    for index in 2:count
        piece = backwards ? flipped(move.pieces[count + 1 - index]) : move.pieces[index]
        source, from, to = along(route, piece)
        append_piece!(model, labels, last, source, from, to)
        last += length(piece)
    end
    return last
end

"Copy the labels that the recurrence may read when it goes on from position `last`."
@inline function copy_history!(model::Recurrence, to::Vector{Label}, from::Vector{Label}, last::Int)
    first = model.rules.recharge > 0 ? 1 : last - @inbounds(from[last].reach)
    @inbounds for position in first:last
        to[position] = from[position]
    end
    return nothing
end

@inline function shifted(label::Label, driven::Float64, saved::Float64, reach::Integer)
    return Label(
        label.driven + driven,
        label.saved + saved,
        label.ready + saved,
        label.hope + saved,
        label.shortcut,
        label.node,
        reach % Int32,
    )
end

"""
Label the nodes of `source[from:to]` after position `last`.

A few positions past the joint, the new savings settle at the old ones plus a constant `shift`.
From there a label is copied rather than computed, provided that `doubt`, a bound on what any
flight launched before the last disagreement saves, is too small to matter.
"""
function append_piece!(
    model::Recurrence,
    labels::Vector{Label},
    last::Int,
    source::Vector{Label},
    from::Int,
    to::Int,
)
    joint = advance!(model, labels, last, @inbounds source[from].node)
    from == to && return nothing
    offset, pause = last + 1 - from, model.rules.recharge
    detour = joint.driven - @inbounds source[from].driven
    tolerance = 1.0e-13 * (@inbounds(source[to].driven) + abs(detour))
    shift = launched = doubt = 0.0
    disagreed = from
    @inbounds for position in (from + 1):to
        old, at = source[position], position + offset
        doubt = larger(doubt, launched + old.shortcut - model.overhead)
        if disagreed > from && old.driven - source[disagreed].driven >= pause
            if position - disagreed > model.span
                return copy_shifted!(labels, offset, source, position:to, detour, shift)
            elseif doubt < old.saved - tolerance
                reach = reach_at(model, labels[at - 1], old.node)
                labels[at] = shifted(old, detour, shift, reach)
                continue
            end
        end
        new = advance!(model, labels, at - 1, old.node)
        error = abs(new.saved - shift - old.saved) + abs(new.ready - shift - old.ready)
        if disagreed == from || error > tolerance
            disagreed, shift = position, new.saved - old.saved
            doubt = larger(new.hope - shift, old.hope)
            launched = larger(
                launch_bound(model, labels[at - 1]) - shift,
                launch_bound(model, source[position - 1]),
            )
            pause > 0 && (launched = larger(launched, old.saved))
        end
    end
    return nothing
end

function copy_shifted!(
    labels::Vector{Label},
    offset::Int,
    source::Vector{Label},
    positions::UnitRange{Int},
    driven::Float64,
    saved::Float64,
)
    @inbounds for position in positions
        old = source[position]
        labels[position + offset] = shifted(old, driven, saved, old.reach)
    end
    return nothing
end
