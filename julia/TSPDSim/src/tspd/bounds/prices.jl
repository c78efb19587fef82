const MOST_COLUMNS = 12 # for each node
const DESCENT_STEPS = 400

"""
The search for the prices that give the highest bound, by the proximal bundle method. The cheapest
of the known `columns` stands in for the bound, and new prices stay near the `centre`.
"""
mutable struct Market
    columns::Vector{Column}
    centre::Vector{Float64}
    stride::Float64 # a price's move for each delivery that its customer lacks
end

"What the known columns say of the bound at `prices`. It is never below the truth."
function estimate(market::Market, prices::Vector{Float64} = market.centre)
    least = Inf
    for column in market.columns
        least = smaller(least, priced(column, prices))
    end
    return least
end

function add!(market::Market, column::Column)
    is_same(other) = other.time == column.time && other.shortfall == column.shortfall
    any(is_same, market.columns) || push!(market.columns, column)
    return nothing
end

"Forget the columns that are dearest at the centre, but for those in use and the whole plans."
function trim!(market::Market)
    most = MOST_COLUMNS * length(market.centre)
    length(market.columns) > most + most ÷ 4 || return nothing
    limit = sort!(Float64[priced(column, market.centre) for column in market.columns])[most]
    filter!(market.columns) do column
        column.weight > 0 || isempty(column.repeats) || priced(column, market.centre) <= limit
    end
    return nothing
end

"""
The prices to try next: the centre, moved by the shortfall of a mixture of columns. Weight passes
from the dearest column in the mixture to the cheapest of all, until they cost nearly the same.
"""
function propose!(market::Market, tolerance::Float64)
    columns, prices = market.columns, copy(market.centre)
    total = sum(column -> column.weight, columns)
    total > 0 || (total = columns[1].weight = 1.0)
    for column in columns
        column.weight /= total
        column.weight > 0 && (prices .+= market.stride * column.weight .* column.shortfall)
    end
    for _ in 1:DESCENT_STEPS
        cheap, dear, low, high = columns[1], columns[1], Inf, -Inf
        for column in columns
            cost = priced(column, prices)
            cost < low && ((cheap, low) = (column, cost))
            cost > high && column.weight > 0 && ((dear, high) = (column, cost))
        end
        high - low > tolerance || break
        shift_weight!(prices, dear, cheap, high - low, market.stride)
    end
    return prices
end

function shift_weight!(
    prices::Vector{Float64},
    from::Column,
    to::Column,
    gap::Float64,
    stride::Float64,
)
    distance = 0.0
    for node in eachindex(prices)
        distance += (to.shortfall[node] - from.shortfall[node])^2
    end
    weight = min(from.weight, gap / (stride * distance))
    from.weight, to.weight = from.weight - weight, to.weight + weight
    prices .+= stride * weight .* (to.shortfall .- from.shortfall)
    return nothing
end

"Move to `prices` if they gained a fair part of the `promised` bound, and adapt the stride."
function judge!(market::Market, prices::Vector{Float64}, promised::Float64)
    before, after = estimate(market), estimate(market, prices)
    share = (after - before) / max(promised - before, floatmin())
    share > 0.1 && (market.centre = prices)
    market.stride *= share > 0.5 ? 1.4 : share > 0 ? 1.0 : 0.93
    trim!(market)
    return nothing
end
