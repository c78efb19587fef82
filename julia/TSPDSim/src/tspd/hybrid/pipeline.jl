@enum TourMethod NEAREST SAVINGS SWEEP ANNEALING TABU GENETIC TOUR_VNS ALNS
@enum Scheduler GREEDY BEAM FLIGHT_VNS PARTITION

const TOUR_SHARE = 0.7 # of the time; the local search then has half of the rest
const SCHEDULE_SHAKES = 100

"""
    truck_tour(method, travel, moves, stop, rng)

A closed tour by `method`, improved with the local search's `moves`. The metaheuristics start
from the nearest-neighbour tour and spend the budget of `stop`, or else their own default.
"""
function truck_tour(method::TourMethod, travel::Travel, moves::Neighbourhoods, stop::Stop, rng::Rng)
    tour = method == SAVINGS ?
        savings_tour(travel) :
        method == SWEEP ? sweep_tour(travel) : nearest_neighbour_tour(travel)
    if node_count(travel) >= 3
        unlimited = stop.time_limit == Inf && stop.iterations == typemax(Int)
        iterations = unlimited ? default_iterations(method, node_count(travel)) : stop.iterations
        tour = searched(
            method,
            travel,
            tour,
            portion(stop, TOUR_SHARE; iterations = iterations),
            rng,
        )
    end
    return local_search!(tour, travel, moves, portion(stop, 0.5))
end

function default_iterations(method::TourMethod, n::Int)
    method == ANNEALING && return 100 * n
    method == TABU && return 500
    return method == ALNS ? 2000 : method == GENETIC ? 50 : 200
end

function searched(method::TourMethod, travel::Travel, start::Vector{Int}, stop::Stop, rng::Rng)
    method == ANNEALING && return anneal(TourLength(travel), start, stop, rng)
    method == TABU && return tabu_search(TourLength(travel), start, stop, rng)
    method == GENETIC && return genetic_tour(travel, start, stop, rng)
    method == TOUR_VNS && return vns_tour(travel, start, stop, rng)
    method == ALNS && return alns_tour(travel, start, stop, rng)
    return start
end

function nearest_neighbour_tour(travel::Travel)
    tour, left = [1], collect(2:node_count(travel))
    while !isempty(left)
        nearest = argmin([travel(tour[end], node) for node in left])
        push!(tour, left[nearest])
        deleteat!(left, nearest)
    end
    return push!(tour, 1)
end

"The plan that `scheduler` makes of the closed `tour`. `width` is the beam's."
function schedule_drone(
    scheduler::Scheduler,
    problem::DroneProblem,
    tour::Vector{Int},
    width::Int,
    stop::Stop,
    rng::Rng,
)
    scheduler == PARTITION && return partition(problem, tour)
    schedule = if scheduler == GREEDY
        greedy_schedule(problem, tour)
    elseif scheduler == BEAM
        beam_schedule(problem, tour, width, stop)
    else
        vns_schedule(problem, tour, portion(stop, 1.0; iterations = SCHEDULE_SHAKES), rng)
    end
    return scheduled_plan(problem, tour, schedule)
end
