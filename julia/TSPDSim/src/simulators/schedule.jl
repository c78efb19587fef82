const DRIVE_ON = 1 # the depot stands for the choice not to fly
const LOOK_AHEAD = 3

"""
Scheduling as a decision process. At each of the truck's stops, an agent names the customer to
fly to, which settles the triplet of launch, customer and rendezvous, or it drives on.
"""
mutable struct ScheduleEpisode <: Episode
    survey::Survey
    trail::Trail
    problem::DroneProblem
    tour::Vector{Int}
    position_of::Vector{Int}
    flown::Vector{Bool}
    draft::Draft
end

function ScheduleEpisode(problem::DroneProblem, tour::Vector{Int})
    n = node_count(problem)
    survey, trail = Survey(Terrain(problem.truck)), Trail(n)
    position_of, flown = invperm(tour[1:n]), fill(false, n + 1)
    draft = Draft(DEPARTURE, 0.0)
    episode = ScheduleEpisode(survey, trail, problem, tour, position_of, flown, draft)
    return start!(episode)
end

decider(episode::ScheduleEpisode) = Int(episode.draft.at.position < length(episode.tour))
cost(episode::ScheduleEpisode) = episode.draft.at.now

function choosing(episode::ScheduleEpisode, node::Int)
    customer = node == DRIVE_ON ? 0 : episode.position_of[node]
    return extended(episode.problem, episode.tour, episode.flown, episode.draft, customer)
end

function allow!(mask::Vector{Bool}, episode::ScheduleEpisode)
    for node in eachindex(mask)
        mask[node] = node == DRIVE_ON ||
            (episode.survey.pending[node] && choosing(episode, node).at.now < Inf)
    end
    return nothing
end

function advance!(episode::ScheduleEpisode, node::Int)
    episode.draft = choosing(episode, node)
    node == DRIVE_ON || (episode.flown[episode.position_of[node]] = true)
    serve!(episode.survey, node)
    serve!(episode.survey, episode.tour[episode.draft.at.position])
    return nothing
end

function describe!(positions, nodes, state, episode::ScheduleEpisode)
    survey, at, allowed = episode.survey, episode.draft.at, episode.trail.allowed
    positions[1] = episode.tour[at.position]
    positions[2] = episode.tour[next_stop(episode.flown, at.position)]
    describe!(nodes, state, survey, positions[1], allowed)
    for node in eachindex(allowed)
        allowed[node] && describe_choice!(nodes, episode, node)
    end
    first = SURVEY_STATE_FEATURES
    state[first + 1] = spacings(survey, max(0.0, at.charged - at.now))
    state[first + 2] = spacings(survey, episode.problem.rules.recharge)
    return nothing
end

"What choosing `node` saves and takes, and what the flights after it could save."
function describe_choice!(nodes, episode::ScheduleEpisode, node::Int)
    before, after, row = episode.draft, choosing(episode, node), SURVEY_NODE_FEATURES
    scaled(time) = spacings(episode.survey, time)
    position = episode.position_of[node]
    nodes[row + 1, node] = node == DRIVE_ON
    nodes[row + 2, node] = scaled(4 * (after.saved - before.saved))
    nodes[row + 3, node] = scaled(after.at.now - before.at.now)
    nodes[row + 4, node] = scaled(max(0.0, after.at.charged - after.at.now))
    nodes[row + 5, node] = node == DRIVE_ON ? 0 : 1 / (position - before.at.position)
    episode.flown[position] = node != DRIVE_ON
    for step in 1:LOOK_AHEAD
        after.at.position < length(episode.tour) || break
        nodes[row + 5 + step, node] = scaled(4 * next_customer_saving(episode, after))
        after = extended(episode.problem, episode.tour, episode.flown, after, 0)
    end
    episode.flown[position] = false
    return nothing
end

"What flying from `draft` to the truck's next customer would save, if anything."
function next_customer_saving(episode::ScheduleEpisode, draft::Draft)
    customer = next_stop(episode.flown, draft.at.position)
    customer == length(episode.tour) && return 0.0
    flight = extended(episode.problem, episode.tour, episode.flown, draft, customer)
    return max(0.0, flight.saved - draft.saved)
end
