const FIRST_NEIGHBOURS = 3

"Each customer with his nearest few. Nobody is remembered at the depot."
function first_neighbourhoods(network::Network)
    n = network.home - 1
    neighbourhoods = zeros(Memory, n)
    for node in 2:n
        neighbourhoods[node] = only(node)
        for rank in 1:min(n, FIRST_NEIGHBOURS + 1)
            neighbourhoods[node] |= only(network.sources[rank, node]) & ~only(1)
        end
    end
    return neighbourhoods
end

"The nodes of a `repeat` where its customer is forgotten. If there are none, it is ruled out."
function gaps(repeat::Repeat, neighbourhoods::Vector{Memory})
    nodes = zero(Memory)
    for node in repeat.nodes
        has(neighbourhoods[node], repeat.customer) || (nodes |= only(node))
    end
    return nodes
end

function is_allowed(column::Column, neighbourhoods::Vector{Memory})
    return all(repeat -> gaps(repeat, neighbourhoods) != 0, column.repeats)
end

"Rule out `repeats` in turn, until about this many `additions` are made. Return those left."
function rule_out!(neighbourhoods::Vector{Memory}, repeats::Vector{Repeat}, additions::Int)
    for repeat in repeats
        additions > 0 || break
        additions -= count_ones(gaps(repeat, neighbourhoods))
        for node in repeat.nodes
            neighbourhoods[node] |= only(repeat.customer)
        end
    end
    return additions
end

"Rule out the cheapest `columns` at `prices`, each by its repeats that need the least memory first."
function rule_out_cheapest!(
    neighbourhoods::Vector{Memory},
    columns::Vector{Column},
    prices::Vector{Float64},
)
    additions = length(neighbourhoods)
    for column in columns[sortperm(Float64[priced(column, prices) for column in columns])]
        is_allowed(column, neighbourhoods) || continue
        needs = Float64[count_ones(gaps(repeat, neighbourhoods)) for repeat in column.repeats]
        additions = rule_out!(neighbourhoods, column.repeats[sortperm(needs)], additions)
    end
    return nothing
end

"Rule out the repeats that weigh most in the market's mixture, for the memory that they need."
function widen!(neighbourhoods::Vector{Memory}, market::Market)
    repeats, scores = Repeat[], Float64[]
    for column in market.columns, repeat in column.repeats
        column.weight > 0 || continue
        lacking = gaps(repeat, neighbourhoods)
        known = findfirst(repeats) do other
            other.customer == repeat.customer && gaps(other, neighbourhoods) == lacking
        end
        known === nothing && (push!(repeats, repeat); push!(scores, 0.0))
        scores[something(known, end)] -= column.weight /
            (count_ones(lacking) * length(repeat.nodes))
    end
    rule_out!(neighbourhoods, repeats[sortperm(scores)], cld(length(neighbourhoods), 2))
    filter!(column -> is_allowed(column, neighbourhoods), market.columns)
    return nothing
end
