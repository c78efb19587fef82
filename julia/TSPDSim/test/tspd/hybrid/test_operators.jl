using TSPDSim.Basics
using TSPDSim: Hybrid

@testset "ordered crossover" begin
    mother, father = [1, 2, 3, 4, 5, 6, 7, 1], [1, 5, 7, 2, 6, 4, 3, 1]
    child = Hybrid.ordered_crossover!(copy(mother), mother, father, 4:5)
    @test child == [1, 2, 6, 4, 5, 3, 7, 1]
end

@testset "an operator that scores is picked more often" begin
    wheel, rng = Hybrid.Roulette(2), Rng(0)
    for _ in 1:1000
        operator = Hybrid.spin(wheel, rng)
        Hybrid.credit!(wheel, operator, operator == 2 ? 9.0 : 0.0)
    end
    @test count(_ -> Hybrid.spin(wheel, rng) == 2, 1:100) > 80
end

@testset "a new flight cancels those that it conflicts with" begin
    @test Hybrid.toggle!([2, 0, 4, 0, 6, 0, 0], (2, 3)) == [0, 3, 0, 0, 6, 0, 0]
    @test Hybrid.toggle!([2, 0, 4, 0, 6, 0, 0], (3, 4)) == [2, 0, 0, 0, 6, 0, 0]
end
