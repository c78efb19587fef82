include("reference.jl")

using TSPDSim.TSPD: Move, Recurrence, LabelledRoute, Stretch, cost, tour_of

function random_move(rng, size)
    a, b, c, d = sort([between(rng, 2, size - 1) for _ in 1:4])
    (b == c || uniform(rng) < 0.3) && return TSPD.reversal!(Move(), size, a, d)
    early = choose(rng, [Stretch(a, b, true), Stretch(a, b, false), TSPD.gap_before(a)])
    late = choose(rng, [Stretch(c, d, true), Stretch(c, d, false), TSPD.single(c)])
    return TSPD.exchange!(Move(), size, early, late)
end

function moved(tour, move)
    positions(piece) = piece.first:TSPD.direction(piece):piece.last
    return tour[vcat(positions.(move.pieces[1:move.count])...)]
end

@testset "a move costs what the plain partition of the new tour does" begin
    rng = Rng(3)
    for _ in 1:400
        problem = random_problem(rng, between(rng, 3, 30))
        tour, span = random_tour(rng, problem), choose(rng, [3, 6, 100])
        route = LabelledRoute(Recurrence(problem; span = span), tour)
        for _ in 1:12
            move = random_move(rng, length(tour))
            expected = plain_partition_cost(problem, moved(tour, move); span = span)
            @test TSPD.cost_after!(route, move) ≈ expected atol = 1.0e-7
            if TSPD.make_if!(route, move, cost(route) + 40)
                tour = moved(tour, move)
                @test tour_of(route) == tour
                @test route.position[tour[2:(end - 1)]] == 2:(length(tour) - 1)
            end
        end
    end
end

@testset "the estimate is exact when a move has one long joint" begin
    rng = Rng(4)
    for _ in 1:300
        problem = random_problem(rng, 15)
        TSPD.is_reversible(problem) || continue
        route, low = LabelledRoute(Recurrence(problem), random_tour(rng, problem)),
            between(rng, 2, 13)
        move = TSPD.reversal!(Move(), 16, low, low + 2)
        exact = TSPD.cost_after!(route, move)
        @test TSPD.estimate!(route, move, exact + 1.0e-6) ≈ exact atol = 1.0e-7
        @test TSPD.estimate!(route, move, exact - 1.0e-6) > exact - 1.0e-6
    end
end
