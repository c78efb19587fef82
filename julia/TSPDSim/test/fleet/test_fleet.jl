using TSPDSim.Annealing: take_batch!
using TSPDSim.Basics
using TSPDSim.Fleet

random_travel(rng, n) = Travel([uniform(rng) for _ in 1:2, _ in 1:n])

@testset "two vehicles share a line" begin
    travel = Travel([0.0 1 2 -3; 0 0 0 0])
    solution = solve_fleet(
        FleetProblem(travel, LongestRoute(); vehicles = 2),
        Stop(iterations = 100),
        Rng(1),
    )
    @test sort([path_time(travel, route) for route in solution.routes]) == [4, 6]
end

@testset "windows need an objective that rejects" begin
    @test_throws InputError FleetProblem(Travel(zeros(2, 2)), TotalLength(); closes = [1.0, 1.0])
end

@testset "undoing steps leaves the totals of a plan built afresh" begin
    rng, n = Rng(2), 200
    opens = [3 * uniform(rng) for _ in 1:n]
    problem = FleetProblem(
        random_travel(rng, n),
        WorstVehicle(10);
        vehicles = 3,
        opens = opens,
        closes = opens .+ 0.5,
    )
    shop = Fleet.Workshop(problem, nearest_neighbours(problem.travel, 30), rng)
    search = Fleet.FleetSearch(shop, Fleet.first_plan(shop, Stop()))
    take_batch!(search, 500, 0.1)
    for plan in (search.plan, search.accepted, search.best)
        fresh = Fleet.FleetPlan(problem, FleetSolution(plan, problem).routes)
        @test !isempty(plan.rejected)
        @test sort(plan.rejected) == fresh.rejected
        @test plan.route_of == fresh.route_of
        @test Fleet.cost(plan, problem) ≈ Fleet.cost(fresh, problem)
    end
    # Only the growth of a route's buffers may allocate.
    @test (@allocated take_batch!(search, 1000, 0.1)) < 20_000
end

@testset "savings and sweep make whole tours" begin
    rng = Rng(3)
    for n in (1, 2, 30), build in (savings_tour, sweep_tour)
        tour = build(random_travel(rng, n))
        @test tour[1] == 1 && sort(tour[2:end]) == 1:n && tour[end] == 1
    end
    @test sweep_tour(Travel([0.0 0 1 0; 0 1 0 -1])) == [1, 4, 3, 2, 1]
    @test_throws InputError sweep_tour(Travel(times = ones(3, 3)))
end
