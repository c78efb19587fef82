"The truck's shortest paths from one node: `[place, set + 1]` goes through `set` to `place`."
struct Paths
    drive::Matrix{Float64}
    last_stop::Matrix{Int8} # of those in the set
    first_stop::Matrix{Int8}
end

function Paths(problem::DroneProblem)
    shape = (home(problem), everyone(problem) + 1)
    return Paths(fill(Inf, shape), fill(Int8(0), shape), fill(Int8(0), shape))
end

"Fill in the paths from `origin` through the subsets of `among`, by Held and Karp's recurrence."
function find_paths!(paths::Paths, problem::DroneProblem, origin::Int, among::Int)
    truck = problem.truck
    @inbounds for set in 0:among
        set & ~among == 0 || continue
        for place in 2:home(problem)
            node = node_at(problem, place)
            shortest, last, first = set == 0 ? truck(origin, node) : Inf, 0, 0
            candidates = set & ~only_at(problem, place)
            while candidates != 0
                stop = first_of(candidates)
                candidates &= candidates - 1
                before = set & ~only_at(problem, stop)
                drive = paths.drive[stop, before + 1] + truck(stop, node)
                drive < shortest || continue
                shortest, last = drive, stop
                first = before == 0 ? stop : Int(paths.first_stop[stop, before + 1])
            end
            paths.drive[place, set + 1] = shortest
            paths.last_stop[place, set + 1] = last % Int8
            paths.first_stop[place, set + 1] = first % Int8
        end
    end
    return paths
end

"The nodes of the shortest path from `origin` through `set` to `place`."
function shortest_path!(paths::Paths, problem::DroneProblem, origin::Int, set::Int, place::Int)
    find_paths!(paths, problem, origin, set)
    nodes = [node_at(problem, place)]
    set == 0 && nodes[1] == origin && return nodes
    while set != 0
        place = Int(paths.last_stop[place, set + 1])
        pushfirst!(nodes, place)
        set &= ~only_at(problem, place)
    end
    return pushfirst!(nodes, origin)
end
