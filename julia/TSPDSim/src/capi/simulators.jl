tour_episode(instance::Fields, ::Bool) = Simulators.TourEpisode(tabulated(travel_from(
    instance,
    "truck",
)))

drone_episode(instance::Fields, by_events::Bool) = Simulators.DroneEpisode(
    drone_problem(instance);
    by_events = by_events,
)

function fleet_episode(instance::Fields, by_events::Bool)
    times, demands = tabulated(travel_from(instance, "truck")), instance["demand"]::Vector{Float64}
    return Simulators.FleetEpisode(
        times,
        demands,
        number(instance, "capacity"),
        integer(instance, "vehicles");
        by_events = by_events,
    )
end

"One instance out of those that `tspdkit.envs.simulator.stacked` put together."
unstacked(fields::Fields, index::Int) = Fields(
    key => unstacked(value, index)
    for (key, value) in fields
)
unstacked(values::Vector, index::Int) = values[index]
unstacked(values::Matrix, index::Int) = values[:, index]
unstacked(values::Array{<:Any, 3}, index::Int) = values[:, :, index]
unstacked(@nospecialize(shared), ::Int) = shared

"Turn `instance` into another of the stack. Building its dictionaries anew would take longer."
function unstack!(instance::Fields, stack::Fields, index::Int)
    for (key, value) in stack
        value isa Fields && unstack!(instance[key]::Fields, value, index)
        value isa Array && (instance[key] = unstacked(value, index))
    end
    return instance
end

frames_from(arrays::Fields) = Simulators.Frames(
    arrays["positions"],
    arrays["nodes"],
    arrays["state"],
    arrays["mask"],
)

"""
A batch with `copies` episodes of each instance, and whether it is over already. `maker` names the
entry that goes from an instance and `by_events` to its first episode.
"""
function open_simulator(
    maker::String,
    instances::Fields,
    copies::Int,
    by_events::Bool,
    arrays::Fields,
    costs::Vector{Float64},
)
    batch = new_batch(entry(maker), instances, copies, by_events, frames_from(arrays), costs)
    return batch, Simulators.observe!(batch)
end

function new_batch(
    make::F,
    instances::Fields,
    copies::Int,
    by_events::Bool,
    frames,
    costs,
) where {F}
    instance = unstacked(instances, 1)
    originals = [
        make(unstack!(instance, instances, index), by_events)
        for index in 1:(length(costs) ÷ copies)
    ]
    episodes = copies == 1 ?
        originals :
        [Simulators.branch(originals[cld(row, copies)]) for row in eachindex(costs)]
    return Simulators.Batch(episodes, frames, costs)
end

function step_simulator(batch::Simulators.Batch, actions::Vector{Int64}, sources)
    return Simulators.step!(
        batch,
        from_python(actions),
        sources === nothing ? nothing : from_python(sources),
    )
end

"`moves` has a column of vehicle and node for each move, plan after plan."
function record_simulator(
    batch::Simulators.Batch,
    moves::Matrix{Int64},
    ends::Vector{Int64},
    arrays::Fields,
    actions::Matrix{Int64},
)
    plans = Vector{Vector{Simulators.Choice}}(undef, length(ends))
    for row in eachindex(ends)
        plans[row] = [
            (moves[1, at] + 1, moves[2, at] + 1)
            for at in (get(ends, row - 1, 0) + 1):ends[row]
        ]
    end
    return Simulators.record!(frames_from(arrays), actions, batch, plans)
end

function simulator_moves(batch::Simulators.Batch, row::Int)
    episode = batch.episodes[row + 1]
    Simulators.finished(episode) || throw(InputError("episode $row has not finished"))
    return Int64[move[part] - 1 for part in 1:2, move in episode.trail.moves]
end
