# Whether a flight that endurance limits can end only after several more stops is a Hamiltonian
# path problem, so such endings are looked for only among this many unserved customers.
const LOOKAHEAD = 6

function allow!(mask::Vector{Bool}, episode::DroneEpisode)
    if episode.stage == RIDE
        copyto!(mask, episode.survey.pending)
        mask[1] = episode.survey.left == 0
    elseif episode.stage == LAUNCH
        allow_launches!(mask, episode)
    elseif decider(episode) == DRONE
        allow_landings!(mask, episode)
    else
        allow_drives!(mask, episode)
    end
    return nothing
end

function allow_launches!(mask::Vector{Bool}, episode::DroneEpisode)
    survey, problem = episode.survey, episode.problem
    @inbounds for customer in eachindex(mask)
        survey.pending[customer] && problem.flyable[customer] || continue
        episode.customer, episode.outbound = customer, problem.drone(episode.truck, customer)
        episode.outbound <= problem.rules.max_flight || continue
        suppose_served!(survey, customer, true)
        mask[customer] = can_land(episode, episode.truck, 0.0, 0)
        suppose_served!(survey, customer, false)
    end
    episode.customer, episode.outbound = 0, 0.0
    mask[episode.truck] = true
    return nothing
end

function allow_landings!(mask::Vector{Bool}, episode::DroneEpisode)
    if episode.waiting || episode.returned
        mask[episode.truck] = true
        return nothing
    end
    for site in eachindex(mask)
        episode.landing = site
        mask[site] = (site == episode.truck || site == 1 || may_enter(episode, site)) &&
            can_land(episode, episode.truck, episode.drive, episode.hops)
    end
    episode.landing = 0
    return nothing
end

function allow_drives!(mask::Vector{Bool}, episode::DroneEpisode)
    here, drive, hops = episode.truck, episode.drive, episode.hops
    mask[here] = can_stop(episode, here, drive, hops)
    (episode.returned || must_stop(episode, here, hops)) && return nothing
    @inbounds for node in eachindex(mask)
        node != here && may_enter(episode, node) || continue
        arrival = drive + @inbounds episode.problem.truck(here, node)
        mask[node] = episode.survey.pending[node] ?
            can_land_via(episode, node, arrival, hops + 1) :
            lands(episode, node, arrival)
    end
    return nothing
end

"Whether the truck may drive to `node` during a flight."
@inline function may_enter(episode::DroneEpisode, node::Int)
    @inbounds return episode.survey.pending[node] ||
        (node == 1 && episode.survey.left == 0) ||
        (episode.problem.rules.revisits && episode.driven[node])
end

"Whether the flight may end at `site`, after the truck has driven for `drive`."
@inline function lands(episode::DroneEpisode, site::Int, drive::Float64)
    return (episode.landing == 0 || episode.landing == site) &&
        operation_time(episode.problem.rules, drive, flight_to(episode, site), false) < Inf
end

can_stop(episode::DroneEpisode, here::Int, drive::Float64, hops::Int) = (
    hops > 0 || episode.problem.rules.loops
) &&
    lands(episode, here, drive)

must_stop(episode::DroneEpisode, here::Int, hops::Int) = hops > 0 &&
    (episode.problem.rules.single_edge || here == episode.landing)

"Whether the flight can still end legally, were the truck at `here` after `hops` edges."
function can_land(episode::DroneEpisode, here::Int, drive::Float64, hops::Int)
    can_stop(episode, here, drive, hops) && return true
    must_stop(episode, here, hops) && return false
    for site in sites(episode)
        site != here &&
            may_enter(episode, site) &&
            lands(episode, site, drive + episode.problem.truck(here, site)) &&
            return true
    end
    return !episode.problem.rules.single_edge &&
        episode.survey.left > 0 &&
        can_land_later(episode, here, drive, hops)
end

sites(episode::DroneEpisode) = episode.landing == 0 ?
    (1:length(episode.driven)) :
    (episode.landing:episode.landing)

"Whether the flight can end after the truck has served at least one more customer on the way."
function can_land_later(episode::DroneEpisode, here::Int, drive::Float64, hops::Int)
    survey, rules = episode.survey, episode.problem.rules
    # With all the time in the world, only the depot and this very node were not reached in one edge.
    rules.max_drive == Inf &&
        return lands(episode, 1, drive) || (rules.revisits && lands(episode, here, drive))
    survey.left <= LOOKAHEAD && any(site -> lands(episode, site, drive), sites(episode)) ||
        return false
    for node in eachindex(survey.pending)
        survey.pending[node] &&
            can_land_via(episode, node, drive + episode.problem.truck(here, node), hops + 1) &&
            return true
    end
    return false
end

function can_land_via(episode::DroneEpisode, customer::Int, drive::Float64, hops::Int)::Bool
    lands(episode, customer, drive) && return true
    suppose_served!(episode.survey, customer, true)
    episode.driven[customer] = true
    possible = can_land(episode, customer, drive, hops)
    episode.driven[customer] = false
    suppose_served!(episode.survey, customer, false)
    return possible
end

"Change who is unserved for the length of a look ahead, without updating the features."
@inline function suppose_served!(survey::Survey, customer::Int, served::Bool)
    @inbounds survey.pending[customer] = !served
    survey.left += served ? -1 : 1
    return nothing
end
