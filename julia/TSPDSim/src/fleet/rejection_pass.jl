"""
    vehicle_share(on_stop, problem, order, first, last) -> Float64

Zhang et al.'s rejection pass: one vehicle tries the customers `order[first:last]` in turn, and
rejects each that it would reach too late. `on_stop(position, is_served)` hears of each. The
result is the vehicle's part in the cost, which `with_share` combines with the others.
"""
@inline function vehicle_share(
    on_stop::F,
    problem::FleetProblem,
    order::Vector{Int},
    first::Int,
    last::Int,
) where {F}
    here, clock, rejected = DEPOT, 0.0, 0
    for p in first:last
        customer = order[p]
        arrival = clock + problem.travel(here, customer)
        is_served = arrival <= problem.closes[customer]
        if is_served
            here, clock = customer, larger(arrival, problem.opens[customer])
        end
        rejected += !is_served
        on_stop(p, is_served)
    end
    elapsed = clock + problem.travel(here, DEPOT)
    objective = problem.objective::Union{WorstVehicle, Overall}
    objective isa Overall && return overall_cost(problem, elapsed, rejected, objective.beta)
    return vehicle_cost(elapsed, last - first + 1 - rejected, rejected, objective.beta)
end

function with_share(problem::FleetProblem, total::Float64, share::Float64)
    return problem.objective isa Overall ? total + share : larger(total, share)
end

"""
mTSPTWR for the metaheuristics. A sequence lists every vehicle's customers in the order that it
tries them. It starts and ends with the depot, and numbers above N part the vehicles.
"""
struct FleetOrders <: Landscape
    problem::FleetProblem
end

"The last position of the vehicle whose customers begin at `first`."
@inline function last_customer(problem::FleetProblem, sequence::Vector{Int}, first::Int)
    while DEPOT < sequence[first] <= node_count(problem)
        first += 1
    end
    return first - 1
end

function Metaheuristics.sequence_cost(orders::FleetOrders, sequence::Vector{Int})
    problem, total, first = orders.problem, 0.0, 2
    while first <= length(sequence)
        last = last_customer(problem, sequence, first)
        share = vehicle_share((_, _) -> nothing, problem, sequence, first, last)
        total, first = with_share(problem, total, share), last + 2
    end
    return total
end

function FleetSolution(orders::FleetOrders, sequence::Vector{Int})
    solution, first = FleetSolution(Vector{Int}[]), 2
    while first <= length(sequence)
        last, route, rejected = last_customer(orders.problem, sequence, first), [DEPOT], Int[]
        vehicle_share(orders.problem, sequence, first, last) do p, is_served
            push!(is_served ? route : rejected, sequence[p])
        end
        push!(solution.routes, push!(route, DEPOT))
        push!(solution.rejected, rejected)
        first = last + 2
    end
    return solution
end

"The sequence that lists each vehicle's customers."
function joined_orders(problem::FleetProblem, lists::Vector{Vector{Int}})
    sequence = [DEPOT]
    for (vehicle, list) in enumerate(lists)
        append!(sequence, list)
        push!(sequence, vehicle == length(lists) ? DEPOT : node_count(problem) + vehicle)
    end
    return sequence
end

"The vehicle that is free first takes the customer it can serve soonest, until none are left."
function greedy_orders(problem::FleetProblem)
    count = min(problem.vehicles, node_count(problem))
    lists, clocks, places = [Int[] for _ in 1:count], zeros(count), fill(DEPOT, count)
    waiting = collect(customers(problem))
    while !isempty(waiting)
        vehicle = argmin(clocks)
        index, service = soonest_service(problem, waiting, places[vehicle], clocks[vehicle])
        push!(lists[vehicle], waiting[index])
        # A customer that is out of reach is rejected, by each vehicle in turn.
        clocks[vehicle] = service < Inf ? service : maximum(clocks) + 1
        places[vehicle] = waiting[index]
        deleteat!(waiting, index)
    end
    return joined_orders(problem, lists)
end

function soonest_service(problem::FleetProblem, waiting::Vector{Int}, here::Int, clock::Float64)
    chosen, soonest = 1, Inf
    for (index, customer) in enumerate(waiting)
        service = larger(clock + problem.travel(here, customer), problem.opens[customer])
        service < soonest &&
            service <= problem.closes[customer] &&
            ((chosen, soonest) = (index, service))
    end
    return chosen, soonest
end
