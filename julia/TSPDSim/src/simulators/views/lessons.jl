"""
A solved instance. `variant(lesson, rng, reroot)` gives a new walk and the moves of a solution
that is as good as the teacher's, and `follow!(walk, moves, count)` makes the first `count`.
"""
abstract type Lesson end

struct DroneLesson <: Lesson
    problem::DroneProblem
    chart::Chart
    operations::Vector{Operation}
end

function Lesson(walk::DroneWalk, moves::Vector{Move})
    foreach(move -> finished(walk) || move!(walk, move...), moves)
    return DroneLesson(walk.problem, walk.chart, operations(walk))
end

"A solution is a cycle: it may run backwards, and any meeting place may be its depot."
function variant(lesson::DroneLesson, rng::Rng, reroot::Float64)
    cycle = lesson.operations
    if uniform(rng) < 0.5
        cycle = [Operation(reverse(each.truck), each.drone) for each in Iterators.reverse(cycle)]
    end
    start = uniform(rng) < reroot ? between(rng, 1, length(cycle)) : 1
    for _ in cycle
        # a walk ends on coming home, so loops at its depot go first
        length(cycle[mod1(start - 1, end)].truck) == 1 || break
        start = mod1(start - 1, length(cycle))
    end
    moves = Move[]
    for index in start:(start + length(cycle) - 1)
        operation = cycle[mod1(index, end)]
        foreach(at -> push!(moves, (operation.truck[at], 0)), 2:(length(operation.truck) - 1))
        push!(moves, (operation.truck[end], operation.drone))
    end
    moves[end][2] == 0 && pop!(moves) # the drive home is no choice
    return DroneWalk(lesson.problem, lesson.chart; depot = cycle[start].truck[1]), moves
end

function follow!(walk::DroneWalk, moves::Vector{Move}, count::Int)
    foreach(index -> move!(walk, moves[index]...), 1:count)
    return count
end

"Its routes are in the order of a sweep around the depot, and all run anticlockwise."
struct FleetLesson <: Lesson
    start::FleetWalk
    routes::Vector{Vector{Int}}
end

function Lesson(walk::FleetWalk, moves::Vector{Move})
    routes, points = [Int[]], walk.chart.points
    for (stop, _) in moves
        stop == 1 ? push!(routes, Int[]) : push!(routes[end], stop)
    end
    place(node) = complex(points[1, node], points[2, node])
    for route in filter!(!isempty, routes)
        area = sum(
            at -> imag(conj(place(route[max(at - 1, 1)])) * place(route[at])),
            eachindex(route),
        )
        area < 0 && reverse!(route)
    end
    return FleetLesson(walk, sort!(routes; by = route -> angle(sum(place, route))))
end

"The sweep may begin with any route, and go either way."
function variant(lesson::FleetLesson, rng::Rng, ::Float64)
    moves, routes = Move[], lesson.routes
    for route in circshift(routes, between(rng, 1, length(routes)))
        append!(moves, [(stop, 0) for stop in route])
        push!(moves, (1, 0))
    end
    uniform(rng) < 0.5 && reverse!(moves, 1, length(moves) - 1)
    return branch(lesson.start), moves[1:(end - 1)]
end

"Forced moves may take the walk further, so return how many it has made."
function follow!(walk::FleetWalk, moves::Vector{Move}, count::Int)
    episode = walk.episode
    for index in (length(episode.trail.moves) + 1):count
        Simulators.move!(episode, moves[index][1])
    end
    Simulators.skip_forced!(episode)
    return length(episode.trail.moves)
end

const UNKNOWN = -1
const ROLES = 3 # a plain stop, a landing or a drone's customer; or this route, the next or a later one
const WAITS = 6 # the moves until a customer is served, by their power of two

"""
What the teacher does, for each slot of some frames, counted from 0 or `UNKNOWN`: its move, and for
each entry the stop that follows it, and its role together with its wait.
"""
struct Answers
    moves::Vector{Int64}
    successors::Matrix{Int64}
    fates::Matrix{Int64}
end

"Show `lesson` at the share `moment` of its moves, in a slot, with the teacher's answers."
function quiz!(
    camera::Camera,
    answers::Answers,
    slot::Int,
    lesson::Lesson,
    moment::Float64,
    rng::Rng,
    reroot::Float64,
)
    walk, moves = variant(lesson, rng, reroot)
    made = follow!(walk, moves, floor(Int, moment * length(moves)))
    observe!(camera, slot, walk)
    answers.moves[slot] = UNKNOWN
    answers.successors[:, slot] .= answers.fates[:, slot] .= UNKNOWN
    finished(walk) ||
        made >= length(moves) ||
        answer!(answers, slot, camera, walk, moves[(made + 1):end])
    return nothing
end

function answer!(answers::Answers, slot::Int, camera::Camera, walk::ViewWalk, moves::Vector{Move})
    sight, entries = camera.sight, zeros(Int, length(pending(walk)))
    for entry in eachindex(sight.nodes)
        entries[sight.nodes[entry]] = entry
    end
    stop, customer = moves[1]
    entries[position(walk)] = HERE
    # A hidden node is answered by the one that stands for it.
    column, row = sight.owner[entries[stop]], customer == 0 ? HERE : sight.owner[entries[customer]]
    if camera.frame.allowed[row, column]
        answers.moves[slot] = (column - 1) * capacity(sight) + row - 1
    end
    entries[depot(walk)] = DEPOT
    function record!(node, role, wait, next)
        entry = entries[node]
        FIRST_CUSTOMER <= entry <= sight.shown || return nothing
        answers.fates[entry, slot] = role * WAITS + min(floor(Int, log2(wait)), WAITS - 1)
        entries[next] <= sight.shown && (answers.successors[entry, slot] = entries[next] - 1)
        return nothing
    end
    returns = 0
    for (wait, (stop, customer)) in enumerate(moves)
        returns += stop == depot(walk)
        next = wait < length(moves) ? moves[wait + 1][1] : depot(walk)
        record!(stop, customer == 0 ? min(returns, 2) : 1, wait, next)
        customer == 0 || record!(customer, 2, wait, stop)
    end
    return nothing
end
