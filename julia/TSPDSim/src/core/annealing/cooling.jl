# A *cooling* is a function `(done, steps) -> temperature`, of the share of the budget that is
# spent and of the steps that have been taken.

"The temperature at `fraction` of the way from `hot` down to `cold`, on a geometric scale."
cooled(hot::Float64, cold::Float64, fraction::Float64) = hot * (cold / hot)^fraction

"The most that a move may add to the cost, drawn before the move so that it can be given up early."
@inline allowance(rng::Rng, temperature::Float64) = -temperature * log(uniform(rng))

"The Metropolis rule: a `rise` in cost is accepted with probability exp(-rise / temperature)."
@inline function accepts(rng::Rng, rise::Float64, temperature::Float64)
    return rise <= 0 || rise < allowance(rng, temperature)
end

"Cool once over the whole budget, from `hot` to `cold` times `unit`."
struct Geometric
    unit::Float64
    hot::Float64
    cold::Float64
end

(cooling::Geometric)(done::Float64, ::Int) = cooling.unit * cooled(cooling.hot, cooling.cold, done)

"""
    Cycles(cooling, period, steps_for_hot)

Go through the `Geometric` `cooling` every `period` steps, and through the last cycle in what is
left of the budget. A cycle of fewer than `steps_for_hot` steps starts cooler in proportion, since
it could not repair what a high temperature breaks.
"""
mutable struct Cycles
    cooling::Geometric
    period::Int
    steps_for_hot::Int
    first_step::Int # of the cycle under way
    began::Float64  # the share of the budget that was spent before it
end

function Cycles(cooling::Geometric, period::Int, steps_for_hot::Int)
    return Cycles(cooling, period, steps_for_hot, 0, 0.0)
end

function (cycles::Cycles)(done::Float64, steps::Int)
    if steps == 0 || steps - cycles.first_step >= cycles.period
        cycles.first_step, cycles.began = steps, done
    end
    whole, taken = cycles.cooling, steps - cycles.first_step
    phase = max(taken / cycles.period, (done - cycles.began) / (1 - cycles.began))
    planned = max(taken, 1) / max(phase, 1.0e-9)
    hot = clamp(whole.hot * planned / cycles.steps_for_hot, whole.cold, whole.hot)
    return whole.unit * cooled(hot, whole.cold, phase)
end

"The same cooling, for another thread."
unshared(cooling) = cooling
unshared(cycles::Cycles) = Cycles(cycles.cooling, cycles.period, cycles.steps_for_hot)
