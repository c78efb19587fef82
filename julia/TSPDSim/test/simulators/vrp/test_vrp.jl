using TSPDSim.Basics
using TSPDSim.Simulators: act!, branch, cost, finished
using TSPDSim.VRP: CapacityEpisode, Day, LARGEST_DEMAND, MAX_REACHABLE, Shift, work!

function shortest(episode)
    finished(episode) && return cost(episode)
    return minimum(node -> shortest(act!(branch(episode), node)), findall(episode.trail.allowed))
end

@testset "splitting saves the third trip to three customers in one place" begin
    times, demands = tabulated(Travel([0.0 5 5 5; 0 0 0 0])), [0.0, 2, 2, 2]
    @test shortest(CapacityEpisode(times, demands, 3)) == 30
    @test shortest(CapacityEpisode(times, demands, 3; split = true)) == 20
    @test_throws InputError CapacityEpisode(times, demands, 1)
end

@testset "largest-demand chases the customer that max-reachable lets go" begin
    day = Day([0.0 6 -2; 0 0 0], [0.0, 9, 4], zeros(3), [20.0, 5, 5], 10, 1)
    @test work!(Shift(day), LARGEST_DEMAND, Rng(0)).served == 0
    @test work!(Shift(day), MAX_REACHABLE, Rng(0)).served == 4
end
