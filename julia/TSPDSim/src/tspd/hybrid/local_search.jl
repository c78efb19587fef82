const LONGEST_CHAIN = 3 # that Or-opt moves

"Which of the moves a local search makes."
struct Neighbourhoods
    two_opt::Bool
    or_opt::Bool
    three_opt::Bool
end

"Apply the chosen moves until none shortens the closed `tour`."
function local_search!(tour::Vector{Int}, travel::Travel, moves::Neighbourhoods, stop::Stop)
    shortened = true
    while shortened && !out_of_time(stop)
        shortened = moves.two_opt && two_opt_pass!(tour, travel)
        shortened |= moves.or_opt && or_opt_pass!(tour, travel)
        shortened = shortened || (moves.three_opt && TSP.three_opt!(tour, travel, stop))
    end
    return tour
end

least_gain(tour::Vector{Int}, travel::Travel) = 1.0e-12 * path_time(travel, tour)

"Reverse stretches wherever that shortens the tour, and say whether any did."
function two_opt_pass!(tour::Vector{Int}, travel::Travel)
    shortened, tolerance = false, least_gain(tour, travel)
    @inbounds for first in 2:(length(tour) - 2)
        turning = 0.0 # what driving the stretch backwards adds, when times are asymmetric
        for last in (first + 1):(length(tour) - 1)
            a, b, y, z = tour[first - 1], tour[first], tour[last], tour[last + 1]
            turning += @inbounds travel(y, tour[last - 1]) - travel(tour[last - 1], y)
            change = @inbounds travel(a, y) + travel(b, z) + turning - travel(a, b) - travel(y, z)
            if change < -tolerance
                reverse!(tour, first, last)
                shortened, turning = true, -turning
            end
        end
    end
    return shortened
end

"Move chains of one to three customers wherever that shortens the tour, and say whether any did."
function or_opt_pass!(tour::Vector{Int}, travel::Travel)
    shortened, tolerance = false, least_gain(tour, travel)
    for count in 1:LONGEST_CHAIN, first in 2:(length(tour) - count)
        last = first + count - 1
        head, tail = tour[first], tour[last]
        added(a, b) = @inbounds travel(a, head) + travel(tail, b) - travel(a, b)
        least, edge = added(tour[first - 1], tour[last + 1]) - tolerance, 0
        @inbounds for other in 1:(length(tour) - 1)
            first - 1 <= other <= last && continue
            time = added(tour[other], tour[other + 1])
            time < least && ((least, edge) = (time, other))
        end
        edge == 0 && continue
        edge < first ?
            exchange!(tour, edge + 1, first - 1, last) :
            exchange!(tour, first, last, edge)
        shortened = true
    end
    return shortened
end

"Let `tour[first:middle]` and `tour[middle + 1:last]` change places."
function exchange!(tour::Vector{Int}, first::Int, middle::Int, last::Int)
    reverse!(tour, first, middle)
    reverse!(tour, middle + 1, last)
    return reverse!(tour, first, last)
end
