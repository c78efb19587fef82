const MOST_CUTS = 3 # deeper chains find less in the same time

"""
A move that cuts some edges and joins their *tips* in another way. Cut `c` has the tips `2c - 1`
and `2c`. The cuts leave *pieces* of routes, which `trace!` strings into new routes.
"""
struct Exchange
    stops::Vector{Int}       # at each tip
    mates::Vector{Int}       # the tip that it is joined to
    joins::Vector{Float64}   # the time of that new edge
    opposite::Vector{Int}    # the tip at its piece's other end, or 0 for the depot
    spans::Vector{Float64}   # the time along its piece
    far_places::Vector{Int}  # the place of its piece's other end
    keys::Vector{Int}        # the cuts in order along the routes
    pieces::Vector{Int}      # the new routes in a row, each piece by the tip that is met first
    last_pieces::Vector{Int} # for each new route
    durations::Vector{Float64}
    owners::Vector{Int} # the route that it replaces
    spares::Vector{Circuit}
end

function Exchange()
    tips, times = () -> zeros(Int, 2MOST_CUTS), () -> zeros(2MOST_CUTS)
    return Exchange(
        tips(),
        tips(),
        times(),
        tips(),
        times(),
        tips(),
        tips(),
        tips(),
        tips(),
        times(),
        tips(),
        Circuit[Circuit() for _ in 1:MOST_CUTS]
    )
end

@inline function join!(move::Exchange, tip::Int, mate::Int, time::Float64)
    @inbounds move.mates[tip], move.mates[mate] = mate, tip
    @inbounds move.joins[tip] = move.joins[mate] = time
    return nothing
end

@inline across(tip::Int) = xor(tip - 1, 1) + 1

# A key packs a cut's route, the place before it, and the tip at that place.
@inline cut_key(route::Int, place::Int, tip::Int) = route << 40 | place << 8 | tip
@inline unpacked(key::Int) = key >> 40, (key >> 8) & 0xffffffff, key & 0xff

@inline function sort_cuts!(move::Exchange, circuits::Circuits, cuts::Int)
    keys = move.keys
    @inbounds for cut in 1:cuts
        a, b = move.stops[2cut - 1], move.stops[2cut]
        here, there = circuits.place_of[a], circuits.place_of[b]
        key, slot = cut_key(circuits.route_of[a], min(here, there), 2cut - (here < there)), cut
        while slot > 1 && keys[slot - 1] > key
            keys[slot] = keys[slot - 1]
            slot -= 1
        end
        keys[slot] = key
    end
    return nothing
end

@inline function set_piece!(move::Exchange, tip::Int, opposite::Int, span::Float64, far_place::Int)
    @inbounds move.opposite[tip], move.spans[tip], move.far_places[tip] = opposite, span, far_place
    return nothing
end

@inline function find_pieces!(move::Exchange, circuits::Circuits, cuts::Int)
    sort_cuts!(move, circuits, cuts)
    last_route, last_place, last_tip = 0, 0, 0
    @inbounds for cut in 1:cuts
        route, place, tip = unpacked(move.keys[cut])
        circuit = circuits.routes[route]
        if route == last_route
            span = circuit.arrivals[place] - circuit.arrivals[last_place]
            set_piece!(move, tip, last_tip, span, last_place)
            set_piece!(move, last_tip, tip, span, place)
        else
            set_piece!(move, tip, 0, circuit.arrivals[place], 1)
        end
        last_route, last_place, last_tip = route, place + 1, across(tip)
        set_piece!(
            move,
            last_tip,
            0,
            duration(circuit) - circuit.arrivals[last_place],
            circuit.count,
        )
    end
    return nothing
end

"Work out the routes that the move makes, and return how many; 0 if it leaves a detached cycle."
function trace!(move::Exchange, circuits::Circuits, cuts::Int)
    find_pieces!(move, circuits, cuts)
    routes, pieces, finished = 0, 0, 0
    @inbounds for index in 1:2cuts
        # Heads come before tails, so that a route keeps its direction where it can.
        tip = index <= cuts ? move.keys[index] & 0xff : across(move.keys[index - cuts] & 0xff)
        (move.opposite[tip] == 0 && finished >> tip & 1 == 0) || continue
        total, main = move.spans[tip], tip
        move.pieces[pieces += 1] = tip
        while tip != 0
            entry = move.pieces[pieces += 1] = move.mates[tip]
            total += move.joins[entry] + move.spans[entry]
            main = ifelse(move.spans[entry] > move.spans[main], entry, main)
            finished |= 1 << entry
            tip = move.opposite[entry]
        end
        routes += 1
        move.last_pieces[routes], move.durations[routes] = pieces, total
        move.owners[routes] = circuits.route_of[move.stops[main]]
    end
    pieces == cuts + routes || return 0
    routes > 1 && settle_owners!(move, routes, cuts)
    return routes
end

"A new route replaces the one that gave its longest piece, or if that is taken, one that is not."
function settle_owners!(move::Exchange, routes::Int, cuts::Int)
    owners = move.owners
    @inbounds for new in 2:routes
        is_among(owners[new], owners, new - 1) || continue
        for cut in 1:cuts
            old = move.keys[cut] >> 40
            is_among(old, owners, routes) || (owners[new] = old; break)
        end
    end
    return nothing
end

@inline function is_among(item::Int, items::Vector{Int}, count::Int)
    found = false
    @inbounds for index in 1:count
        found |= items[index] == item
    end
    return found
end

"Make the move that was last traced."
function apply!(circuits::Circuits, move::Exchange, cuts::Int, routes::Int)
    piece = 0
    @inbounds for new in 1:routes
        circuit = move.spares[new]
        circuit.count = 0
        while piece < move.last_pieces[new]
            append_piece!(circuit, circuits, move, move.pieces[piece += 1])
        end
    end
    piece = 0
    @inbounds for new in 1:routes
        owner, circuit, first = move.owners[new], move.spares[new], 1
        while piece < move.last_pieces[new]
            # `append_piece!` has left each piece's length in `far_places`.
            tip = move.pieces[piece += 1]
            last = first + move.far_places[tip] - 1
            head, tail = circuit.stops[first], circuit.stops[last]
            is_in_place = circuits.route_of[head] == owner &&
                circuits.place_of[head] == first &&
                circuits.place_of[tail] == last
            is_in_place || index!(circuits, owner, circuit, first, last)
            first = last + 1
        end
        circuits.routes[owner], move.spares[new] = circuit, circuits.routes[owner]
    end
    @inbounds for tip in 1:2cuts
        stops = move.stops
        relink!(circuits, stops[tip], stops[across(tip)], stops[move.mates[tip]], move.joins[tip])
    end
    return nothing
end

function append_piece!(circuit::Circuit, circuits::Circuits, move::Exchange, tip::Int)
    stop, offset = move.stops[tip], circuit.count
    source = circuits.routes[circuits.route_of[stop]]
    first, last = circuits.place_of[stop], move.far_places[tip]
    offset == 0 && ((first, last) = (last, first))
    count = abs(last - first) + 1
    make_room!(circuit, offset + count)
    start = offset == 0 ? 0.0 : duration(circuit) + move.joins[tip]
    stops, arrivals, old_stops, old_arrivals = circuit.stops,
        circuit.arrivals,
        source.stops,
        source.arrivals
    origin = old_arrivals[first]
    if first <= last
        @inbounds @simd ivdep for step in 0:(count - 1)
            stops[offset + 1 + step] = old_stops[first + step]
            arrivals[offset + 1 + step] = old_arrivals[first + step] + (start - origin)
        end
    else
        @inbounds @simd ivdep for step in 0:(count - 1)
            stops[offset + 1 + step] = old_stops[first - step]
            arrivals[offset + 1 + step] = (start + origin) - old_arrivals[first - step]
        end
    end
    circuit.count, move.far_places[tip] = offset + count, count
    return nothing
end
