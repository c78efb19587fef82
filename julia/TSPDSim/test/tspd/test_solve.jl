include("reference.jl")
using TSPDSim: partition, solve

orders(nodes) = if length(nodes) <= 1
    [nodes]
else
    [[node; rest] for node in nodes for rest in orders(filter(!isequal(node), nodes))]
end

@testset "solve finds the best partition of any tour" begin
    rng = Rng(11)
    for _ in 1:60
        n = between(rng, 3, 7)
        problem = random_problem(rng, n)
        best = minimum(
            plain_partition_cost(problem, [1; order; 1])
            for order in orders(collect(2:n))
        )
        plan = solve(problem; stop = Stop(; iterations = 20_000), rng = rng)
        @test plan.cost <= best * (1 + 1.0e-9) # loops may do better still
    end
end

@testset "solve in sections serves everyone once, whatever the threads" begin
    rng, n = Rng(12), TSPD.WHOLE_LIMIT + 50
    problem = DroneProblem([100 * uniform(rng) for _ in 1:2, _ in 1:n])
    search(threads) = solve(problem; stop = Stop(; iterations = 300_000), threads = threads)
    plan = search(1)
    @test sort(TSPD.tour_of(plan.operations)[2:end]) == 1:n
    @test plan.cost == search(2).cost
    @test plan.cost < partition(problem, search_tour(problem.truck, Stop(), rng)).cost
end
