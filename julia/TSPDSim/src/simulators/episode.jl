"""
One run of a decision process, in which one vehicle at a time chooses a node.

A subtype has the fields `trail::Trail` and `survey::Survey`, and methods for
- `decider(episode)`: the vehicle whose turn it is, or 0 at the end;
- `allow!(mask, episode)`: mark the nodes it may choose, of which there is always one;
- `advance!(episode, node)`: make the move;
- `describe!(positions, nodes, state, episode)`: write what an agent sees into zeroed arrays;
- `cost(episode)`: the cost so far.
"""
abstract type Episode end

"A vehicle and the node that it chose."
const Choice = Tuple{Int, Int}

"The moves made, forced ones included, and the nodes allowed next."
struct Trail
    moves::Vector{Choice}
    allowed::Vector{Bool}
end

Trail(n::Int) = Trail(sizehint!(Choice[], 3n), zeros(Bool, n))

"Whether every vehicle is done."
finished(episode::Episode) = decider(episode) == 0

"The nodes that the vehicle whose turn it is, `decider(episode)`, may choose."
choices(episode::Episode) = finished(episode) ? Int[] : findall(episode.trail.allowed)

function Base.show(io::IO, episode::Episode)
    state = finished(episode) ? "finished" : "vehicle $(decider(episode)) to choose"
    moves = counted(length(episode.trail.moves), "move")
    return print(io, "$(nameof(typeof(episode)))($moves, cost $(brief(cost(episode))), $state)")
end

"Bring a new episode to its first real choice."
start!(episode::Episode) = skip_forced!(episode)

"""
    act!(episode, node) -> episode

Choose `node`, one of `choices(episode)`, then make every move that leaves no choice.

```jldoctest
julia> episode = TourEpisode(Travel([0 0 4 4; 0 3 3 0]));

julia> act!(act!(episode, 2), 3)
TourEpisode(4 moves, cost 14.0, finished)
```
"""
function act!(episode::Episode, node::Int)
    finished(episode) && return episode
    @require(is_allowed(episode, node), "that node is masked")
    move!(episode, node)
    return skip_forced!(episode)
end

is_allowed(episode::Episode, node::Int) = get(episode.trail.allowed, node, false)

function move!(episode::Episode, node::Int)
    push!(episode.trail.moves, (decider(episode), node))
    advance!(episode, node)
    return nothing
end

function skip_forced!(episode::Episode)
    allowed = episode.trail.allowed
    while true
        fill!(allowed, false)
        finished(episode) && break
        allow!(allowed, episode)
        count(allowed) > 1 && return episode
        move!(episode, findfirst(allowed)::Int)
    end
    # A finished episode offers the depot, so that an agent's softmax stays defined.
    allowed[1] = true
    return episode
end

"""
Drive `episode` along `plan`, a list of moves in which only each vehicle's own order matters.
`choose(node)` is called before each move that was a real choice.
"""
function follow!(choose, episode::Episode, plan::Vector{Choice})
    cursors = zeros(Int, mapreduce(first, max, plan; init = 0))
    upcoming(vehicle) = findnext(move -> move[1] == vehicle, plan, get(cursors, vehicle, 0) + 1)
    made, checked = episode.trail.moves, 0
    while true
        while checked < length(made)
            vehicle, node = made[checked += 1]
            index = upcoming(vehicle)
            (index === nothing || plan[index][2] != node) &&
                throw(InputError("the plan breaks a rule"))
            cursors[vehicle] = index
        end
        finished(episode) && break
        index = upcoming(decider(episode))
        index === nothing && throw(InputError("the plan is incomplete"))
        choose(plan[index][2])
        act!(episode, plan[index][2])
    end
    checked == length(plan) || throw(InputError("the plan goes on after the end"))
    return episode
end

"A copy that shares only the instance with the original."
@generated function branch(x::T) where {T}
    return :(T($((:(branch_field(getfield(x, $i))) for i in 1:fieldcount(T))...)))
end

branch_field(x) = x
branch_field(x::Vector) = copy(x)
branch_field(x::Union{Survey, Trail}) = branch(x)
