using TSPDSim

const SQUARE = [0 0 4 4; 0 3 3 0]
scattered(n) = (rng = Rng(n); [TSPDSim.Basics.uniform(rng) for _ in 1:2, _ in 1:n])

@testset "impossible input is refused" begin
    travel = Travel(SQUARE)
    for make in (
            () -> Travel(SQUARE; speed = -1),
            () -> Travel([0 NaN; 0 1]),
            () -> Travel(times = [0 -1; 1 0]),
            () -> Travel(times = ones(2, 3)),
            () -> travel(1, 5),
            () -> travel(0, 0),
            () -> Travel(times = ones(2, 2))(3, 1),
            () -> Stop(time_limit = -1),
            () -> Rules(range = -1),
            () -> DroneProblem(SQUARE; drone_speed = 0),
            () -> DroneProblem(travel, travel, [false, true], Rules()),
            () -> FleetProblem(travel, TotalLength(); demands = [0, 1, -1, 1]),
            () -> FleetProblem(travel, TotalLength(); demands = ones(4), capacity = 0),
            () -> FleetProblem(travel, Overall(1); opens = [0, 5, 0, 0], closes = [9, 4, 9, 9]),
            () -> FleetEpisode(travel, [0.0, 1.0], 5, 2),
            () -> solve(FleetProblem(travel, TotalLength()); stop = Stop()),
            () -> act!(TourEpisode(travel), 9),
        )
        @test_throws InputError make()
    end
end

@testset "a launch time counts" begin
    operations = [Operation([1, 2], 0), Operation([2, 3, 1], 4)]
    @test Plan(DroneProblem(SQUARE; rules = Rules(launch = 5)), operations).cost == 12 + 5
    @test_logs (:warn, r"count only with") Rules(timing = AGATZ, launch = 5)
end

@testset "a start is costed afresh, and must keep the rules" begin
    problem, stop = DroneProblem(SQUARE; rules = Rules(loops = false)), Stop(iterations = 0)
    by_truck = [Operation([1, 2, 3, 4, 1], 0)]
    plan = solve(problem; stop = stop, start = Plan(by_truck, 0.001))
    @test 7 < plan.cost == cost(problem, plan) <= 14
    for operations in (
            [Operation([1, 2, 3, 1], 0)],
            [Operation([1, 2, 3, 4, 1], 4)],
            [Operation([1, 2], 0), Operation([3, 4, 1], 0)],
            [Operation([1], 4), Operation([1, 2, 3, 1], 0)],
            [Operation([1, 2, 3, 4, 7, 1], 0)],
        )
        @test_throws InputError solve(problem; stop = stop, start = Plan(operations, 1.0))
    end
    fleet = FleetProblem(Travel(SQUARE), TotalLength(); demands = [0, 1, 1, 1], capacity = 2)
    @test cost(fleet, FleetSolution([[1, 2, 3, 1], [1, 4, 1]])) == 20
    for routes in ([[1, 2, 3, 4, 1]], [[1, 2, 3, 1]], [[1, 2, 3, 1], [1, 3, 4, 1]])
        @test_throws InputError cost(fleet, FleetSolution(routes))
    end
end

@testset "a Stop serves again after its time has passed" begin
    problem, stop = DroneProblem(scattered(30)), Stop(time_limit = 60)
    expired = Stop(stop.started - 100, 60.0, 20_000, stop.cancel, stop.status, stop.history, true)
    fresh, tour = Stop(iterations = 20_000), [1:30; 1]
    fleet = FleetProblem(problem.truck, LongestRoute(); vehicles = 2)
    @test solve(problem; stop = expired).cost <
        0.95 * solve(problem; stop = Stop(iterations = 0)).cost
    @test ep_all(problem, tour; stop = expired).cost == ep_all(problem, tour; stop = fresh).cost
    @test search_tour(problem.truck, expired, Rng(1)) == search_tour(problem.truck, fresh, Rng(1))
    @test cost(fleet, solve(fleet; stop = expired)) ≈ cost(fleet, solve(fleet; stop = fresh))
end

@testset "large things print briefly" begin
    problem, stop = DroneProblem(scattered(300)), Stop(iterations = 10)
    fleet = FleetProblem(problem.truck, LongestRoute(); vehicles = 20)
    solutions = (solve(problem; stop = stop), solve(fleet; stop = stop))
    for thing in (
            problem,
            problem.truck,
            fleet,
            solutions...,
            DroneEpisode(problem),
            FleetEpisode(fleet),
        )
        @test length(repr(thing)) < 80
        @test length(repr("text/plain", thing)) < 1000
    end
end
