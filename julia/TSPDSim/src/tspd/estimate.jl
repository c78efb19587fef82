# A quick, nearly exact cost of a move, which screens out the many that a search would reject.
# Where two long pieces meet, the labels on either side are known, so only the flights across
# the joint are new. The joints are taken not to affect each other.

const SHORT_PIECE = 5 # pieces up to this long are labelled anew

"Whether a route costs the same backwards, so that its backward labels describe its suffixes."
function is_reversible(problem::DroneProblem)
    rules = problem.rules
    (rules.recharge > 0 || rules.launch > 0 || rules.single_edge) && return false
    return is_symmetric(problem.truck) && is_symmetric(problem.drone)
end

"About the cost after `move` on a reversible route, or else any figure above `limit`."
function estimate!(route::LabelledRoute, move::Move, limit::Float64)
    model, count = route.model, move.count
    labels, last = route.forward, @inbounds move.pieces[1].last
    change = 0.0
    @inbounds for index in 2:(count - 1)
        piece = move.pieces[index]
        if length(piece) <= SHORT_PIECE
            labels === route.trial || copy_history!(model, route.trial, labels, last)
            labels = route.trial
            for step in 0:(length(piece) - 1)
                advance!(model, labels, last, node_at(route, piece.first + step * direction(piece)))
                last += 1
            end
        else
            ahead, _, entry = along(route, flipped(piece))
            change += joined_cost(model, labels, last, ahead, entry, Inf) - cost(route)
            labels, _, last = along(route, piece)
        end
    end
    entry = length(@inbounds move.pieces[count])
    return change + joined_cost(model, labels, last, route.backward, entry, limit - change)
end

"The cost of the path `left[1:a]` followed by `right[b:-1:1]`, or any figure above `limit`."
@inline function joined_cost(
    model::Recurrence,
    left::Vector{Label},
    a::Int,
    right::Vector{Label},
    b::Int,
    limit::Float64,
)
    @inbounds x, y = left[a], right[b]
    driven = x.driven + model.truck(x.node, y.node) + y.driven
    needed = driven - limit
    saved = larger(x.saved + y.saved, needed)
    saved = best_crossing(model, left, a, right, b, saved)
    saved = best_crossing(model, right, b, left, a, saved)
    return saved > needed ? driven - saved : Inf
end

"The most that is saved by a flight to a customer on the `near` side that lands on the `far` side."
@inline function best_crossing(
    model::Recurrence,
    near::Vector{Label},
    last::Int,
    far::Vector{Label},
    entry::Int,
    best::Float64,
)
    first = @inbounds far[entry]
    driven, shortcut, hope = approach(model, near, last, first.node)
    @inbounds for beyond in 0:first.reach
        landing = far[entry - beyond]
        hope + landing.saved > best || break
        arrival = (driven + first.driven - landing.driven, shortcut, hope)
        saved, launch = best_flight(model, near, last, landing.node, arrival, best - landing.saved)
        best = ifelse(launch > 0, saved + landing.saved, best)
    end
    return best
end
