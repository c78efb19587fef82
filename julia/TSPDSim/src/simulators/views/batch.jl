"Observations side by side, one in each slot of the last dimension, in anybody's memory."
struct Frames
    nodes::Array{Float32, 3}
    state::Matrix{Float32}
    pairs::Array{Float32, 4}
    allowed::Array{Bool, 3}
end

"Takes views, and writes them into `frames`."
struct Camera
    sight::Sight
    frame::Frame
    frames::Frames
end

function Camera(near::Int, far::Int, frames::Frames)
    sight = Sight(near, far)
    return Camera(sight, Frame(capacity(sight)), frames)
end

function observe!(camera::Camera, slot::Int, walk::Walk)
    frame, frames = camera.frame, camera.frames
    observe!(frame, camera.sight, walk)
    store!(into, part) = copyto!(into, (slot - 1) * length(part) + 1, part, 1, length(part))
    store!(frames.nodes, frame.nodes)
    store!(frames.state, frame.state)
    store!(frames.pairs, frame.pairs)
    store!(frames.allowed, frame.allowed)
    return nothing
end

"Walks that step together. `shown[entry, slot]` is the node at that entry of a walk's last view."
struct Batch{W <: Walk}
    walks::Vector{W}
    camera::Camera
    shown::Matrix{Int}
    costs::Vector{Float64}
end

function Batch(walks::Vector{<:Walk}, camera::Camera, costs::Vector{Float64})
    return Batch(walks, camera, zeros(Int, capacity(camera.sight), length(walks)), costs)
end

"Refresh the frames and the costs, and say whether every walk has finished."
function observe!(batch::Batch)
    sight = batch.camera.sight
    for (slot, walk) in enumerate(batch.walks)
        observe!(batch.camera, slot, walk)
        copyto!(view(batch.shown, :, slot), view(sight.nodes, 1:sight.shown))
        batch.costs[slot] = cost(walk)
    end
    return all(finished, batch.walks)
end

"""
Make a move in every walk, given as a linear index into its `allowed`. Each walk first becomes a
copy of the one that `sources` names, if they are given, as in a beam search.
"""
function step!(batch::Batch, choices::Vector{Int}, sources::Union{Vector{Int}, Nothing} = nothing)
    allowed, walks = batch.camera.frames.allowed, batch.walks
    sources === nothing || copyto!(walks, map(source -> branch(walks[source]), sources))
    for (slot, walk) in enumerate(walks)
        finished(walk) && continue
        source = sources === nothing ? slot : sources[slot]
        stop, customer = fldmod1(choices[slot], size(allowed, 1))
        allowed[customer, stop, source] || throw(InputError("that move is masked"))
        flown = customer == HERE ? 0 : batch.shown[customer, source]
        move!(walk, batch.shown[stop, source], flown)
    end
    return observe!(batch)
end
