# The searches of this checkout beside those of another, on the same seeded, iteration-bound work.
#
#     julia benchmarks/speed.jl OTHER_CHECKOUT [REPEATS [WORD...]]
#
# The two take turns in one process, and each is given its least CPU time. Words pick rows.

ENV["TSPDSIM_PRECOMPILE"] = "no"

load(checkout) = Base.include(Module(), joinpath(abspath(checkout), "julia/TSPDSim/src/TSPDSim.jl"))

cpu_seconds() = ccall(:clock, Clong, ()) / 1.0e6

steps(plan) = [(operation.truck, operation.drone) for operation in plan.operations]
lists(solution) = (solution.routes, solution.rejected)

"Named functions, each of which runs a search of the package `T` and returns what it found."
function workloads(T)
    draw(seed, sizes...) = (rng = T.Rng(seed); map(_ -> T.Basics.uniform(rng), zeros(sizes...)))
    points(n) = 100 .* draw(n, 2, n)
    truck(n) = T.Basics.tabulated(T.Travel(points(n)))
    tour(problem) = T.search_tour(problem.truck, T.Stop(), T.Rng(0))
    loads(n) = (demands = ceil.(9 .* draw(1, n)), capacity = 50.0)
    windows(n) = (opens = 300 .* draw(2, n), closes = 300 .* draw(2, n) .+ 100, vehicles = 5)
    limit(iterations) = (T.Stop(; iterations), T.Rng(1))
    drone(n; rules...) = T.DroneProblem(points(n); rules = T.Rules(; rules...))
    fleet(n, objective; options...) = T.Fleet.FleetProblem(truck(n), objective; options...)
    solve(problem, iterations) = steps(T.solve(problem; stop = T.Stop(; iterations)))
    solve_fleet(problem, iterations) = lists(T.Fleet.solve_fleet(problem, limit(iterations)...))
    function hybrid(method, scheduler, iterations)
        problem = drone(100; timing = T.TSPD.RECHARGE, recharge = 10, endurance = 70)
        moves = T.Hybrid.Neighbourhoods(true, true, true)
        order = T.Hybrid.truck_tour(method, problem.truck, moves, limit(iterations)...)
        return steps(T.Hybrid.schedule_drone(scheduler, problem, order, 10, T.Stop(), T.Rng(1)))
    end
    function baseline(search, iterations)
        orders = T.Fleet.FleetOrders(fleet(100, T.Fleet.WorstVehicle(1000); windows(100)...))
        return search(orders, T.Fleet.greedy_orders(orders.problem), limit(iterations)...)
    end
    function play(episode, copies)
        n, S = length(episode.trail.allowed), T.Simulators
        features = zeros(Float32, 16, n, copies), zeros(Float32, 16, copies)
        frames = S.Frames(zeros(Int, 2, copies), features..., zeros(Bool, n, copies))
        batch, seen = S.Batch([S.branch(episode) for _ in 1:copies], frames, zeros(copies)), 0.0
        done = S.observe!(batch)
        while !done
            seen += sum(frames.nodes[:, :, 1]) + sum(frames.state[:, 1])
            done = S.step!(batch, fill(findlast(frames.mask[:, 1]), copies))
        end
        return seen, batch.costs
    end
    return [
        "solve, N = 100" => () -> solve(drone(100; loops = false), 400_000),
        "solve, recharge" =>
            () -> solve(drone(50; timing = T.TSPD.RECHARGE, recharge = 10), 300_000),
        "solve, N = 1,000" => () -> solve(drone(1000), 400_000),
        "TSP-ep-all" => () -> steps(T.ep_all(drone(70), tour(drone(70)))),
        "DPS/25" => () -> steps(T.dps(drone(300), tour(drone(300)), 25)),
        "tour, N = 5,000" => () -> T.search_tour(T.Travel(points(5000)), T.Stop(), T.Rng(0)),
        "tour, one-way" => () -> T.search_tour(T.Travel(times = draw(3, 80, 80)), limit(0)...),
        "tree search" => () -> steps(T.MCTS.tree_search(drone(80), T.Stop(), T.Rng(1))),
        "ALNS, beam" => () -> hybrid(T.Hybrid.ALNS, T.Hybrid.BEAM, 2000),
        "annealing, VNS" => () -> hybrid(T.Hybrid.ANNEALING, T.Hybrid.FLIGHT_VNS, 5000),
        "genetic, greedy" => () -> hybrid(T.Hybrid.GENETIC, T.Hybrid.GREEDY, 100),
        "CVRP" => () -> solve_fleet(fleet(200, T.Fleet.TotalLength(); loads(200)...), 20_000),
        "min-max CVRP" =>
            () -> solve_fleet(
                fleet(100, T.Fleet.LongestRoute(); loads(100)..., capacity = 200.0, vehicles = 3),
                20_000,
            ),
        "windows" =>
            () -> solve_fleet(fleet(150, T.Fleet.WorstVehicle(1000); windows(150)...), 8000),
        "savings" =>
            () -> T.Fleet.savings_routes(truck(400), limit(0)...; loads(400)..., depth = 30),
        "sweep" => () -> T.Fleet.sweep_routes(truck(400), limit(0)...; loads(400)..., starts = 10),
        "tabu" => () -> baseline(T.Fleet.tabu_search, 100),
        "bees" => () -> baseline(T.Fleet.bees_search, 2000),
        "drone simulator" => () -> play(T.Simulators.DroneEpisode(drone(50; range = 40)), 400),
        "fleet simulator" =>
            () -> play(T.Simulators.FleetEpisode(truck(50), loads(50)[1], 90, 3), 400),
    ]
end

function timed(work)
    GC.gc(false)
    started = cpu_seconds()
    Base.invokelatest(work)
    return cpu_seconds() - started
end

function compare(ours, theirs, repeats)
    println("| Work | Seconds | The other's | Ratio | Same result |\n|---|---|---|---|---|")
    for ((name, work), (_, other)) in zip(ours, theirs)
        length(ARGS) < 3 || any(word -> occursin(word, name), ARGS[3:end]) || continue
        is_same = Base.invokelatest(work) == Base.invokelatest(other)
        seconds = reduce((a, b) -> min.(a, b), [timed.([work, other]) for _ in 1:repeats])
        figures = round.([seconds; seconds[1] / seconds[2]]; digits = 3)
        println("| ", join([name; figures; is_same ? "yes" : "no"], " | "), " |")
    end
    return nothing
end

if abspath(PROGRAM_FILE) == @__FILE__
    packages = load.([dirname(@__DIR__), ARGS[1]])
    compare(workloads.(packages)..., parse(Int, get(ARGS, 2, "5")))
end
