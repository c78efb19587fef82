const BREADTH = (10, 6) # the candidates tried for a chain's first and second new edge
const OPTIMISM = 0.85   # a new edge may fall on a route that is cheaper than its own by this factor
const IDLE_RATIO = 0.2  # of two routes' rates, below which the cheaper may take work at any detour
const WIDE = 64         # the near stops that a far chain draws from
const DRAWS = 6         # at most, of which it takes the one with the least detour

"""
The search for one move. A chain cuts an edge, joins its tip to a near stop, cuts an edge there, and
so on, while its *gain* stays above 0: the allowance plus the priced edges cut, less those joined.
"""
mutable struct Chain
    circuits::Circuits
    balance::Balance
    move::Exchange
    near::TSP.Candidates
    wide::Matrix{Int}
    rng::Rng
    allowed::Float64
end

@inline function weight(chain::Chain, stop::Int)
    return @inbounds chain.balance.rates[chain.circuits.route_of[stop]] + LEAST_RATE
end

"Cut the edge from `first` to `second`, draw the allowance, and return the gain so far."
@inline function open!(chain::Chain, first::Int, second::Int, leg::Float64, temperature::Float64)
    own = weight(chain, first)
    # At one temperature for all, the cheap routes would melt while the dear ones froze.
    chain.allowed = allowance(chain.rng, temperature) * sqrt(own)
    @inbounds chain.move.stops[1], chain.move.stops[2] = first, second
    return chain.allowed + own * leg
end

"Look for a move that cuts an edge of `stop` and is accepted at `temperature`, and make it."
function try_chain!(chain::Chain, stop::Int, temperature::Float64)
    circuits, side = chain.circuits, between(chain.rng, 1, 2)
    @inbounds other, leg = circuits.links[side, stop], circuits.legs[side, stop]
    return extend!(chain, 1, open!(chain, other, stop, leg, temperature))
end

"Like `try_chain!`, for a long edge, which passes stops that are no candidates of its ends."
function try_far_chain!(chain::Chain, temperature::Float64)
    rng, times, routes = chain.rng, chain.circuits.times, chain.circuits.routes
    circuit = routes[between(rng, 1, length(routes))]
    first, second = draw_edge(circuit, rng)
    leg, tip = times(first, second), site(times, second)
    tip == DEPOT || leg > chain.near.times[4, tip] || return false
    next = draw_passed_stop(chain, site(times, first), tip, leg)
    next == 0 && return false
    return branch!(chain, 1, open!(chain, first, second, leg, temperature), next, times(tip, next))
end

"An edge in either direction, with a chance in proportion to its time, and more at the depot."
@inline function draw_edge(circuit::Circuit, rng::Rng)
    edges = circuit.count - 1
    place = searchsortedlast(view(circuit.arrivals, 1:edges), uniform(rng) * duration(circuit))
    below(rng, 16) == 0 && (place = below(rng, 2) == 0 ? 1 : edges)
    from, to = circuit.stops[max(place, 1)], circuit.stops[max(place, 1) + 1]
    return below(rng, 2) == 0 ? (to, from) : (from, to)
end

"A stop near the edge from `first` to `tip`, or 0. From the depot it may be any, to cut a route in two."
@inline function draw_passed_stop(chain::Chain, first::Int, tip::Int, leg::Float64)
    rng, times, wide = chain.rng, chain.circuits.times, chain.wide
    is_split = tip == DEPOT && below(rng, 2) == 0
    is_local = !is_split && leg < times(tip, wide[end, tip]) * (0.5 + 2uniform(rng))
    best, least = 0, Inf
    for _ in 1:between(rng, 1, is_split ? 1 : is_local ? DRAWS : 4DRAWS)
        stop = is_local ? wide[between(rng, 1, size(wide, 1)), tip] : between(rng, 1, times.nodes)
        detour = times(first, stop) + times(stop, tip)
        detour < least && stop != tip && stop != first && ((best, least) = (stop, detour))
    end
    return best
end

"Join the loose tip of a chain with this many `cuts` to each of its candidates in turn."
function extend!(chain::Chain, cuts::Int, gain::Float64)
    near = chain.near
    @inbounds stop = chain.move.stops[2cuts]
    tip, own = site(chain.circuits.times, stop), weight(chain, stop)
    @inbounds for rank in 1:BREADTH[cuts]
        time = near.times[rank, tip]
        time < Inf || break
        gain > OPTIMISM * own * time || return false
        branch!(chain, cuts, gain, near.nodes[rank, tip], time) && return true
    end
    return cuts == 2 && bypass!(chain, gain)
end

"Join the loose tip to `next`, cut either edge there, and close the chain or extend it."
@inline function branch!(chain::Chain, cuts::Int, gain::Float64, next::Int, time::Float64)
    circuits, move = chain.circuits, chain.move
    stops, links, times = move.stops, circuits.links, circuits.times
    @inbounds begin
        stop = stops[2cuts]
        if next == DEPOT
            max(stop, links[1, stop], links[2, stop]) > times.nodes && return false
            next = times.nodes + between(chain.rng, 1, 2 * length(circuits.routes))
        else
            here = site(times, stop)
            here in (site(times, links[1, next]), site(times, links[2, next])) && return false
        end
        theirs = weight(chain, next)
        gain -= smaller(weight(chain, stop), theirs) * time
        is_idle = cuts == 1 && weight(chain, stop) < IDLE_RATIO * theirs
        gain > 0 || is_idle || return false
        closing_rate = smaller(theirs, weight(chain, stops[1]))
        for side in 1:2
            after = links[side, next]
            (after == 0 || is_cut(move, cuts, next, after)) && continue
            stops[2cuts + 1], stops[2cuts + 2] = next, after
            join!(move, 2cuts, 2cuts + 1, time)
            open, closing = gain + theirs * circuits.legs[side, next], times(after, stops[1])
            if (is_idle || open > closing_rate * closing) && after != stops[1]
                join!(move, 2cuts + 2, 1, closing)
                try_move!(chain, cuts + 1) && return true
            end
            cuts + 1 < MOST_CUTS && extend!(chain, cuts + 1, open) && return true
        end
    end
    return false
end

@inline function is_cut(move::Exchange, cuts::Int, a::Int, b::Int)
    found = false
    @inbounds for cut in 1:cuts
        c, d = move.stops[2cut - 1], move.stops[2cut]
        found |= (a == c) & (b == d) | (a == d) & (b == c)
    end
    return found
end

function try_move!(chain::Chain, cuts::Int)
    circuits, move, balance = chain.circuits, chain.move, chain.balance
    routes = trace!(move, circuits, cuts)
    (routes > 0 && surcharge(balance, circuits, move, routes) < chain.allowed) || return false
    apply!(circuits, move, cuts, routes)
    for new in 1:routes
        r = move.owners[new]
        balance.rates[r] = rate(balance, r, duration(circuits.routes[r]))
    end
    return true
end

"Join the two neighbours of the stop at which the last cut was made, however far apart they are."
function bypass!(chain::Chain, gain::Float64)
    stops, links = chain.move.stops, chain.circuits.links
    next = links[1, stops[3]] + links[2, stops[3]] - stops[4]
    return next != 0 && branch!(chain, 2, gain, next, chain.circuits.times(stops[4], next))
end
