const KICK_REACH = 50 # the longest segment that a kick moves
const PATIENCE = 2    # fruitless kicks for each node before the search leaves a local optimum
const ESCAPE_KICKS = 8

"The kicks after which small instances are nearly always optimal, and large ones still quick."
function default_kicks(travel::Travel)
    n = node_count(travel)
    effort = is_symmetric(travel) ? 1 : 8 # without reversals, each descent achieves less
    return clamp(div(effort * n * n, 48), 20, 1000) + div(n, 10)
end

"""
    search_tour(travel, stop, rng; kicks) -> Vector{Int}

A short tour that starts and ends with node 1, by iterated Lin-Kernighan search. It ends after
`kicks` perturbations, by default a number that suits the size, or when `stop` is out of time.

```jldoctest
julia> sort(search_tour(Travel([0 4 0 4; 0 3 3 0]), Stop(), Rng(1))[[2, 4]])  # beside the depot
2-element Vector{Int64}:
 3
 4
```
"""
function search_tour(travel::Travel, stop::Stop, rng::Rng; kicks::Int = -1)
    iterations = kicks < 0 ? default_kicks(travel) : kicks
    return anytime_tour(travel, portion(begun(stop), 1.0; iterations = iterations), rng, Int[])
end

"""
Like `search_tour`, but it spends all of `stop`, a kick to an iteration, and reports to it.
It improves the tour `start`, unless that is empty.
"""
function anytime_tour(travel::Travel, stop::Stop, rng::Rng, start::Vector{Int})
    n = node_count(travel)
    n <= 3 && return tiny_tour(travel, stop)
    search = LinKernighan(tabulated(travel), stop, start, CHAIN_STEPS)
    if isempty(start) && has_crowds(travel, search.candidates)
        return tour_by_address(travel, search.candidates, stop, rng)
    end
    descend!(search, stop)
    tour = unroll!(fill(1, n + 1), search.cycle)
    ceiling = 2 * path_time(travel, tour)
    if longest_entry(travel) <= 1000 * ceiling
        return kick_repeatedly!(tour, search, stop, rng)
    end
    # Huge entries mark forbidden roads. No shorter tour uses one, and they would swamp the sums.
    return ceiling == 0 ? tour : anytime_tour(capped(travel, ceiling), stop, rng, tour)
end

function capped(travel::Travel, ceiling::Float64)
    table = copy(travel.table)
    for index in eachindex(table)
        table[index] = min(table[index], ceiling)
    end
    return Basics.from_table(table)
end

"Apply single 3-opt moves to the closed `tour` while they shorten it, and say whether any did."
function three_opt!(tour::Vector{Int}, travel::Travel, stop::Stop)
    node_count(travel) < 3 && return false
    search = LinKernighan(travel, stop, tour, 1)
    descend!(search, stop) > 0 || return false
    unroll!(tour, search.cycle)
    return true
end

function kick_repeatedly!(best::Vector{Int}, search::LinKernighan, stop::Stop, rng::Rng)
    n = length(search.cycle.order)
    cost = best_cost = path_time(search.travel, best)
    improved!(stop, cost)
    kicks, last_gain, at_best = 0, 0, true
    while (done = progress(stop, kicks)) < 1
        report!(stop, done)
        stuck = (kicks += 1) - last_gain > PATIENCE * n
        # The best tour is copied only when it is left, since a copy costs more than a kick.
        stuck && at_best && unroll!(best, search.cycle)
        change = stuck ? escape!(search, stop, rng) : try_kick!(search, stop, rng)
        (stuck || change < -search.tolerance) && (last_gain = kicks)
        cost += change
        at_best &= !stuck
        if cost < best_cost - search.tolerance
            best_cost, at_best = cost, true
            improved!(stop, cost)
        end
    end
    return at_best ? unroll!(best, search.cycle) : best
end

function tiny_tour(travel::Travel, stop::Stop)
    tour = push!(collect(1:node_count(travel)), 1)
    if length(tour) == 4 && travel(1, 3) + travel(3, 2) + travel(2, 1) < path_time(travel, tour)
        tour[2], tour[3] = 3, 2
    end
    improved!(stop, path_time(travel, tour))
    return tour
end

"Kick and descend, and keep the outcome unless it is longer. Returns the change in length."
function try_kick!(search::LinKernighan, stop::Stop, rng::Rng)
    forget_history!(search.cycle)
    start = bookmark(search.cycle)
    change = double_bridge!(search, rng) - descend!(search, stop)
    change <= 0 && return change
    roll_back!(search.cycle, start)
    return 0.0
end

"Several kicks at once, kept whatever comes of them. Returns the change in length."
function escape!(search::LinKernighan, stop::Stop, rng::Rng)
    change = 0.0
    for _ in 1:ESCAPE_KICKS
        change += double_bridge!(search, rng)
    end
    return change - descend!(search, stop)
end

"""
Visit three consecutive segments in the opposite order, which no sequential move can undo.
Returns the change in length.
"""
function double_bridge!(search::LinKernighan, rng::Rng)
    cycle, travel = search.cycle, search.travel
    n = length(cycle.order)
    reach = min(KICK_REACH, div(n - 1, 3))
    before = between(rng, 1, n)
    a1, a2 = node_after(cycle, before), node_after(cycle, before, between(rng, 1, reach))
    b1, b2 = node_after(cycle, a2), node_after(cycle, a2, between(rng, 1, reach))
    c1, c2 = node_after(cycle, b2), node_after(cycle, b2, between(rng, 1, reach))
    after = node_after(cycle, c2)
    flip!(cycle, a1, c2)
    flip!(cycle, c2, c1)
    flip!(cycle, b2, b1)
    flip!(cycle, a2, a1)
    for node in (before, a1, a2, b1, b2, c1, c2, after)
        revisit!(search, node)
    end
    removed = travel(before, a1) + travel(a2, b1) + travel(b2, c1) + travel(c2, after)
    return travel(before, c1) + travel(c2, b1) + travel(b2, a1) + travel(a2, after) - removed
end
