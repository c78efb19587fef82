"""
    Rng(seed)

A SplitMix64 generator. Julia's own streams change between releases, and this one never does.
"""
mutable struct Rng
    state::UInt64

    Rng(seed::Integer) = new(scramble(seed % UInt64))
end

@inline function scramble(bits::UInt64)
    bits = xor(bits, bits >> 30) * 0xbf58476d1ce4e5b9
    bits = xor(bits, bits >> 27) * 0x94d049bb133111eb
    return xor(bits, bits >> 31)
end

@inline next_bits!(rng::Rng) = scramble(rng.state += 0x9e3779b97f4a7c15)

"An independent generator, for work that runs on another thread."
fork(rng::Rng) = Rng(next_bits!(rng))

"A number in [0, 1)."
@inline uniform(rng::Rng) = ((next_bits!(rng) >> 11) % Int64) * 2.0^-53

"An integer in `0:bound-1`, for a `bound` under 2³¹."
@inline below(rng::Rng, bound::Int) = ((next_bits!(rng) >> 32) % Int * bound) >> 32

"An integer in `low:high`."
@inline between(rng::Rng, low::Int, high::Int) = low + below(rng, high - low + 1)

function shuffle!(rng::Rng, items::AbstractVector)
    for last in length(items):-1:2
        other = between(rng, 1, last)
        items[last], items[other] = items[other], items[last]
    end
    return items
end
