"The share of the capacity that is only the rounding of a sum."
const DUST = 1.0e-12

"""
The CVRP as one vehicle's walk, which refills at the depot.

Served customers are masked, and so are those that want more than the load. With `split`, these may be
visited as long as any load is left, and they get all of it.
"""
mutable struct CapacityEpisode <: Simulators.Episode
    survey::Survey
    trail::Trail
    wanted::Vector{Float64}
    capacity::Float64
    split::Bool
    load::Float64
    node::Int
    length::Float64
end

function CapacityEpisode(times::Travel, demands::Vector{Float64}, capacity::Real; split = false)
    # Without demands the capacity is infinite, which features could not be measured in.
    full = isfinite(capacity) ? Float64(capacity) : max(sum(demands), 1.0)
    split ||
        maximum(demands) <= full * (1 + DUST) ||
        throw(InputError("a demand is above the capacity"))
    survey, trail = Survey(Terrain(times)), Trail(node_count(times))
    return Simulators.start!(CapacityEpisode(
        survey,
        trail,
        copy(demands),
        full,
        split,
        full,
        1,
        0.0,
    ))
end

Simulators.decider(episode::CapacityEpisode) = episode.survey.left == 0 && episode.node == 1 ? 0 : 1
Simulators.cost(episode::CapacityEpisode) = episode.length

fits(episode::CapacityEpisode, node::Int) = episode.wanted[node] <=
    episode.load + DUST * episode.capacity

function Simulators.allow!(mask::Vector{Bool}, episode::CapacityEpisode)
    may_split = episode.split && episode.load > DUST * episode.capacity
    for node in eachindex(mask)
        mask[node] = episode.survey.pending[node] && (may_split || fits(episode, node))
    end
    mask[1] = episode.node != 1
    return nothing
end

function Simulators.advance!(episode::CapacityEpisode, node::Int)
    episode.length += episode.survey.terrain.times(episode.node, node)
    episode.node = node
    if node == 1
        episode.load = episode.capacity
    elseif fits(episode, node)
        episode.load = max(episode.load - episode.wanted[node], 0.0)
        episode.wanted[node] = 0
        Simulators.serve!(episode.survey, node)
    else
        episode.wanted[node] -= episode.load
        episode.load = 0
    end
    return nothing
end

function Simulators.describe!(positions, nodes, state, episode::CapacityEpisode)
    survey, here, per_load = episode.survey, episode.node, 1 / episode.capacity
    times, k = survey.terrain.times, Simulators.SURVEY_NODE_FEATURES
    positions[1], positions[2] = here, 1
    Simulators.describe!(nodes, state, survey, here, episode.trail.allowed)
    for node in eachindex(survey.pending)
        survey.pending[node] | episode.trail.allowed[node] || continue
        after = episode.load - episode.wanted[node]
        near = survey.nearest[node][1]
        nodes[k + 1, node] = node == 1 ? 1 : max(after * per_load, -1)
        nodes[k + 2, node] = squash(Float32(4 * episode.wanted[node] * per_load))
        nodes[k + 3, node] = spacings(survey, times(here, node) + times(node, 1) - times(here, 1))
        nodes[k + 4, node] = 2 * extents(survey, times(node, 1))
        nodes[k + 5, node] = node != 1 && near != 1 && episode.wanted[near] <= after
        nodes[k + 6, node] = node == 1
    end
    describe_load!(state, episode)
    return nothing
end

function describe_load!(state, episode::CapacityEpisode)
    k, load = Simulators.SURVEY_STATE_FEATURES, episode.load / episode.capacity
    left = sum(episode.wanted) / episode.capacity
    trips = max(ceil(left - load - DUST), 0.0)
    state[k + 1] = load
    state[k + 2] = squash(Float32(left))
    state[k + 3] = trips == 0
    # The room that can go unused without costing another trip, and whether a refill now would.
    state[k + 4] = trips + load - left
    state[k + 5] = ceil(left - DUST) > trips
    state[k + 6] = episode.node == 1
    return nothing
end
