function drone_walk(instance::Fields)
    # Without tables, since a view reads few times and thousands of lessons are kept.
    problem = drone_problem(instance, identity)
    return Views.DroneWalk(problem, Views.Chart(instance["plane"]::Matrix{Float64}, problem.truck))
end

function fleet_walk(instance::Fields)
    chart = Views.Chart(instance["plane"]::Matrix{Float64}, travel_from(instance, "truck"))
    return Views.FleetWalk(fleet_episode(instance, false), chart)
end

const WALKS = Dict("tspd" => drone_walk, "mmcvrp" => fleet_walk)

function camera_from(frames::Fields)
    arrays = Views.ViewFrames(frames["nodes"], frames["state"], frames["pairs"], frames["mask"])
    return Views.Camera(integer(frames, "near"), integer(frames, "far"), arrays)
end

"A batch with `copies` walks of each instance, and whether it is over already."
function open_walks(problem::String, instances::Vector{Any}, copies::Int, frames::Fields)
    costs, live = frames["costs"]::Vector{Float64}, frames["live"]::Vector{Bool}
    originals = map(WALKS[problem], instances)
    walks = [Views.branch(originals[cld(row, copies)]) for row in eachindex(costs)]
    batch = Views.ViewBatch(walks, camera_from(frames), costs, live)
    return batch, Views.observe!(batch)
end

function step_walks(batch::Views.ViewBatch, actions::Vector{Int64}, sources::Vector{Int64})
    return Views.step!(batch, from_python(actions), from_python(sources))
end

function walk_solution(batch::Views.ViewBatch, row::Int)
    walk = batch.walks[row + 1]
    Views.finished(walk) || throw(InputError("episode $row has not finished"))
    return to_python(walk)
end

to_python(walk::Views.DroneWalk) = to_python(TSPD.Plan(Views.operations(walk), Views.cost(walk)))
to_python(walk::Views.FleetWalk) = Int64[
    move[part] - 1
    for part in 1:2, move in walk.episode.trail.moves
]

"Each of `solutions` has a column for each move: the stop, and the drone's customer or -1."
function open_lessons(problem::String, instances::Vector{Any}, solutions::Vector{Any})
    return map(instances, solutions) do instance, moves::Matrix{Int64}
        taught = Views.Move[(moves[1, at] + 1, moves[2, at] + 1) for at in axes(moves, 2)]
        return Views.Lesson(WALKS[problem](instance), taught)
    end
end

function quiz_lessons(
    lessons::Vector{Any},
    moments::Vector{Float64},
    seed::Int,
    reroot::Float64,
    frames::Fields,
    answers::Fields,
)
    camera, rng = camera_from(frames), Rng(seed)
    sheet = Views.Answers(answers["moves"], answers["successors"], answers["fates"])
    for (slot, lesson) in enumerate(lessons)
        Views.quiz!(camera, sheet, slot, lesson, moments[slot], rng, reroot)
    end
    return nothing
end
