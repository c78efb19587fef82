"The first three are the baselines of Nazari et al."
@enum Rule RANDOM LARGEST_DEMAND MAX_REACHABLE BEST_RATE

"Play the whole day by `rule`."
function work!(shift::Shift, rule::Rule, rng::Rng)
    while !finished(shift)
        head_for!(shift, choose(rule, shift, rng))
    end
    return shift
end

function choose(rule::Rule, shift::Shift, rng::Rng)
    choices = shift.choices
    length(choices) == 1 && return choices[1]
    rule == RANDOM && return choices[between(rng, 1, length(choices))]
    # The depot is where the most future customers can be reached from, and with a full load.
    best, highest = rule == BEST_RATE && 1 in choices ? 1 : STAY, 0.0
    for node in shift.waiting
        score = appeal(rule, shift, node)
        if score > highest
            best, highest = node, score
        end
    end
    return best
end

function appeal(rule::Rule, shift::Shift, node::Int)
    rule == LARGEST_DEMAND && return shift.wanted[node]
    is_reachable(shift, node) || return 0.0
    rule == MAX_REACHABLE && return shift.wanted[node]
    # A drive away from the depot has to be made up for, and one towards it is half done already.
    home = time_from(shift.day, shift.day.points[1, node], shift.day.points[2, node], 1)
    return gain(shift, node) / (time_to(shift, node) + (home - time_to(shift, 1)) / 2)
end
