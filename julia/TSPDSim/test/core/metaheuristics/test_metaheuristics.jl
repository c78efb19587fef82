using TSPDSim.Basics
using TSPDSim.Metaheuristics
using TSPDSim.Metaheuristics: apply!, cost_after, inverse, random_move

@testset "a move's price is that of the moved tour, and its inverse undoes it" begin
    rng = Rng(1)
    plane = Travel([uniform(rng) for _ in 1:2, _ in 1:8])
    one_way = Travel(times = [uniform(rng) for _ in 1:8, _ in 1:8])
    for travel in (plane, one_way)
        landscape, tour = TourLength(travel), [1:8; 1]
        for _ in 1:300
            move = random_move(rng, tour)
            moved = apply!(copy(tour), move)
            @test cost_after(landscape, tour, path_time(travel, tour), move) ≈
                path_time(travel, moved)
            @test apply!(copy(moved), inverse(move)) == tour
            tour = moved
        end
        @test tour[1] == tour[end] == 1
    end
end

@testset "$search untangles points on a circle" for search in (anneal, tabu_search, bees_search)
    travel = Travel([f(2pi * k / 12) for f in (cos, sin), k in 1:12])
    start = [1; shuffle!(Rng(2), collect(2:12)); 1]
    tour = search(TourLength(travel), start, Stop(iterations = 300), Rng(3))
    @test tour in ([1:12; 1], [1; 12:-1:1])
    @test search(TourLength(travel), [1, 2, 1], Stop(iterations = 5), Rng(3)) == [1, 2, 1]
end

@testset "the Metropolis rule" begin
    rng = Rng(4)
    @test count(_ -> accepts(rng, 2.0, 2.0), 1:10_000) / 10_000 ≈ exp(-1) atol = 0.02
    @test accepts(rng, 0.0, 0.0) && !accepts(rng, 1.0e-9, 0.0)
end
