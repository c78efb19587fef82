using TSPDSim
using TSPDSim.Basics
using TSPDSim: MCTS

@testset "the graded reward" begin
    @test MCTS.graded_reward(9.0, 10.0, 1.5) == 1
    @test MCTS.graded_reward(10.0, 10.0, 1.5) == 0.25
    @test MCTS.graded_reward(12.0, 10.0, 1.5) == 0.0625
    @test MCTS.graded_reward(16.0, 10.0, 1.5) == 0
    @test MCTS.graded_reward(0.0, 0.0, 1.5) == 0
end

@testset "exploration favours the child that was seldom visited" begin
    known, rare = MCTS.Node(2, 9, 4.5, []), MCTS.Node(3, 1, 0.2, [])
    parent = MCTS.Node(1, 10, 4.7, [known, rare])
    @test MCTS.best_child(parent, 0.0) === known
    @test MCTS.best_child(parent, 2.0) === rare
end

@testset "every customer gets one child" begin
    node, rng = MCTS.Node(1), Rng(0)
    for _ in 1:3
        MCTS.expand!(node, [2, 4, 5], fill(false, 5), rng)
    end
    @test sort([child.customer for child in node.children]) == [2, 4, 5]
end
