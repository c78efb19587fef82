"""
Where observations go: arrays with one entry per slot in their last dimension, which may belong to
another language. Nodes are numbered from 0 in them.
"""
struct Frames
    positions::Matrix{Int64}
    nodes::Array{Float32, 3}
    state::Matrix{Float32}
    mask::Matrix{Bool}
end

function observe!(frames::Frames, slot::Int, episode::Episode)
    positions, nodes = view(frames.positions, :, slot), view(frames.nodes, :, :, slot)
    state, n = view(frames.state, :, slot), size(frames.mask, 1)
    clear!(frames.nodes, length(nodes), slot)
    clear!(frames.state, length(state), slot)
    copyto!(frames.mask, (slot - 1) * n + 1, episode.trail.allowed, 1, n)
    finished(episode) ? fill!(positions, 1) : describe!(positions, nodes, state, episode)
    for index in eachindex(positions)
        positions[index] -= 1
    end
    return nothing
end

function clear!(array::Array{Float32}, stride::Int, slot::Int)
    @inbounds @simd for index in ((slot - 1) * stride + 1):(slot * stride)
        array[index] = 0
    end
    return nothing
end

"Episodes that step together, each observed in its own slot."
struct Batch{E <: Episode}
    episodes::Vector{E}
    frames::Frames
    costs::Vector{Float64}
end

Base.show(io::IO, batch::Batch) = print(
    io,
    "Batch(",
    counted(length(batch.episodes), "episode"),
    ")",
)

"Refresh the frames and the costs, and say whether every episode has finished."
function observe!(batch::Batch)
    for (slot, episode) in enumerate(batch.episodes)
        observe!(batch.frames, slot, episode)
        batch.costs[slot] = cost(episode)
    end
    return all(finished, batch.episodes)
end

"""
Choose a node in every episode, or change nothing if any choice is masked. Each episode first
becomes a copy of the one that `sources` names, if they are given, as in a beam search.
"""
function step!(batch::Batch, nodes::Vector{Int}, sources::Union{Vector{Int}, Nothing} = nothing)
    episodes = sources === nothing ?
        batch.episodes :
        map(source -> branch(batch.episodes[source]), sources)
    for (row, episode) in enumerate(episodes)
        finished(episode) ||
            is_allowed(episode, nodes[row]) ||
            throw(InputError("episode $(row - 1) may not choose node $(nodes[row] - 1)"))
    end
    for (row, episode) in enumerate(episodes)
        batch.episodes[row] = act!(episode, nodes[row])
    end
    return observe!(batch)
end

"""
Play a plan to the end in each episode, and return the most choices that any took. Column `row` of
`actions` gets that episode's choices, and the same places in `frames` what was seen before each.
"""
function record!(
    frames::Frames,
    actions::Matrix{Int64},
    batch::Batch,
    plans::Vector{Vector{Choice}},
)
    slots, steps = LinearIndices(actions), zeros(Int, length(plans))
    for (row, episode) in enumerate(batch.episodes)
        follow!(episode, plans[row]) do node
            slot = slots[steps[row] += 1, row]
            actions[slot] = node - 1
            observe!(frames, slot, episode)
        end
    end
    longest = maximum(steps)
    for (row, episode) in enumerate(batch.episodes), step in (steps[row] + 1):longest
        actions[step, row] = 0
        observe!(frames, slots[step, row], episode)
    end
    observe!(batch)
    return longest
end
