using TSPDSim.Basics
using TSPDSim: TSP

random_matrix(rng, rows, columns) = [uniform(rng) for _ in 1:rows, _ in 1:columns]
is_tour(tour, n) = tour[1] == tour[end] == 1 && sort(tour[2:end]) == 1:n

function shortest_completion(travel, at, left)
    isempty(left) && return travel(at, 1)
    return minimum(
        travel(at, next) + shortest_completion(travel, next, filter(!=(next), left))
        for next in left
    )
end

function travels(rng, n)
    times = random_matrix(rng, n, n) .* [a != b for a in 1:n, b in 1:n]
    points = random_matrix(rng, 2, n)
    return [
        Travel(points),
        Travel(round.(2 .* points)), # duplicates and ties
        Travel(zeros(2, n)),
        Travel(; times = times),
        Travel(; times = times + times'),
    ]
end

@testset "small instances are solved to optimality" begin
    rng = Rng(1)
    for n in 1:8, _ in 1:3, travel in travels(rng, n)
        tour = TSP.search_tour(travel, Stop(), rng; kicks = 200)
        @test is_tour(tour, n)
        @test path_time(travel, tour) ≈ shortest_completion(travel, 1, collect(2:n))
    end
end

@testset "the length that the moves add up to is the tour's" begin
    rng = Rng(2)
    for travel in travels(rng, 40)
        stop = Stop(; iterations = 300)
        tour = TSP.anytime_tour(travel, stop, rng, Int[])
        @test is_tour(tour, 40)
        @test stop.status[2] ≈ path_time(travel, tour)
    end
end

@testset "a flip is undone by rolling back" begin
    cycle = TSP.Cycle(collect(1:6))
    start = TSP.bookmark(cycle)
    TSP.flip!(cycle, 2, 6)
    @test TSP.unroll!(zeros(Int, 6), cycle) == [1, 6, 5, 4, 3, 2]
    TSP.flip!(cycle, 5, 4)
    @test TSP.unroll!(zeros(Int, 6), cycle) == [1, 6, 4, 5, 3, 2]
    TSP.roll_back!(cycle, start)
    @test TSP.unroll!(zeros(Int, 6), cycle) == 1:6
end

@testset "a large instance needs no table, and no time still gives a tour" begin
    travel = Travel(random_matrix(Rng(3), 2, 3000))
    tour = TSP.search_tour(travel, Stop(), Rng(0); kicks = 0)
    @test is_tour(tour, 3000)
    @test path_time(travel, tour) < 0.76 * sqrt(3000) # the optimum is near 0.725 √n
    @test tour == TSP.search_tour(travel, Stop(), Rng(0); kicks = 0)
    @test is_tour(TSP.search_tour(travel, Stop(; time_limit = 0), Rng(0)), 3000)
end
