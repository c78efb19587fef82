# The ways to extend a prefix to the open place of a `Sweep`.

"Extend every prefix at `source` by the drive to the open place."
function come_from!(sweep::Sweep, source::Int)
    network, fronts, place = sweep.network, sweep.fronts, sweep.place
    node, made = node_at(network, place), sweep.made - is_customer(network, place)
    made >= 0 || return nothing
    @inbounds drive, kept = network.truck[source, place], sweep.neighbourhoods[node]
    @inbounds step, here = drive - sweep.prices[node], only(node) & kept
    useful = ceiling(sweep.open[ABOARD], here, sweep.highest_cutoff)
    @inbounds for index in span(fronts, ABOARD, source, made)
        from = fronts.prefixes[index]
        from.cost + step < useful || break
        has(from.memory, node) && continue
        offer_aboard!(sweep, from.memory & kept | here, from.cost + step, index, 0)
    end
    if @inbounds fronts.least_aloft[source, made + 1] + step < useful
        @inbounds for index in span(fronts, 2, network.home - 1, source, made)
            from = fronts.prefixes[index]
            from.cost + step < useful && !has(from.memory, node) || continue
            memory, customer = from.memory & kept | here, Int(from.flown)
            arrive!(
                sweep,
                memory,
                from.cost + step,
                from.outbound,
                from.driven + drive,
                index,
                customer,
            )
        end
    end
    # From the depot straight to the depot, a flight would be a loop.
    source == 1 && node == 1 || launch_from!(sweep, source, made - 1, useful)
    return nothing
end

"Extend the prefixes at `source` by each launch, and the drive to the open place."
@inline function launch_from!(sweep::Sweep, source::Int, made::Int, useful::Float64)
    network, fronts, node = sweep.network, sweep.fronts, node_at(sweep.network, sweep.place)
    @inbounds drive, kept = network.truck[source, sweep.place], sweep.neighbourhoods[node]
    @inbounds step, here = drive - sweep.prices[node], only(node) & kept
    @inbounds for index in span(fronts, ABOARD, source, made)
        from = fronts.prefixes[index]
        from.cost + step - sweep.prices[sweep.dearest_first[1]] < useful || break
        has(from.memory, node) && continue
        memory = from.memory & kept | here
        worth = ceiling(sweep.open[ABOARD], memory, sweep.highest_cutoff)
        for customer in sweep.dearest_first
            cost, outbound = from.cost + step - sweep.prices[customer],
                network.outbound[customer, source]
            cost < worth || break
            (outbound == Inf || customer == node || has(from.memory, customer)) && continue
            arrive!(sweep, memory, cost, outbound, drive, index, customer)
        end
    end
    return nothing
end

"The truck reaches the open place during a flight. The drone may land there, or fly on."
@inline function arrive!(
    sweep::Sweep,
    memory::Memory,
    cost::Float64,
    outbound::Float64,
    driven::Float64,
    parent::Int,
    customer::Int,
)
    network, rules = sweep.network, sweep.network.rules
    (driven <= rules.max_drive && outbound <= rules.max_flight) || return nothing
    @inbounds flight = outbound + network.inbound[customer, sweep.place]
    wait, can_land = larger(0.0, flight - driven), flight <= rules.max_flight
    memory |= only(customer)
    if can_land && cost + wait < sweep.highest_cutoff
        @inbounds kept = sweep.neighbourhoods[node_at(network, sweep.place)]
        offer_aboard!(sweep, memory & kept, cost + wait, parent, customer)
    end
    # A drone that can land at once loses nothing by riding on.
    (can_land && wait == 0 || sweep.place == network.home) && return nothing
    @inbounds cost < sweep.cutoffs[customer] || return nothing
    prefix = Prefix(
        memory,
        cost,
        outbound,
        driven,
        parent % Int32,
        sweep.place % Int16,
        customer % Int8,
        true,
    )
    is_promising(sweep, prefix) && offer_aloft!(sweep, prefix)
    return nothing
end

@inline function is_promising(sweep::Sweep, prefix::Prefix)
    sweep.margin == Inf && return true
    @inbounds inbound = sweep.network.inbound[prefix.flown, sweep.place]
    wait = larger(0.0, prefix.outbound + inbound - prefix.driven)
    return prefix.cost + WAIT_WEIGHT * wait + FLIGHT_HANDICAP * sweep.margin < sweep.highest_cutoff
end

function offer_aloft!(sweep::Sweep, prefix::Prefix)
    customer = Int(prefix.flown)
    ceiling(sweep.open[ABOARD], prefix.memory, prefix.cost) < prefix.cost && return nothing
    sweep.limit == Inf || can_finish_flight(sweep, prefix, customer) || return nothing
    return @inbounds offer!(sweep.open[customer], prefix, sweep.network.rules)
end

"Whether some completion ends the flight and the route within the limit."
function can_finish_flight(sweep::Sweep, prefix::Prefix, customer::Int)
    opposite, there, left = sweep.opposite,
        mirrored(sweep.network, sweep.place),
        left_to_make(sweep) + 1
    others = prefix.memory & ~(only(sweep.place) | only(customer))
    room = sweep.slack - sweep.prices[customer] - prefix.cost
    # The opposite sweep dropped the flights that a prefix with the drone aboard dominates.
    first_match(opposite, span(opposite, ABOARD, there, left), others, room) != 0 && return true
    @inbounds for index in span(opposite, customer, there, left)
        rest = opposite.prefixes[index]
        rest.cost < room || break
        flight = prefix.outbound + rest.outbound
        rest.memory & others == 0 && flight <= sweep.network.rules.max_flight || continue
        rest.cost + flight - prefix.driven - rest.driven < room && return true
    end
    return false
end

function offer_aboard!(sweep::Sweep, memory::Memory, cost::Float64, parent::Int, flown::Int)
    @inbounds cost < smaller(sweep.cutoffs[ABOARD], sweep.highest_cutoff) || return nothing
    if sweep.limit < Inf
        there, others = mirrored(sweep.network, sweep.place), memory & ~only(sweep.place)
        completions = span(sweep.opposite, ABOARD, there, left_to_make(sweep))
        first_match(sweep.opposite, completions, others, sweep.slack - cost) == 0 && return nothing
    end
    prefix = Prefix(
        memory,
        cost,
        0.0,
        0.0,
        parent % Int32,
        sweep.place % Int16,
        flown % Int8,
        false,
    )
    @inbounds offer!(sweep.open[ABOARD], prefix, sweep.network.rules)
    sweep.highest_cutoff = smaller(sweep.highest_cutoff, cost + sweep.margin)
    return nothing
end

function make_loops!(sweep::Sweep)
    network, fronts, place = sweep.network, sweep.fronts, sweep.place
    kept = sweep.neighbourhoods[node_at(network, place)]
    @inbounds for index in span(
            fronts,
            ABOARD,
            place,
            sweep.made - 1,
        ), customer in sweep.dearest_first
        from = fronts.prefixes[index]
        flight = network.outbound[customer, place] + network.inbound[customer, place]
        cost = from.cost + flight - sweep.prices[customer]
        cost < sweep.highest_cutoff && flight <= network.rules.max_flight || continue
        has(from.memory, customer) && continue
        offer_aboard!(sweep, from.memory | only(customer) & kept, cost, index, customer)
    end
    return nothing
end
