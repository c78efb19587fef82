# The recurrence of the optimal partition, in terms of the time saved against driving the tour.
#
# A flight to a customer saves at most the truck's shortcut past it, and savings only grow along
# the tour. So the scans for the best flight stop as soon as that bound cannot beat the best known,
# which is after a few steps. This assumes neither symmetry nor the triangle inequality.

"What the partition knows on reaching one position of a tour."
struct Label
    driven::Float64   # the time to drive the tour up to here
    saved::Float64    # the most that flights save up to here, with both vehicles here
    ready::Float64    # the same, with the drone recharged
    hope::Float64     # bounds what is saved by any flight to an earlier customer, landing later
    shortcut::Float64 # what the truck saves by skipping the previous node; -Inf if it may not
    node::Int32
    reach::Int32 # how many positions back a flight that passes this one may have launched
end

cost(label::Label) = label.driven - label.saved

"""
    Recurrence(problem; span, at_start=true)

What the recurrence reads. A flight covers at most `span` edges of the tour, any number by default.
`at_start` says that the tour begins the whole route, so that its first launch may be free.
"""
struct Recurrence{Times <: Union{Travel, Table}}
    truck::Times
    drone::Times
    rules::Rules
    flyable::Vector{Bool}
    hosted::Vector{Int} # the loops that each node hosts; both vehicles must meet at a host
    span::Int
    overhead::Float64
    head_start::Float64
end

function Recurrence(problem::DroneProblem; span::Int = Int(typemax(Int32)), at_start::Bool = true)
    rules, n = problem.rules, node_count(problem)
    return Recurrence(
        problem.truck,
        problem.drone,
        rules,
        sortie_customers(problem),
        zeros(Int, n),
        rules.single_edge ? 2 : span,
        rules.launch + rules.recovery,
        at_start ? rules.launch : 0.0,
    )
end

function with_tables(model::Recurrence{Travel})
    return Recurrence(
        Table(model.truck),
        Table(model.drone),
        model.rules,
        model.flyable,
        model.hosted,
        model.span,
        model.overhead,
        model.head_start,
    )
end

first_label(model::Recurrence, node::Integer) = Label(0, 0, model.head_start, -Inf, -Inf, node, 0)

"A bound on `ready` at this label and all before it."
@inline launch_bound(model::Recurrence, label::Label) = larger(label.ready, model.head_start)

@inline function reach_at(model::Recurrence, previous::Label, node::Integer)
    return @inbounds model.hosted[node] > 0 ? 0 : min(previous.reach + 1, model.span - 1)
end

"The fields `driven`, `shortcut` and `hope` of `node` when it follows `labels[last]`."
@inline function approach(model::Recurrence, labels::Vector{Label}, last::Int, node::Integer)
    previous = @inbounds labels[last]
    driven = previous.driven + @inbounds model.truck(previous.node, node)
    previous.reach == 0 && return driven, -Inf, -Inf
    before = @inbounds labels[last - 1]
    skipping = driven - before.driven - @inbounds model.truck(before.node, node)
    shortcut = ifelse(@inbounds(model.flyable[previous.node]), skipping, -Inf)
    hope = larger(previous.hope, launch_bound(model, before) + shortcut - model.overhead)
    return driven, shortcut, hope
end

"""
The most that is saved if a flight lands at `node`, with its launch and its customer in
`labels[1:last]`, and those two positions. Returns `(best, 0, 0)` unless it beats `best`.
"""
@inline function best_flight(
    model::Recurrence,
    labels::Vector{Label},
    last::Int,
    node::Integer,
    (driven, shortcut, hope)::NTuple{3, Float64},
    best::Float64,
)
    rules = model.rules
    earliest = last - @inbounds(labels[last].reach)
    best_launch = best_customer = 0
    customer = last
    @inbounds while hope > best && customer > earliest
        served = labels[customer]
        gain, back = shortcut - model.overhead, model.drone(served.node, node)
        launch = ifelse(back <= rules.max_flight, customer - 1, 0)
        while launch >= earliest && launch_bound(model, labels[launch]) + gain > best
            from = labels[launch]
            drive = driven - from.driven - shortcut
            drive > rules.max_drive && break
            flight = model.drone(from.node, served.node) + back
            saved = from.ready + gain - larger(0.0, flight + rules.handling - drive)
            if (saved > best) & (flight <= rules.max_flight)
                best, best_launch, best_customer = saved, launch, customer
            end
            launch -= 1
        end
        shortcut, hope = served.shortcut, served.hope
        customer -= 1
    end
    return best, best_launch, best_customer
end

"""
The most that is saved with the drone recharged at the position after `last`, and where its
previous flight has landed by. That is position 0 if it is best not to have flown.
"""
function recharged(
    pause::Float64,
    labels::Vector{Label},
    last::Int,
    driven::Float64,
    saved::Float64,
)
    best, landed = saved > pause ? (saved - pause, last + 1) : (0.0, 0)
    @inbounds for position in last:-1:1
        earlier = labels[position]
        earlier.saved > best || break
        ready = earlier.saved - larger(0.0, pause - (driven - earlier.driven))
        ready > best && ((best, landed) = (ready, position))
    end
    return best, landed
end

"Put `node` at the position after `last`, and return its label."
@inline function advance!(model::Recurrence, labels::Vector{Label}, last::Int, node::Integer)
    previous = @inbounds labels[last]
    driven, shortcut, hope = arrival = approach(model, labels, last, node)
    saved = best_flight(model, labels, last, node, arrival, previous.saved)[1]
    pause = model.rules.recharge
    ready = pause > 0 ? recharged(pause, labels, last, driven, saved)[1] : saved
    reach = reach_at(model, previous, node)
    label = Label(driven, saved, ready, hope, shortcut, node % Int32, reach % Int32)
    return @inbounds labels[last + 1] = label
end

"Label every position of `tour`, and return the last label."
function label!(model::Recurrence, labels::Vector{Label}, tour::Vector{Int})
    length(labels) < length(tour) && resize!(labels, length(tour))
    labels[1] = first_label(model, tour[1])
    for last in 1:(length(tour) - 1)
        advance!(model, labels, last, tour[last + 1])
    end
    return labels[length(tour)]
end
