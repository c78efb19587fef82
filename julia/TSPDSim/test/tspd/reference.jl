# Random problems of every awkward kind, and the plain partition to check the fast one against.
using TSPDSim.Basics
using TSPDSim.TSP: search_tour
using TSPDSim.TSPD: TSPD, DroneProblem, Rules

choose(rng, options) = options[between(rng, 1, length(options))]

function random_travels(rng, n)
    speed = choose(rng, [0.5, 1.0, 2.0, 3.0, 5.0])
    layout = choose(rng, [:uniform, :uniform, :clustered, :duplicates, :asymmetric, :arbitrary])
    points = [100 * uniform(rng) for _ in 1:2, _ in 1:n]
    layout == :clustered && (points = 45 .* floor.(points ./ 34) .+ mod.(7 .* points, 4))
    layout == :duplicates && (points = 30 .* floor.(points ./ 30))
    truck, drone = Travel(points), Travel(points; speed = speed)
    layout in (:asymmetric, :arbitrary) || return tabulated(truck), tabulated(drone)
    base(travel, a, b) = layout == :asymmetric ? travel(a, b) : 50 * (a != b) / travel.speed
    noisy(travel) = Travel(; times = [base(travel, a, b) * 2 * uniform(rng) for a in 1:n, b in 1:n])
    return noisy(truck), noisy(drone)
end

function random_rules(rng)
    uniform(rng) < 0.3 && return Rules()
    timing = choose(rng, [TSPD.AGATZ, TSPD.FSTSP, TSPD.RECHARGE])
    return Rules(;
        timing = timing,
        range = choose(rng, [Inf, 61.0, 23.0]),
        endurance = choose(rng, [Inf, Inf, 83.0]),
        launch = choose(rng, [0.0, 2.0, 25.0]) * (timing != TSPD.AGATZ),
        recovery = choose(rng, [0.0, 3.0]) * (timing != TSPD.AGATZ),
        recharge = choose(rng, [0.0, 0.0, 10.0, 90.0]),
        single_edge = timing == TSPD.RECHARGE && uniform(rng) < 0.5,
    )
end

function random_problem(rng, n; rules = random_rules(rng))
    share = choose(rng, [1.0, 0.7])
    flyable = [node > 1 && uniform(rng) < share for node in 1:n]
    return DroneProblem(random_travels(rng, n)..., flyable, rules)
end

"A shuffled tour or a short one, since flights span the two very differently."
function random_tour(rng, problem)
    uniform(rng) < 0.5 && return search_tour(problem.truck, Stop(), rng; kicks = 0)
    return [1; shuffle!(rng, collect(2:node_count(problem))); 1]
end

"Tries every launch, customer and landing. `landed[k]` is the earliest end of a flight at `k`."
function plain_partition_cost(problem, tour; span = length(tour))
    rules, last = problem.rules, length(tour)
    driven = cumsum([0.0; [problem.truck(tour[k - 1], tour[k]) for k in 2:last]])
    landed = fill(Inf, last)
    for i in 1:last
        after = [landed[k] + max(rules.recharge, driven[i] - driven[k]) for k in 1:i]
        ready = min(driven[i], minimum(after))
        for j in (i + 1):last, k in (j + 1):min(last, i + (rules.single_edge ? 2 : span))
            (problem.flyable[tour[j]] && last > 3) || continue
            bypass = problem.truck(tour[j - 1], tour[j + 1])
            drive = driven[j - 1] - driven[i] + bypass + driven[k] - driven[j + 1]
            flight = problem.drone(tour[i], tour[j]) + problem.drone(tour[j], tour[k])
            landed[k] = min(landed[k], ready + TSPD.operation_time(rules, drive, flight, i == 1))
        end
    end
    return min(driven[last], minimum(landed .+ driven[last] .- driven))
end
