const LEAST_RATE = 0.01 # what driving costs on a route that is far from the longest

"""
A smooth stand-in for the longest route: the exponential method of multipliers. A route's time is
paid for at a rate that grows e-fold with each `softness` that it gains.
"""
mutable struct Balance
    softness::Float64
    multipliers::Vector{Float64} # logarithms; what each route's rate has been of late
    levels::Vector{Float64}      # the duration at which its rate is 1
    rates::Vector{Float64}
end

Balance(vehicles::Int) = Balance(1.0, zeros(vehicles), zeros(vehicles), ones(vehicles))

@inline function rate(balance::Balance, r::Int, duration::Float64)
    return @inbounds exp((duration - balance.levels[r]) / balance.softness)
end

"Let the multipliers follow the rates by the share `learning`, and bring the mean rate back to 1."
function adjust!(balance::Balance, circuits::Circuits, softness::Float64, learning::Float64)
    multipliers, routes, top = balance.multipliers, circuits.routes, longest(circuits)
    total = 0.0
    for r in eachindex(routes)
        multipliers[r] += learning * (log(max(balance.rates[r], LEAST_RATE)) - multipliers[r])
        total += exp(multipliers[r] + (duration(routes[r]) - top) / softness)
    end
    balance.softness = softness
    for r in eachindex(routes)
        balance.levels[r] = top + softness * (log(total / length(routes)) - multipliers[r])
        balance.rates[r] = rate(balance, r, duration(routes[r]))
    end
    return nothing
end

"Make all driving cost the same, and forbid any route to last longer than `ceiling`."
function cap!(balance::Balance, ceiling::Float64)
    balance.softness = 1.0e-13 * ceiling
    fill!(balance.levels, ceiling + 100 * balance.softness)
    fill!(balance.rates, 0.0)
    return nothing
end

"What the traced `move` adds to the price of all routes."
@inline function surcharge(balance::Balance, circuits::Circuits, move::Exchange, routes::Int)
    total = 0.0
    @inbounds for new in 1:routes
        r, after = move.owners[new], move.durations[new]
        total += balance.softness * (rate(balance, r, after) - balance.rates[r])
        total += LEAST_RATE * (after - duration(circuits.routes[r]))
    end
    return total
end
