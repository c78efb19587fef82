include("reference.jl")

@testset "a rectangle, by eye" begin
    problem = DroneProblem([0.0 0 4 4; 0 3 3 0])
    plan = TSPD.partition(problem, [1, 2, 3, 4, 1])
    # The truck drives the diagonal twice, while the drone serves a corner each way.
    @test plan.cost ≈ 10
    @test [(each.truck, each.drone) for each in plan.operations] == [([1, 3], 2), ([3, 1], 4)]
    @test_throws InputError TSPD.partition(problem, [1, 2, 2, 4, 1])
end

@testset "the fast partition equals the plain one" begin
    rng = Rng(1)
    for _ in 1:1500
        problem = random_problem(rng, between(rng, 1, 24))
        tour = random_tour(rng, problem)
        expected = plain_partition_cost(problem, tour)
        @test TSPD.partition_cost!(TSPD.Partitioner(problem), tour) ≈ expected atol = 1.0e-8
        @test TSPD.partition(problem, tour).cost ≈ expected atol = 1.0e-8
        bounded = TSPD.partition_cost!(TSPD.Partitioner(problem; span = 4), tour)
        @test bounded ≈ plain_partition_cost(problem, tour; span = 4) atol = 1.0e-8
    end
end

@testset "partitioning does not allocate" begin
    rng = Rng(2)
    allocated(partitioner, tour) = @allocated TSPD.partition_cost!(partitioner, tour)
    problem = random_problem(rng, 50)
    partitioner, tour = TSPD.Partitioner(problem), random_tour(rng, problem)
    allocated(partitioner, tour)
    @test allocated(partitioner, tour) == 0
end
