using TSPDSim.Annealing: take_batch!
using TSPDSim.Basics
using TSPDSim.Fleet
using TSPDSim.Fleet: MinMax
using TSPDSim.TSP: Candidates

random_points(rng, n) = [uniform(rng) for _ in 1:2, _ in 1:n]
longest(travel, routes) = maximum(route -> path_time(travel, route), routes)
customers(routes) = sort(vcat([route[2:(end - 1)] for route in routes]...))

function solved(travel, vehicles; iterations = 1500, start = Vector{Int}[], loads...)
    problem = FleetProblem(travel, LongestRoute(); vehicles = vehicles, loads...)
    routes = solve_fleet(problem, Stop(iterations = iterations), Rng(1); start = start).routes
    @test customers(routes) == 2:node_count(travel)
    return routes
end

@testset "moves leave the routes as if they were laid out afresh" begin
    rng, n = Rng(1), 40
    travel = Travel(random_points(rng, n))
    start = [[1; 2:20; 1], [1; 21:n; 1], [1, 1], [1, 1]]
    near, wide = Candidates(travel, true), nearest_neighbours(travel, 30)
    search = MinMax.BalancedSearch(travel, start, near, wide, rng)
    circuits = search.chain.circuits
    for _ in 1:20
        take_batch!(search, 5, 0.3 * search.mean_leg)
        routes = MinMax.write_routes!(deepcopy(start), circuits)
        @test customers(routes) == 2:n
        @test MinMax.duration.(circuits.routes) ≈ [path_time(travel, route) for route in routes]
        fresh = MinMax.Circuits(circuits.times, routes)
        @test circuits.place_of[2:n] == fresh.place_of[2:n]
        @test sort(circuits.legs; dims = 1)[:, 2:n] ≈ sort(fresh.legs; dims = 1)[:, 2:n]
    end
    @test search.best_cost ≈ longest(travel, search.best)
    @test all(route -> length(route) > 2, search.best)
    # Only the growth of a route's buffers may allocate.
    @test (@allocated take_batch!(search, 200, 0.1 * search.mean_leg)) < 5000
end

@testset "each vehicle takes one of six equal spokes, whatever it starts from" begin
    spokes = [k * [cos(s * pi / 3), sin(s * pi / 3)] for k in 1:40 for s in 1:6]
    travel = Travel(hcat([0.0, 0.0], spokes...))
    @test longest(travel, solved(travel, 6)) ≈ 80
    @test longest(travel, solved(travel, 6; start = [[1; 2:241; 1]], iterations = 4000)) ≈ 80
end

@testset "chains beat ruin and recreate on long routes" begin
    n = 600
    travel = Travel(hcat([0.0, 0.0], random_points(Rng(2), n - 1)))
    loaded = solved(travel, 8; demands = ones(n), capacity = n - 2.0, iterations = 3000)
    @test longest(travel, solved(travel, 8; iterations = 3000)) < 0.99 * longest(travel, loaded)
end

@testset "stops at one address cost nothing more" begin
    points = random_points(Rng(3), 250)
    single, crowded = Travel(points), Travel(hcat(points, repeat(points[:, 2:end], 1, 5)))
    @test longest(crowded, solved(crowded, 4; iterations = 200)) ≈
        longest(single, solved(single, 4; iterations = 200))
end

@testset "a start is never made worse, and must fit the fleet" begin
    travel = Travel(random_points(Rng(4), 250))
    start = solved(travel, 3)
    @test longest(travel, solved(travel, 3; start = start, iterations = 20)) <=
        longest(travel, start) + 1.0e-12
    @test_throws InputError solved(travel, 2; start = start)
end
