const FIRST_PACKING_BUDGET = 1_000_000
const PACKING_BUDGET = 2_000
# The room of a vehicle that is back at the depot: not even a customer without demand fits.
const RETIRED = -1.0

struct Convoy
    cargo::Cargo
    capacity::Float64
    # Whether the vehicle with the earliest clock moves next, or each finishes its route in turn.
    by_events::Bool
    # No solution beats the round trip to the farthest customer.
    farthest::Float64
end

"""
    FleetEpisode(problem::FleetProblem; by_events=false)

The min-max CVRP. A vehicle chooses its next customer, or the depot to end its only trip.

A move is allowed when the unserved demand can still be packed afterwards. `owner` always holds one such
packing, so there is a way on even where the bounded search for another gives up.
"""
mutable struct FleetEpisode <: Episode
    convoy::Convoy
    survey::Survey
    trail::Trail
    nodes::Vector{Int}
    clocks::Vector{Float64}
    room::Vector{Float64}
    owner::Vector{Int}
    trial::Vector{Int}
    vehicle::Int
end

function FleetEpisode(problem::FleetProblem; by_events::Bool = false)
    @require(problem.objective isa LongestRoute, "a FleetEpisode's objective is LongestRoute")
    loads = (problem.demands, problem.capacity, problem.vehicles)
    return FleetEpisode(problem.travel, loads...; by_events = by_events)
end

function FleetEpisode(
    times::Travel,
    demands::Vector{Float64},
    capacity::Real,
    vehicles::Int;
    by_events = false,
)
    n = node_count(times)
    @require(
        length(demands) == n && vehicles >= 1,
        "a fleet needs a vehicle, and a demand for each node",
    )
    check_loads(demands, capacity)
    farthest = maximum(times(1, node) + times(node, 1) for node in 1:n)
    # The margin forgives the rounding of a sum of demands.
    convoy = Convoy(
        Cargo(demands),
        min(capacity, sum(demands)) * (1 + 1.0e-12),
        by_events,
        farthest,
    )
    survey, room, owner = Survey(Terrain(times)), fill(convoy.capacity, vehicles), zeros(Int, n)
    pack!(owner, room, convoy.cargo, survey.pending, FIRST_PACKING_BUDGET) ||
        throw(InputError(
            "found no way to fit the demands into $vehicles vehicles of capacity $capacity",
        ))
    return start!(FleetEpisode(
        convoy,
        survey,
        Trail(n),
        ones(Int, vehicles),
        zeros(vehicles),
        room,
        owner,
        copy(owner),
        1,
    ))
end

decider(episode::FleetEpisode) = episode.vehicle
cost(episode::FleetEpisode) = maximum(episode.clocks)

room_after(episode::FleetEpisode, node::Int) = node == 1 ?
    RETIRED :
    episode.room[episode.vehicle] - episode.convoy.cargo.demands[node]

"Whether the packing at hand survives the move to `node`."
function keeps_packing(episode::FleetEpisode, node::Int)
    node == 1 || return episode.owner[node] == episode.vehicle
    return !any(
        other -> episode.survey.pending[other] && episode.owner[other] == episode.vehicle,
        eachindex(episode.owner),
    )
end

"Look for a packing of what the move to `node` would leave, into `episode.trial`."
function repack!(episode::FleetEpisode, node::Int)
    room, pending = episode.room, episode.survey.pending
    node != 1 && room_after(episode, node) < 0 && return false
    before, was_pending = room[episode.vehicle], pending[node]
    room[episode.vehicle], pending[node] = room_after(episode, node), false
    packed = pack!(episode.trial, room, episode.convoy.cargo, pending, PACKING_BUDGET)
    room[episode.vehicle], pending[node] = before, was_pending
    return packed
end

function allow!(mask::Vector{Bool}, episode::FleetEpisode)
    cargo, pending = episode.convoy.cargo, episode.survey.pending
    roomy, searched, packable = is_roomy(episode.room, cargo, pending), NaN, false
    for node in cargo.heaviest_first
        pending[node] || continue
        if keeps_packing(episode, node) || (roomy && room_after(episode, node) >= 0)
            mask[node] = true
            continue
        end
        # Customers of equal demand leave the same packing problem behind.
        if cargo.demands[node] != searched
            searched, packable = cargo.demands[node], repack!(episode, node)
        end
        mask[node] = packable
    end
    mask[1] = keeps_packing(episode, 1) || repack!(episode, 1)
    return nothing
end

function advance!(episode::FleetEpisode, node::Int)
    vehicle = episode.vehicle
    if !keeps_packing(episode, node) && repack!(episode, node)
        episode.owner, episode.trial = episode.trial, episode.owner
    end
    episode.room[vehicle] = node == 1 ? RETIRED : max(room_after(episode, node), 0.0)
    episode.clocks[vehicle] += episode.survey.terrain.times(episode.nodes[vehicle], node)
    episode.nodes[vehicle] = node
    serve!(episode.survey, node)
    episode.vehicle = next_vehicle(episode)
    return nothing
end

function next_vehicle(episode::FleetEpisode)
    best = 0
    for vehicle in eachindex(episode.room)
        episode.room[vehicle] == RETIRED && continue
        if best == 0 || (episode.convoy.by_events && episode.clocks[vehicle] < episode.clocks[best])
            best = vehicle
        end
    end
    return best
end

function describe!(positions, nodes, state, episode::FleetEpisode)
    survey, vehicle, count = episode.survey, episode.vehicle, length(episode.nodes)
    here, clock, times = episode.nodes[vehicle], episode.clocks[vehicle], survey.terrain.times
    for index in eachindex(positions)
        positions[index] = index <= count ? episode.nodes[mod1(vehicle + index - 1, count)] : 1
    end
    describe!(nodes, state, survey, here, episode.trail.allowed)
    longest, per_load = max(cost(episode), episode.convoy.farthest),
        1 / max(episode.convoy.capacity, 1.0e-100)
    demand, reach = 0.0, 0.0
    for node in eachindex(survey.pending)
        survey.pending[node] | episode.trail.allowed[node] || continue
        finish = clock + times(here, node) + times(node, 1)
        demand += episode.convoy.cargo.demands[node]
        reach = max(reach, times(1, node) + times(node, 1))
        k = SURVEY_NODE_FEATURES
        nodes[k + 1, node] = (episode.room[vehicle] - episode.convoy.cargo.demands[node]) * per_load
        nodes[k + 2, node] = squash(Float32(4 * episode.convoy.cargo.demands[node] * per_load))
        nodes[k + 3, node] = spacings(survey, max(finish - longest, 0.0))
        nodes[k + 4, node] = spacings(survey, max(longest - finish, 0.0))
        nodes[k + 5, node] = spacings(survey, finish - clock - times(here, 1))
        nodes[k + 6, node] = node == 1
    end
    describe_fleet!(state, episode, demand * per_load, longest, reach)
    return nothing
end

function describe_fleet!(
    state,
    episode::FleetEpisode,
    loads_left::Float64,
    longest::Float64,
    reach::Float64,
)
    survey, vehicle, k = episode.survey, episode.vehicle, SURVEY_STATE_FEATURES
    here, clock = episode.nodes[vehicle], episode.clocks[vehicle]
    others = count(!=(RETIRED), episode.room) - 1
    state[k + 1] = episode.room[vehicle] / max(episode.convoy.capacity, 1.0e-100)
    state[k + 2] = extents(survey, clock)
    state[k + 3] = extents(survey, longest)
    state[k + 4] = spacings(survey, longest - clock - survey.terrain.times(here, 1))
    state[k + 5] = spacings(survey, longest - reach)
    state[k + 6] = others == 0
    state[k + 7] = squash(Float32(others))
    state[k + 8] = squash(Float32(2 * (loads_left - others)))
    state[k + 9] = squash(Float32(
        survey.left / length(survey.pending) * length(episode.room) - others,
    ))
    state[k + 10] = here == 1
    return nothing
end
