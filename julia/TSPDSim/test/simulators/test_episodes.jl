using TSPDSim.Basics
using TSPDSim.TSPD: DroneProblem, Rules, partition
using TSPDSim.Simulators:
    Batch,
    Cargo,
    DroneEpisode,
    FleetEpisode,
    Frames,
    Survey,
    Terrain,
    TourEpisode,
    act!,
    branch,
    cost,
    finished,
    observe!,
    pack!,
    serve!

random_points(rng, n) = [uniform(rng) for _ in 1:2, _ in 1:n]

"The lowest cost over every path that the masks allow."
function best_cost(episode)
    finished(episode) && return cost(episode)
    return minimum(
        best_cost(act!(branch(episode), node))
        for node in findall(episode.trail.allowed)
    )
end

orders(nodes) = isempty(nodes) ?
    [Int[]] :
    [[node; rest] for node in nodes for rest in orders(setdiff(nodes, node))]

@testset "the best rollout is the best partition of any tour" begin
    rng = Rng(1)
    for rules in (Rules(loops = false), Rules(range = 0.4, loops = false)), by_events in (
            false,
            true,
        )
        problem = DroneProblem(random_points(rng, 6); rules = rules)
        optimum = minimum(partition(problem, [1; order; 1]).cost for order in orders(collect(2:6)))
        @test best_cost(DroneEpisode(problem; by_events = by_events)) ≈ optimum
    end
end

@testset "a square by one vehicle and by two" begin
    times = Travel([0.0 1 1 0; 0 0 1 1])
    @test best_cost(TourEpisode(times)) == 4
    @test best_cost(FleetEpisode(times, [0.0, 1, 1, 1], 2, 2)) ≈ 2 + sqrt(2)
    @test_throws InputError FleetEpisode(times, [0.0, 1, 1, 1], 1.5, 2)
end

@testset "packing backtracks where best fit fails" begin
    demands, owner, room = [0.0, 5, 4, 3, 3, 3, 2], zeros(Int, 7), [10.0, 10.0]
    pending = [node > 1 for node in 1:7]
    @test !pack!(owner, room, Cargo(demands), pending, 1)
    @test pack!(owner, room, Cargo(demands), pending, 100)
    @test [sum(demands[owner .== vehicle]) for vehicle in 1:2] == room == [10, 10]
end

@testset "the survey stays current as customers are served" begin
    survey = Survey(Terrain(Travel(random_points(Rng(2), 12))))
    foreach(customer -> serve!(survey, customer), (3, 7, 8, 12))
    left, gaps = findall(survey.pending), survey.terrain.gaps
    for node in left
        @test collect(survey.nearest[node]) ==
            sort(setdiff(left, node); by = other -> gaps[other, node])[1:2]
        @test survey.remoteness[node] ≈ sum(gaps[left, node]) rtol = 1.0e-4
    end
end

@testset "observing allocates nothing for each episode" begin
    episode, count = DroneEpisode(DroneProblem(random_points(Rng(3), 20))), 200
    frames = Frames(
        zeros(Int, 2, count),
        zeros(Float32, 16, 20, count),
        zeros(Float32, 16, count),
        zeros(Bool, 20, count),
    )
    batch = Batch([branch(episode) for _ in 1:count], frames, zeros(count))
    observe!(batch)
    @test (@allocated observe!(batch)) < count
end
