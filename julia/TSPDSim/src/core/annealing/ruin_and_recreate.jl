"""
A `Walk` whose step takes a part of the working solution apart and builds it again.

A subtype has the fields `rng` and `accepted_score`. In place of `step!` it defines:
- `ruin!(walk)`;
- `recreate!(walk, limit)`: rebuild, or give up and return false, as when the score must pass `limit`;
- `record!(walk)`: remember the working solution if it is the best yet, and say whether it was;
- `score(walk)`: the working solution's cost with its penalties, which annealing compares;
- `keep!(walk)` and `undo!(walk)`: accept the working solution, or go back to the accepted one;
- optionally `uses_limit(walk) = false`, if `recreate!` has no use for one. The threshold is then
  drawn afterwards, and only for a worse solution.

The driver copies nothing, so a step need only touch the routes that it changes.
"""
abstract type RuinAndRecreate <: Walk end

function ruin! end
function recreate! end
function record! end
function score end
function keep! end
function undo! end
uses_limit(::RuinAndRecreate) = true

function step!(walk::RuinAndRecreate, temperature::Float64)
    limit = uses_limit(walk) ? walk.accepted_score + allowance(walk.rng, temperature) : Inf
    ruin!(walk)
    if recreate!(walk, limit)
        is_record, proposed = record!(walk), score(walk)
        if is_record || passes(walk, proposed, limit, temperature)
            keep!(walk)
            walk.accepted_score = proposed
            return nothing
        end
    end
    undo!(walk)
    return nothing
end

function passes(walk::RuinAndRecreate, proposed::Float64, limit::Float64, temperature::Float64)
    uses_limit(walk) && return proposed <= limit
    return accepts(walk.rng, proposed - walk.accepted_score, temperature)
end
