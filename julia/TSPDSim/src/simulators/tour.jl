"The travelling salesman: one vehicle chooses the next unserved customer, and at last the depot."
mutable struct TourEpisode <: Episode
    survey::Survey
    trail::Trail
    node::Int
    clock::Float64
    home::Bool
end

function TourEpisode(times::Travel)
    return start!(TourEpisode(Survey(Terrain(times)), Trail(node_count(times)), 1, 0.0, false))
end

decider(episode::TourEpisode) = episode.home ? 0 : 1
cost(episode::TourEpisode) = episode.clock

function allow!(mask::Vector{Bool}, episode::TourEpisode)
    copyto!(mask, episode.survey.pending)
    mask[1] = episode.survey.left == 0
    return nothing
end

function advance!(episode::TourEpisode, node::Int)
    episode.clock += episode.survey.terrain.times(episode.node, node)
    episode.node, episode.home = node, node == 1
    serve!(episode.survey, node)
    return nothing
end

function describe!(positions, nodes, state, episode::TourEpisode)
    positions[1], positions[2] = episode.node, 1
    describe!(nodes, state, episode.survey, episode.node, episode.trail.allowed)
    return nothing
end
