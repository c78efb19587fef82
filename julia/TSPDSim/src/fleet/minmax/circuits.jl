"`Travel`, with the commonest metric compiled into the search's loop."
struct Times
    travel::Travel
    is_plain::Bool
    pace::Float64
    nodes::Int
end

function Times(travel::Travel)
    is_plain = travel.metric == Basics.EUCLIDEAN && travel.rounding == Basics.UNROUNDED
    return Times(travel, is_plain, travel.scale / travel.speed, node_count(travel))
end

"Numbers past the last node are the ends of routes, which all lie at the depot."
@inline site(times::Times, stop::Int) = ifelse(stop > times.nodes, DEPOT, stop)

@inline function (times::Times)(from::Int, to::Int)
    a, b, points = site(times, from), site(times, to), times.travel.points
    times.is_plain || return times.travel(a, b)
    @inbounds dx, dy = points[1, a] - points[1, b], points[2, a] - points[2, b]
    return times.pace * Base.sqrt_llvm(dx * dx + dy * dy)
end

"One route. The vectors have room to spare, so that a move allocates nothing."
mutable struct Circuit
    stops::Vector{Int}
    arrivals::Vector{Float64}
    count::Int
end

Circuit() = Circuit(Int[], Float64[], 0)

@inline duration(circuit::Circuit) = @inbounds circuit.arrivals[circuit.count]

function make_room!(circuit::Circuit, count::Int)
    count <= length(circuit.stops) && return nothing
    resize!(circuit.stops, 2count)
    resize!(circuit.arrivals, 2count)
    return nothing
end

"All routes, without a direction: any two loose ends may be joined."
struct Circuits
    times::Times
    routes::Vector{Circuit}
    route_of::Vector{Int}
    place_of::Vector{Int}
    links::Matrix{Int}    # a stop's two neighbours in any order; an end's second is 0
    legs::Matrix{Float64} # the times to them
end

function Circuits(times::Times, routes::Vector{Vector{Int}})
    size = times.nodes + 2 * length(routes)
    circuits = Circuits(
        times,
        Circuit[Circuit() for _ in routes],
        zeros(Int, size),
        zeros(Int, size),
        zeros(Int, 2, size),
        zeros(2, size),
    )
    return lay_out!(circuits, routes)
end

"Stand at `routes`, each from the depot to the depot."
function lay_out!(circuits::Circuits, routes::Vector{Vector{Int}})
    fill!(circuits.links, 0)
    for (r, route) in enumerate(routes)
        circuit = circuits.routes[r]
        make_room!(circuit, length(route))
        copyto!(circuit.stops, route)
        circuit.count = length(route)
        circuit.stops[1], circuit.stops[circuit.count] = circuits.times.nodes + 2r - 1,
            circuits.times.nodes + 2r
        circuit.arrivals[1] = 0.0
        for place in 2:circuit.count
            from, to = circuit.stops[place - 1], circuit.stops[place]
            leg = circuits.times(from, to)
            circuit.arrivals[place] = circuit.arrivals[place - 1] + leg
            relink!(circuits, from, 0, to, leg)
            relink!(circuits, to, 0, from, leg)
        end
        index!(circuits, r, circuit, 1, circuit.count)
    end
    return circuits
end

@inline function relink!(circuits::Circuits, stop::Int, old::Int, new::Int, leg::Float64)
    @inbounds side = circuits.links[1, stop] == old ? 1 : 2
    @inbounds circuits.links[side, stop], circuits.legs[side, stop] = new, leg
    return nothing
end

function index!(circuits::Circuits, r::Int, circuit::Circuit, first::Int, last::Int)
    stops, route_of, place_of = circuit.stops, circuits.route_of, circuits.place_of
    @inbounds for place in first:last
        stop = stops[place]
        route_of[stop], place_of[stop] = r, place
    end
    return nothing
end

"Write all routes into `routes`, each from the depot to the depot."
function write_routes!(routes::Vector{Vector{Int}}, circuits::Circuits)
    for (route, circuit) in zip(routes, circuits.routes)
        copyto!(resize!(route, circuit.count), 1, circuit.stops, 1, circuit.count)
        route[1] = route[end] = DEPOT
    end
    return routes
end

function longest(circuits::Circuits)
    most = 0.0
    for circuit in circuits.routes
        most = larger(most, duration(circuit))
    end
    return most
end
