"""
    optimal_plan(problem, stop) -> Union{Plan, Nothing}

The quickest plan that the rules allow, or `nothing` if `stop` runs out of time first.
Time grows as 3ᴺ and memory as 2ᴺ, so more than `MAX_NODES` nodes are refused.
"""
function optimal_plan(problem::DroneProblem, stop::Stop)
    node_count(problem) <= MAX_NODES || throw(InputError("too many nodes for the exact method"))
    paths, tables, stop = Paths(problem), FlightTable[], begun(stop)
    for place in 1:home(problem)
        out_of_time(stop) && return nothing
        push!(tables, FlightTable(problem, place, paths))
    end
    labels = Labels(problem)
    offer!(labels, 0, SetLabel(0.0, 0.0, 0, 0, 1, 0))
    for served in 0:everyone(problem)
        out_of_time(stop) && return nothing
        report!(stop, served / (everyone(problem) + 1))
        drive_back!(labels, problem, served)
        for place in 1:home(problem)
            foreach_label(labels, place, served) do index
                drive!(labels, problem, index, served, everyone(problem) & ~served)
                fly!(labels, problem, tables[place], index, served)
            end
        end
    end
    return best_plan(labels, problem, paths)
end

"Drive to the places that serve no one new, home among them, until that finds nothing better."
function drive_back!(labels::Labels, problem::DroneProblem, served::Int)
    targets = problem.rules.revisits ? served : 0
    changed = Ref(true)
    while changed[]
        changed[] = false
        for place in 1:home(problem)
            foreach_label(labels, place, served) do index
                changed[] |= drive!(labels, problem, index, served, targets)
                place == 1 ||
                    (changed[] |= drive_to!(labels, problem, index, served, home(problem)))
            end
        end
    end
    return nothing
end

function drive!(labels::Labels, problem::DroneProblem, index::Int32, served::Int, targets::Int)
    labels.pool[index].place == home(problem) && !problem.rules.revisits && return false
    changed = false
    while targets != 0
        changed |= drive_to!(labels, problem, index, served, first_of(targets))
        targets &= targets - 1
    end
    return changed
end

function drive_to!(labels::Labels, problem::DroneProblem, index::Int32, served::Int, place::Int)
    from = labels.pool[index]
    time = from.time + problem.truck(node_at(problem, Int(from.place)), node_at(problem, place))
    label = SetLabel(time, max(time, from.ready), index, 0, place, 0)
    return offer!(labels, served | only_at(problem, place), label)
end

"Extend a label by every operation in `table` that serves only customers who still wait."
function fly!(labels::Labels, problem::DroneProblem, table::FlightTable, index::Int32, served::Int)
    from, rules = labels.pool[index], problem.rules
    barred = rules.revisits ? 0 : served & ~only_at(problem, Int(from.place))
    waiting = set = everyone(problem) & ~served
    @inbounds while set != 0
        for entry in (table.offsets[set + 1] + 1):table.offsets[set + 2]
            flight = table.flights[entry]
            finish = only_at(problem, Int(flight.finish))
            finish & barred == 0 || continue
            time = from.ready + flight.time
            stops = set & ~only_at(problem, Int(flight.customer))
            place, customer = flight.finish % Int16, flight.customer % Int16
            label = SetLabel(time, time + rules.recharge, index, stops % Int32, place, customer)
            offer!(labels, served | set | finish, label)
        end
        set = (set - 1) & waiting
    end
    return nothing
end

function best_plan(labels::Labels, problem::DroneProblem, paths::Paths)
    best = Ref(SetLabel(Inf, Inf, 0, 0, 0, 0))
    for place in (1, home(problem))
        foreach_label(labels, place, everyone(problem)) do index
            labels.pool[index].time < best[].time && (best[] = labels.pool[index])
        end
    end
    operations, label = Operation[], best[]
    while label.parent != 0
        from = labels.pool[label.parent]
        origin, finish = node_at(problem, Int(from.place)), Int(label.place)
        path = shortest_path!(paths, problem, origin, Int(label.stops), finish)
        pushfirst!(operations, Operation(path, Int(label.customer)))
        label = from
    end
    return Plan(without_needless_flights(operations), best[].time)
end

"""
A set does not say who served its customers, so a revisit may go to one of the drone's.
The truck then serves that customer, and dropping the flight costs no time.
"""
function without_needless_flights(operations::Vector{Operation})
    kept = Operation[]
    for operation in operations
        needless = any(other -> operation.drone in other.truck, operations)
        needless && length(operation.truck) == 1 && continue
        push!(kept, needless ? Operation(operation.truck, 0) : operation)
    end
    return kept
end
