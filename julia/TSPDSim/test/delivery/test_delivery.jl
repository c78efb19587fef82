using TSPDSim.Annealing: take_batch!
using TSPDSim.Basics
using TSPDSim.Delivery
using TSPDSim.Delivery: DeliverySearch, Step, Worksheet, cost, first_plan!, review!
using TSPDSim: solve

function random_day(rng, n; options...)
    points = [100 * uniform(rng) for _ in 1:2, _ in 1:n]
    opens = [node % 3 == 0 ? 5.0 * n * uniform(rng) : 0.0 for node in 1:n]
    closes = [open > 0 ? open + 5.0 * n : Inf for open in opens]
    drones = Drones(Travel(points; speed = 2); count = 2, endurance = 30, launch = 1, recovery = 1)
    windows = permutedims([opens closes])
    return DeliveryProblem(Travel(points); drones = drones, windows = windows, options...)
end

function search_of(problem)
    sheet = Worksheet(problem, nearest_neighbours(problem.truck, 20), Rng(2), 2)
    return DeliverySearch(first_plan!(sheet, Vector{Step}[], Stop()), 10.0)
end

@testset "a launch waits so that the battery lasts" begin
    points = [0.0 10 20; 0 0 0]
    drones = Drones(Travel(points; speed = 2); endurance = 15, flyable = [false, false, true])
    problem = DeliveryProblem(Travel(points); drones = drones, windows = [0 0 50; 99 99 50])
    plan = solve(problem; stop = Stop(iterations = 300))
    @test plan.cost == 60
    @test [step.start for step in plan.trucks[1] if step.action == :launch] ≈ [45]
end

@testset "a plan costs the same when it is followed again" begin
    for options in ((trucks = 3,), (open_routes = true,), (objective = :cost, rules = :sacramento))
        problem = random_day(Rng(1), 30; options...)
        plan = solve(problem; stop = Stop(iterations = 500))
        @test cost(problem, plan) ≈ plan.cost
    end
end

@testset "the running price is the true one, with $n nodes" for (n, trucks) in ((40, 3), (300, 1))
    search = search_of(random_day(Rng(3), n; trucks = trucks))
    @test (n == 300) == !Delivery.is_whole(search.sheet.routes[1])
    for _ in 1:10
        take_batch!(search, 20, 5.0)
        @test search.sheet.price ≈ Delivery.reprice!(search.sheet).price
        review!(search)
    end
end

@testset "steps allocate next to nothing" begin
    search = search_of(random_day(Rng(4), 40; trucks = 3))
    take_batch!(search, 2000, 5.0)
    @test @allocated(take_batch!(search, 1000, 5.0)) < 30_000
end

@testset "bad input is refused" begin
    travel = Travel(zeros(2, 2))
    @test_throws InputError DeliveryProblem(travel; windows = [0 2; 9 1])
    @test_throws InputError DeliveryProblem(travel; demands = [0.0])
    @test_throws InputError DeliveryProblem(travel; trucks = 0)
    @test_throws InputError DeliveryProblem(Travel(zeros(2, 5002)))
    @test_throws InputError Drones(travel; launch = -1)
    afar = DeliveryPlan([[Step(:serve, 2, 0.0)]], Int[], 0.0)
    @test_throws InputError solve(DeliveryProblem(travel); start = afar)
end
