const ABOARD = 1 # in place of the customer that the drone is flying to

"The beginning of a relaxed route. A flight's customer is counted, and his price taken, at its launch."
struct Prefix
    memory::Memory
    cost::Float64
    outbound::Float64 # the flight's first leg
    driven::Float64   # since the launch
    parent::Int32
    place::Int16
    flown::Int8 # the customer of the flight that was under way in the last step, or 0
    is_aloft::Bool
end

"Whether `a` can go on as `b` can, for no more. Both are at one place, with the drone at one task."
@inline function dominates(a::Prefix, b::Prefix, rules::Rules)
    is_within(a.memory, b.memory) || return false
    return a.cost + (a.outbound - a.driven) <= b.cost + (b.outbound - b.driven) &&
        (a.outbound <= b.outbound || rules.max_flight == Inf) &&
        (a.driven <= b.driven || rules.max_drive == Inf)
end

"Add `prefix` to the `front`, which is sorted by cost, unless it is dominated."
function offer!(front::Vector{Prefix}, prefix::Prefix, rules::Rules)
    count, slot = length(front), 1
    @inbounds while slot <= count && front[slot].cost <= prefix.cost
        dominates(front[slot], prefix, rules) && return nothing
        slot += 1
    end
    carried = prefix
    @inbounds for index in slot:count
        other = front[index]
        dominates(prefix, other, rules) && continue
        front[slot], carried = carried, other
        slot += 1
    end
    resize!(front, slot)
    @inbounds front[slot] = carried
    return nothing
end

"The cost of the cheapest in `front` that remembers no more than `memory`, if it is under `limit`."
@inline function ceiling(front::Vector{Prefix}, memory::Memory, limit::Float64)
    for prefix in front
        prefix.cost < limit || break
        is_within(prefix.memory, memory) && return prefix.cost
    end
    return limit
end

"The prefixes that a sweep kept, in fronts by the drone's task, the place and the deliveries made."
struct Fronts
    prefixes::Vector{Prefix}
    offsets::Array{Int32, 3}     # [task, place, made + 1]; the next task's entry ends the front
    least_aloft::Matrix{Float64} # [place, made + 1]
end

function Fronts(network::Network)
    places, levels = network.home, deliveries(network) + 1
    return Fronts(Prefix[], zeros(Int32, places, places, levels), zeros(places, levels))
end

"The indices of the prefixes with the tasks from `first` to `last`."
@inline function span(fronts::Fronts, first::Int, last::Int, place::Int, made::Int)
    offsets = fronts.offsets
    0 <= made < size(offsets, 3) || return 1:0
    return @inbounds (offsets[first, place, made + 1] + 1):Int(offsets[last + 1, place, made + 1])
end

@inline span(fronts::Fronts, task::Int, place::Int, made::Int) = span(
    fronts,
    task,
    task,
    place,
    made,
)

@inline function cheapest(fronts::Fronts, task::Int, place::Int, made::Int)
    indices = span(fronts, task, place, made)
    return isempty(indices) ? Inf : @inbounds fronts.prefixes[first(indices)].cost
end

"The first of `indices` that costs under `limit` and remembers nobody of `memory`, or 0."
@inline function first_match(
    fronts::Fronts,
    indices::UnitRange{Int},
    memory::Memory,
    limit::Float64,
)
    @inbounds for index in indices
        prefix = fronts.prefixes[index]
        prefix.cost < limit || break
        prefix.memory & memory == 0 && return index
    end
    return 0
end
