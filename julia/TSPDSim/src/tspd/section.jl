"Consecutive operations as a small problem of their own, with dense tables and fixed ends."
struct Section
    nodes::Vector{Int} # their numbers in the whole problem
    arena::Arena
    start::Candidate
end

function Section(problem::DroneProblem, operations::Vector{Operation})
    nodes, tour, host = [operations[1].truck[1]], [1], [0]
    meeting = 1
    for operation in operations
        looped = length(operation.truck) == 1
        for node in pushfirst!(operation.truck[2:end], operation.drone)
            node == 0 && continue
            push!(nodes, node)
            push!(host, looped ? meeting : 0)
            looped || push!(tour, length(nodes))
        end
        meeting = tour[end]
    end
    end_with_last_node!(nodes, tour, host)
    flyable = problem.rules.loops ? problem.flyable : sortie_customers(problem)
    depot = something(findfirst(isequal(1), nodes[2:(end - 1)]), -1) + 1
    cost = makespan(problem, operations)
    arena = Arena(subproblem(problem, nodes, flyable), cost, nodes[1] == 1, depot)
    return Section(nodes, arena, Candidate(tour, host, cost))
end

"Renumber so that the path ends at the last node, which final loops would otherwise follow."
function end_with_last_node!(nodes::Vector{Int}, tour::Vector{Int}, host::Vector{Int})
    last = tour[end]
    if last == 1
        # only loops: the path needs a second end
        push!(nodes, nodes[1])
        push!(host, 0)
        push!(tour, length(nodes))
        return nothing
    end
    nodes[last], nodes[end] = nodes[end], nodes[last]
    tour[end] = length(nodes)
    for node in last:length(nodes)
        host[node] = node < length(nodes) ? length(nodes) : 0
    end
    return nothing
end

"The operations of a candidate, in the whole problem's numbers."
function operations_of(section::Section, candidate::Candidate)
    arena = section.arena
    model = Recurrence(arena.problem; at_start = arena.at_start)
    count_guests!(model, candidate.host, arena.depot)
    operations = Operation[]
    function add_loops!(host::Int)
        model.hosted[host] == 0 && return nothing
        for node in eachindex(candidate.host)
            candidate.host[node] == host && add_operation!(operations, [host], node)
        end
        return nothing
    end
    add_loops!(1)
    for operation in partition!(model, Label[], candidate.tour)
        push!(operations, operation)
        add_loops!(operation.truck[end])
    end
    return renumbered(operations, section.nodes)
end
