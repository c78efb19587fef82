include("reference.jl")

function neighbouring_tours(tour)
    tours = Vector{Int}[]
    for i in 2:(length(tour) - 1), j in 2:(length(tour) - 1)
        swapped = copy(tour)
        swapped[i], swapped[j] = tour[j], tour[i]
        push!(tours, insert!(deleteat!(copy(tour), i), j, tour[i]))
        i < j && push!(tours, swapped, reverse(tour, i, j))
    end
    return tours
end

function plain_ep_all(problem, tour)
    lowest = plain_partition_cost(problem, tour)
    for other in neighbouring_tours(tour)
        cost = plain_partition_cost(problem, other)
        cost < lowest * (1 - 1.0e-10) && ((lowest, tour) = (cost, other))
    end
    return lowest, tour
end

@testset "TSP-ep-all takes the steps of a plain descent" begin
    rng = Rng(5)
    for _ in 1:60
        problem = random_problem(rng, between(rng, 1, 10))
        start = tour = random_tour(rng, problem)
        for iterations in 1:3
            expected, tour = plain_ep_all(problem, tour)
            plan = TSPD.ep_all(problem, start; stop = Stop(; iterations = iterations))
            @test plan.cost ≈ expected atol = 1.0e-7
        end
    end
end

@testset "DPS keeps the ends of its groups on the truck's path, on any number of threads" begin
    rng = Rng(6)
    problem = DroneProblem([100 * uniform(rng) for _ in 1:2, _ in 1:33])
    tour = search_tour(problem.truck, Stop(), rng)
    plan = TSPD.dps(problem, tour, 10)
    @test issubset(tour[1:10:end], [operation.truck[1] for operation in plan.operations])
    @test sort(TSPD.tour_of(plan.operations)) == sort(tour)
    @test TSPD.dps(problem, tour, 10; threads = 2).cost == plan.cost
    @test TSPD.dps(problem, tour, 1).cost ≈ path_time(problem.truck, tour)
    @test TSPD.dps(problem, tour, 33).cost == TSPD.ep_all(problem, tour).cost
end
