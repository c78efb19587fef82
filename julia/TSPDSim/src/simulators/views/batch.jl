"Observations side by side, one in each slot of the last dimension, in anybody's memory."
struct ViewFrames
    nodes::Array{Float32, 3}
    state::Matrix{Float32}
    pairs::Array{Float32, 4}
    allowed::Array{Bool, 3}
end

"Takes views, and writes them into `frames`."
struct Camera
    sight::Sight
    frame::Frame
    frames::ViewFrames
end

function Camera(near::Int, far::Int, frames::ViewFrames)
    sight = Sight(near, far)
    return Camera(sight, Frame(capacity(sight)), frames)
end

function observe!(camera::Camera, slot::Int, walk::ViewWalk)
    frame, frames = camera.frame, camera.frames
    observe!(frame, camera.sight, walk)
    store!(into, part) = copyto!(into, (slot - 1) * length(part) + 1, part, 1, length(part))
    store!(frames.nodes, frame.nodes)
    store!(frames.state, frame.state)
    store!(frames.pairs, frame.pairs)
    store!(frames.allowed, frame.allowed)
    return nothing
end

const PARK = 0 # the choice that sets a walk aside unfinished

"Walks that step together. `shown[entry, slot]` is the node at that entry of a walk's last view."
struct ViewBatch{W <: ViewWalk}
    walks::Vector{W}
    camera::Camera
    shown::Matrix{Int}
    costs::Vector{Float64}
    live::Vector{Bool} # neither finished nor parked
end

function ViewBatch(
    walks::Vector{<:ViewWalk},
    camera::Camera,
    costs::Vector{Float64},
    live::Vector{Bool},
)
    shown = zeros(Int, capacity(camera.sight), length(walks))
    return ViewBatch(walks, camera, shown, costs, fill!(live, true))
end

"Refresh the frames and the costs, and say whether every walk has finished or been parked."
function observe!(batch::ViewBatch)
    sight = batch.camera.sight
    for (slot, walk) in enumerate(batch.walks)
        batch.live[slot] || continue
        observe!(batch.camera, slot, walk)
        batch.costs[slot], batch.live[slot] = cost(walk), !finished(walk)
        finished(walk) || copyto!(view(batch.shown, :, slot), view(sight.nodes, 1:sight.shown))
    end
    return !any(batch.live)
end

"""
Make a move in every walk, given as a linear index into its `allowed`, or `PARK`. Each walk first
becomes a copy of the one that `sources` names, as in a beam search.
"""
function step!(
    batch::ViewBatch,
    choices::Vector{Int},
    sources::AbstractVector{Int} = eachindex(choices),
)
    allowed, walks = batch.camera.frames.allowed, batch.walks
    before, was_live = copy(walks), copy(batch.live)
    for (slot, source) in enumerate(sources)
        source == slot || ((walks[slot], batch.live[slot]) = (branch(before[source]), true))
    end
    for (slot, source) in enumerate(sources)
        was_live[source] || continue
        choices[slot] == PARK && (batch.live[slot] = false; continue)
        stop, customer = fldmod1(choices[slot], size(allowed, 1))
        allowed[customer, stop, source] || throw(InputError("that move is masked"))
        flown = customer == HERE ? 0 : batch.shown[customer, source]
        move!(walks[slot], batch.shown[stop, source], flown)
    end
    return observe!(batch)
end
