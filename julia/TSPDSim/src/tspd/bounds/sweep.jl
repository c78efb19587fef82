# In a beam, a flight under way counts as dearer by these shares of its present delay and the margin.
const WAIT_WEIGHT, FLIGHT_HANDICAP = 0.25, 0.7

"""
Dynamic programming over relaxed routes, by the number of deliveries made and then by place.

A finite `margin` makes it a beam, which gives no bound: it keeps only the prefixes that cost at most
that much more than the cheapest at their place.

With `opposite`, the fronts of a whole sweep in the other direction, under the same prices and no
larger neighbourhoods, it keeps only the prefixes that may lead to a route under `limit`.
"""
mutable struct Sweep
    network::Network
    neighbourhoods::Vector{Memory}
    prices::Vector{Float64}
    dearest_first::Vector{Int}
    margin::Float64
    fronts::Fronts
    opposite::Fronts
    limit::Float64 # `Inf` if there is no opposite sweep
    # The place whose fronts are being built
    place::Int
    made::Int
    open::Vector{Vector{Prefix}} # for each task
    cutoffs::Vector{Float64}     # for each task, the cost from which a prefix is of no use
    highest_cutoff::Float64
    slack::Float64 # the most that a prefix and its completion may cost together
end

function Sweep(
    network::Network,
    neighbourhoods::Vector{Memory},
    prices::Vector{Float64},
    margin::Float64,
    fronts::Fronts,
    opposite::Fronts = fronts,
    limit::Float64 = Inf,
)
    n = length(prices)
    order = filter(!isequal(1), sortperm(-prices))
    open = Vector{Prefix}[Prefix[] for _ in 1:n]
    settings = (network, neighbourhoods, prices, order, margin, fronts, opposite, limit)
    return Sweep(settings..., 0, 0, open, fill(Inf, n), Inf, Inf)
end

"Fill the sweep's fronts. Empty them and return false if time runs out, or they pass `most` prefixes."
function run!(sweep::Sweep, stop::Stop, most::Int)
    network, total = sweep.network, sum(sweep.prices)
    resize!(sweep.fronts.prefixes, 0)
    for made in 0:deliveries(network), place in 1:network.home
        if out_of_time(stop) || length(sweep.fronts.prefixes) > most
            fill!(sweep.fronts.offsets, 0)
            return false
        end
        open_place!(sweep, place, made, total)
        if place == 1
            made == 0 && offer_aboard!(sweep, zero(Memory), total, 0, 0)
        elseif sweep.highest_cutoff > -Inf
            for rank in 1:(network.home - 1)
                @inbounds source = network.sources[rank, place]
                source == place || come_from!(sweep, source)
            end
        end
        network.rules.loops && make_loops!(sweep)
        close_place!(sweep)
    end
    return true
end

"The deliveries made by the completions of a prefix at the open place, which count it too."
@inline function left_to_make(sweep::Sweep)
    return deliveries(sweep.network) - sweep.made + is_customer(sweep.network, sweep.place)
end

function open_place!(sweep::Sweep, place::Int, made::Int, total::Float64)
    sweep.place, sweep.made, sweep.highest_cutoff = place, made, Inf
    sweep.limit == Inf && return nothing
    network, opposite, cutoffs = sweep.network, sweep.opposite, sweep.cutoffs
    there, left = mirrored(network, place), left_to_make(sweep)
    sweep.slack = sweep.limit + total - sweep.prices[node_at(network, place)]
    highest = cutoffs[ABOARD] = sweep.slack - cheapest(opposite, ABOARD, there, left)
    landed = cheapest(opposite, ABOARD, there, left + 1)
    @inbounds for customer in 2:length(cutoffs)
        completion = smaller(landed, cheapest(opposite, customer, there, left + 1))
        cutoffs[customer] = sweep.slack - sweep.prices[customer] - completion
        highest = larger(highest, cutoffs[customer])
    end
    sweep.highest_cutoff = highest
    return nothing
end

function close_place!(sweep::Sweep)
    fronts, aboard, least = sweep.fronts, sweep.open[ABOARD], Inf
    prefixes, place, level = fronts.prefixes, sweep.place, sweep.made + 1
    @inbounds for task in eachindex(sweep.open)
        fronts.offsets[task, place, level] = length(prefixes)
        for prefix in sweep.open[task]
            if task != ABOARD
                is_promising(sweep, prefix) || continue
                ceiling(aboard, prefix.memory, nextfloat(prefix.cost)) > prefix.cost || continue
                least = smaller(least, prefix.cost)
            end
            push!(prefixes, prefix)
        end
    end
    fronts.offsets[end, place, level], fronts.least_aloft[place, level] = length(prefixes), least
    for front in sweep.open
        isempty(front) || resize!(front, 0)
    end
    return nothing
end
