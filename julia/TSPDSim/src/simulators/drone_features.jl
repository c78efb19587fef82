function describe!(positions, nodes, state, episode::DroneEpisode)
    survey, here, allowed = episode.survey, episode.truck, episode.trail.allowed
    drone = episode.stage == FLIGHT ? episode.customer : here
    positions[1], positions[2] = decider(episode) == DRONE ? (drone, here) : (here, drone)
    describe!(nodes, state, survey, here, allowed)
    @inbounds for node in eachindex(allowed)
        allowed[node] || continue
        if episode.stage == FLIGHT
            describe_meeting!(nodes, episode, node)
        elseif episode.stage == LAUNCH && node != here
            describe_launch!(nodes, episode, node)
        end
        nodes[SURVEY_NODE_FEATURES + 1, node] = node == here
        decider(episode) == DRONE &&
            (nodes[3, node] = extents(survey, episode.problem.drone(drone, node)))
    end
    describe_flight!(state, episode)
    return nothing
end

"How the flight would end at `site`, or at the unserved customer nearest to it."
@inline function describe_meeting!(nodes, episode::DroneEpisode, site::Int)
    survey, truck = episode.survey, episode.problem.truck
    drive, flight = episode.drive + truck(episode.truck, site), flight_to(episode, site)
    after = survey.pending[site] ? survey.nearest[site][1] : two_nearest(survey, site)[1]
    later = drive + truck(site, after) - flight_to(episode, after)
    return describe_timing!(nodes, episode, site, flight - episode.outbound, flight, drive, later)
end

"How a flight to `customer` would end at the unserved customer nearest to it, or at the second nearest."
@inline function describe_launch!(nodes, episode::DroneEpisode, customer::Int)
    truck, drone, here = episode.problem.truck, episode.problem.drone, episode.truck
    outbound, (near, next) = drone(here, customer), episode.survey.nearest[customer]
    later = truck(here, next) - outbound - drone(customer, next)
    return describe_timing!(
        nodes,
        episode,
        customer,
        outbound,
        outbound + drone(customer, near),
        truck(here, near),
        later,
    )
end

@inline function describe_timing!(
    nodes,
    episode::DroneEpisode,
    node::Int,
    leg,
    flight,
    drive,
    later,
)
    survey, k = episode.survey, SURVEY_NODE_FEATURES
    lead = spacings(survey, 2 * (drive - flight - episode.problem.rules.handling))
    @inbounds begin
        nodes[k + 2, node] = spacings(survey, 2 * leg)
        nodes[k + 3, node] = max(-lead, 0)
        nodes[k + 4, node] = max(lead, 0)
        nodes[k + 5, node] = spacings(survey, 2 * later)
        nodes[k + 6, node] = shortage(episode, flight)
    end
    return nothing
end

"How far the flying time left after `flight` falls short of half the instance's extent: 0 without a limit."
function shortage(episode::DroneEpisode, flight::Float64)
    spare = (episode.problem.rules.max_flight - flight) * episode.survey.terrain.per_extent
    return clamp(1 - 2 * spare, 0.0, 2.0)
end

function describe_flight!(state, episode::DroneEpisode)
    survey, k, flying = episode.survey, SURVEY_STATE_FEATURES, episode.stage == FLIGHT
    state[k + 1] = episode.stage == LAUNCH
    state[k + 2] = episode.stage == RIDE
    state[k + 3] = flying
    state[k + 4] = decider(episode) == DRONE
    state[k + 5] = flying && episode.hops == 0
    state[k + 6] = spacings(survey, episode.drive)
    state[k + 7] = spacings(survey, 2 * episode.outbound)
    state[k + 8] = flying ?
        spacings(survey, 2 * (episode.drive - flight_to(episode, episode.truck))) :
        0
    state[k + 9] = shortage(episode, episode.outbound)
    state[k + 10] = spacings(survey, max(episode.charged - episode.clock, 0.0))
    return nothing
end
