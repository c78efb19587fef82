using TSPDSim.Basics
using TSPDSim.TSPD: DroneProblem, Operation, Plan, Rules, makespan, tour_of
import TSPDSim.Bounds, TSPDSim.Exact

draws(rng, dims...) = reshape([uniform(rng) for _ in 1:prod(dims)], dims...)

"Uniform, clustered, coinciding or asymmetric and non-metric, under any rules that have a bound."
function small_problem(rng)
    n, kind = between(rng, 2, 10), below(rng, 4)
    limit() = uniform(rng) < 0.3 ? 0.2 + uniform(rng) : Inf
    rules = Rules(range = limit(), endurance = limit(), loops = uniform(rng) < 0.5)
    flyable = [node > 1 && uniform(rng) < 0.85 for node in 1:n]
    if kind == 0
        truck, drone = draws(rng, n, n).^2, draws(rng, n, n).^2 ./ 2
        foreach(node -> truck[node, node] = drone[node, node] = 0, 1:n)
        return DroneProblem(Travel(times = truck), Travel(times = drone), flyable, rules)
    end
    points = draws(rng, 2, n)
    kind == 1 && (points = round.(points) .+ 0.1 .* draws(rng, 2, n))
    kind == 2 && uniform(rng) < 0.3 && (points = round.(2 .* points) ./ 2)
    speed = (0.5, 1, 2, 4)[between(rng, 1, 4)]
    return DroneProblem(Travel(points), Travel(points; speed = speed), flyable, rules)
end

function by_truck(problem)
    n = node_count(problem)
    return Plan(problem, [Operation([node, node % n + 1], 0) for node in 1:n])
end

@testset "from a poor plan and any prices, the sweeps alone reach the optimum and never pass it" begin
    rng = Rng(1)
    for _ in 1:500
        problem = small_problem(rng)
        optimum = Exact.optimal_plan(problem, Stop()).cost
        proof = Bounds.Proof(problem, by_truck(problem), Stop())
        @test proof.bound <= optimum + 1.0e-9
        proof.market.centre[2:end] .= 0.3 .* draws(rng, node_count(problem) - 1)
        Bounds.squeeze!(proof, 1000)
        @test isapprox(proof.bound, optimum; rtol = 1.0e-8, atol = 1.0e-12)
        @test isapprox(proof.plan.cost, optimum; rtol = 1.0e-8, atol = 1.0e-12)
        @test sort(tour_of(proof.plan.operations)[2:end]) == 1:node_count(problem)
    end
end

@testset "a whole proof agrees with the program over sets" begin
    rng = Rng(2)
    for _ in 1:100
        problem = small_problem(rng)
        plan, bound = Bounds.prove(problem, by_truck(problem), Stop(), rng)
        @test plan.cost == bound
        @test makespan(problem, plan.operations) ≈ Exact.optimal_plan(problem, Stop()).cost
    end
end

@testset "tuned prices close most of the gap" begin
    problem = DroneProblem(draws(Rng(3), 2, 20))
    optimum = Bounds.prove(problem, by_truck(problem), Stop(), Rng(3))[2]
    proof = Bounds.Proof(problem, by_truck(problem), Stop())
    function bound()
        network, fronts = proof.networks[1], proof.fronts[1]
        sweep = Bounds.Sweep(network, proof.neighbourhoods, proof.market.centre, Inf, fronts)
        Bounds.run!(sweep, Stop(), 10^7)
        return fronts.prefixes[Bounds.cheapest_route(fronts, network)].cost
    end
    @test bound() < 0.9 * optimum
    Bounds.tune_prices!(proof, 60, Stop())
    @test 0.95 * optimum < bound() <= optimum + 1.0e-9
end

@testset "a flight that is further ahead does not replace one with more range or endurance left" begin
    flight(outbound, driven) = Bounds.Prefix(0, 1.0, outbound, driven, 0, 2, 3, true)
    ahead, fresh = flight(5.0, 4.0), flight(3.0, 1.0)
    @test Bounds.dominates(ahead, fresh, Rules())
    @test !Bounds.dominates(ahead, fresh, Rules(range = 9))
    @test !Bounds.dominates(flight(3.0, 4.0), fresh, Rules(endurance = 9))
end
