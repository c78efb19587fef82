# TSP-ep-all beside the same descent with a new O(N²) partition for every move.
#
#     julia --project=julia/TSPDSim benchmarks/ep_all.jl [NODES [INSTANCES]]

using TSPDSim
using TSPDSim.Basics: tabulated, uniform

"For each launch and customer, land ever later until the truck is the slower of the two."
function plain_cost!(best, driven, truck, drone, tour)
    last = length(tour)
    @inbounds for k in 2:last
        driven[k] = driven[k - 1] + truck[tour[k - 1], tour[k]]
        best[k] = Inf
    end
    @inbounds for i in 1:(last - 1)
        best[i + 1] = min(best[i + 1], best[i] + driven[i + 1] - driven[i])
        for j in (i + 1):(last - 1)
            shortcut = driven[j + 1] - driven[j - 1] - truck[tour[j - 1], tour[j + 1]]
            for k in (j + 1):last
                drive = driven[k] - driven[i] - shortcut
                flight = drone[tour[i], tour[j]] + drone[tour[j], tour[k]]
                best[k] = min(best[k], best[i] + max(drive, flight))
                drive >= flight && break
            end
        end
    end
    return best[last]
end

relocate!(tour, i, j) = insert!(tour, j, splice!(tour, i))
swap!(tour, i, j) = ((tour[i], tour[j]) = (tour[j], tour[i]); tour)

function plain_ep_all(truck, drone, start)
    tour, trial, chosen = copy(start), copy(start), copy(start)
    best, driven = zeros(length(tour)), zeros(length(tour))
    lowest, inner = plain_cost!(best, driven, truck, drone, tour), 2:(length(tour) - 1)
    while true
        for i in inner, j in inner, move! in (relocate!, swap!, reverse!)
            (i < j || (i > j && move! === relocate!)) || continue
            move!(copyto!(trial, tour), i, j)
            cost = plain_cost!(best, driven, truck, drone, trial)
            cost < lowest * (1 - 1.0e-10) || continue
            lowest = cost
            copyto!(chosen, trial)
        end
        chosen == tour && return lowest
        copyto!(tour, chosen)
    end
end

function compare(n, seed)
    rng = Rng(seed)
    points = [100 * uniform(rng) for _ in 1:2, _ in 1:n]
    truck, drone = tabulated(Travel(points)), tabulated(Travel(points; speed = 2.0))
    problem = DroneProblem(truck, drone, [node > 1 for node in 1:n], Rules())
    tour = search_tour(truck, Stop(), rng)
    table(travel) = [travel(a, b) for a in 1:n, b in 1:n]
    fast = @elapsed cost = ep_all(problem, tour).cost
    slow = @elapsed plain = plain_ep_all(table(truck), table(drone), tour)
    return [cost, plain, fast, slow]
end

function main(n = 100, count = 3)
    compare(10, 0) # compiles
    means = sum(compare(n, seed) for seed in 1:count) ./ count
    cost, plain, fast, slow = round.(means; digits = 3)
    println("TSP-ep-all: $cost in $fast s; plain: $plain in $slow s")
    return println("$(round(means[4] / means[3]; digits = 1)) times as fast")
end

main(parse.(Int, ARGS)...)
