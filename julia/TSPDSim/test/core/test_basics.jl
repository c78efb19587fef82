using TSPDSim.Basics

random_points(rng, n) = [100 * uniform(rng) for _ in 1:2, _ in 1:n]

@testset "random numbers" begin
    # The first output of the reference SplitMix64 from state 0.
    @test Basics.next_bits!(Rng(0)) == 0xe220a8397b1dcdaf
    rng = Rng(1)
    @test Set(between(rng, 3, 6) for _ in 1:200) == Set(3:6)
    @test all(0 <= uniform(rng) < 1 for _ in 1:200)
    @test sort(shuffle!(rng, collect(1:20))) == 1:20
end

@testset "stopping" begin
    stop = Stop(; iterations = 10)
    @test progress(stop, 5) == 0.5
    @test !out_of_time(stop)
    stage = portion(stop, 0.5)
    stop.cancel[1] = 1
    @test out_of_time(stage) && progress(stop, 0) == 1
    @test progress(Stop(; time_limit = 0), 0) == 1
end

@testset "threads" begin
    squares = zeros(Int, 50)
    parallel_foreach(index -> squares[index] = index^2, 50, 2)
    @test squares == (1:50).^2
    @test_throws InputError parallel_foreach(_ -> throw(InputError("no")), 5, 2)
end

@testset "travel times" begin
    points = [0.0 3.0; 0.0 4.0]
    @test Travel(points; speed = 2)(1, 2) == 2.5
    @test tabulated(Travel(points; metric = Basics.MANHATTAN))(2, 1) == 7
    @test Travel(points; metric = Basics.MANHATTAN, scale = 0.5, rounding = Basics.UP)(1, 2) == 4
    one_way = Travel(; times = [0 1; 5 0])
    @test (one_way(1, 2), one_way(2, 1), is_symmetric(one_way)) == (1, 5, false)
    quarter = Travel([0.0 90.0; 0.0 0.0]; metric = Basics.GREAT_CIRCLE)(1, 2)
    @test quarter ≈ Basics.EARTH_RADIUS * pi / 2
end

@testset "the tree finds the same neighbours as a scan" begin
    for metric in (Basics.EUCLIDEAN, Basics.GREAT_CIRCLE)
        travel = Travel(0.8 * random_points(Rng(2), 600); metric = metric)
        scanned = nearest_neighbours(restricted(travel, collect(1:600)), 7)
        @test nearest_neighbours(travel, 7) == scanned
    end
    stacked = nearest_neighbours(Travel(zeros(2, 600)), 3)
    @test all(allunique([node; stacked[:, node]]) for node in 1:600)
end
