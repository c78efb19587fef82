const TRUCK, DRONE = 1, 2

@enum Stage LAUNCH RIDE FLIGHT OVER

"""
    DroneEpisode(problem; by_events=false)

The TSP-D process of Bogyrbayeva et al., section 3.2.

When the vehicles are together, the drone chooses a customer, or its own node to stay aboard. The
truck then chooses nodes; during a flight it chooses its own node to wait there for the drone.
With `by_events`, as in the paper, the drone chooses where to land as soon as it has served its
customer. Otherwise it lands wherever the truck waits, which allows the same solutions.

```jldoctest
julia> episode = DroneEpisode(DroneProblem([0 0 4 4; 0 3 3 0]))
DroneEpisode(0 moves, cost 0.0, vehicle 2 to choose)

julia> choices(act!(episode, 3))  # the drone flies to 3, and the truck may wait or drive
3-element Vector{Int64}:
 1
 2
 4
```
"""
mutable struct DroneEpisode <: Episode
    problem::DroneProblem
    by_events::Bool
    survey::Survey
    trail::Trail
    driven::Vector{Bool}
    stage::Stage
    truck::Int
    clock::Float64   # when the current operation began
    charged::Float64 # when the drone may next be launched
    at_start::Bool
    # The current flight.
    customer::Int
    landing::Int # 0 until it is chosen
    outbound::Float64
    drive::Float64
    hops::Int
    returned::Bool # the truck had been to its node before, so it must stop there
    waiting::Bool
end

function DroneEpisode(problem::DroneProblem; by_events::Bool = false)
    n = node_count(problem)
    survey, driven = Survey(Terrain(problem.truck)), [node == 1 for node in 1:n]
    stage, no_flight = n == 1 ? OVER : LAUNCH, (0, 0, 0.0, 0.0, 0, false, false)
    return start!(DroneEpisode(
        problem,
        by_events,
        survey,
        Trail(n),
        driven,
        stage,
        1,
        0.0,
        0.0,
        true,
        no_flight...,
    ))
end

cost(episode::DroneEpisode) = episode.clock

function decider(episode::DroneEpisode)
    episode.stage == OVER && return 0
    episode.stage == FLIGHT || return episode.stage == LAUNCH ? DRONE : TRUCK
    served_first = episode.by_events && episode.outbound < episode.drive
    return episode.landing == 0 && (episode.waiting || served_first) ? DRONE : TRUCK
end

function advance!(episode::DroneEpisode, node::Int)
    if episode.stage == LAUNCH
        node == episode.truck ? (episode.stage = RIDE) : launch!(episode, node)
    elseif episode.stage == RIDE
        episode.clock += drive!(episode, node)
        reunite!(episode)
    else
        fly_on!(episode, node)
    end
    return nothing
end

function fly_on!(episode::DroneEpisode, node::Int)
    if decider(episode) == DRONE
        episode.landing = node
    elseif node == episode.truck
        episode.waiting = true
    else
        episode.returned = episode.driven[node]
        episode.drive += drive!(episode, node)
        episode.hops += 1
    end
    episode.waiting && episode.landing != 0 && land!(episode)
    return nothing
end

function launch!(episode::DroneEpisode, customer::Int)
    episode.stage, episode.clock = FLIGHT, max(episode.clock, episode.charged)
    episode.customer, episode.outbound = customer, episode.problem.drone(episode.truck, customer)
    serve!(episode.survey, customer)
    return nothing
end

function drive!(episode::DroneEpisode, node::Int)
    time = episode.problem.truck(episode.truck, node)
    episode.truck, episode.driven[node] = node, true
    serve!(episode.survey, node)
    return time
end

function land!(episode::DroneEpisode)
    rules = episode.problem.rules
    episode.clock += operation_time(
        rules,
        episode.drive,
        flight_to(episode, episode.truck),
        episode.at_start,
    )
    episode.charged = episode.clock + rules.recharge
    return reunite!(episode)
end

flight_to(episode::DroneEpisode, site::Int) = episode.outbound +
    @inbounds episode.problem.drone(episode.customer, site)

function reunite!(episode::DroneEpisode)
    episode.stage = episode.survey.left == 0 && episode.truck == 1 ? OVER : LAUNCH
    episode.customer = episode.landing = episode.hops = 0
    episode.outbound = episode.drive = 0.0
    episode.at_start = episode.returned = episode.waiting = false
    return nothing
end
