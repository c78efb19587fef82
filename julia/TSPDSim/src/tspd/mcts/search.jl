"The paper's R, C, α and B, with its defaults."
Base.@kwdef struct Settings
    rollouts::Int = 200
    exploration::Float64 = 2.0
    threshold::Float64 = 1.5
    split_bound::Int = 10
end

"A closed tour, and the customers who are not in it yet."
struct State
    tour::Vector{Int}
    waiting::Vector{Int}
end

State(problem::DroneProblem) = State([1, 1], collect(2:node_count(problem)))

function play!(state::State, travel::Travel, customer::Int)
    deleteat!(state.waiting, findfirst(==(customer), state.waiting)::Int)
    return insert_cheapest!(state.tour, travel, customer)
end

mutable struct TreeSearch
    problem::DroneProblem
    settings::Settings
    partitioner::Partitioner
    root::Node
    decided::State # at the root
    trial::State
    path::Vector{Node}
    tried::Vector{Bool}
    best_tour::Vector{Int}
    best_cost::Float64
end

function TreeSearch(problem::DroneProblem, settings::Settings)
    partitioner = Partitioner(problem; span = settings.split_bound - 1)
    tried = fill(false, node_count(problem))
    decided, trial = State(problem), State(problem)
    return TreeSearch(
        problem,
        settings,
        partitioner,
        Node(1),
        decided,
        trial,
        Node[],
        tried,
        Int[],
        Inf,
    )
end

"""
    tree_search(problem, stop, rng, settings=Settings()) -> Plan

The best plan that any rollout finds. An iteration is a rollout. If `stop` does not allow all of
them, what it does allow is shared among the decisions.
"""
function tree_search(problem::DroneProblem, stop::Stop, rng::Rng, settings::Settings = Settings())
    stop = begun(stop)
    search, decisions, rollouts = TreeSearch(problem, settings), max(1, node_count(problem) - 1), 0
    for decision in 1:decisions
        for _ in 1:settings.rollouts
            simulate!(search, rng)
            improved!(stop, search.best_cost)
            progress(stop, rollouts += 1) < decision / decisions || break
        end
        (decision == decisions || progress(stop, rollouts) >= 1) && break
        report!(stop, decision / decisions)
        search.root = best_child(search.root, 0.0) # its subtree keeps its statistics
        play!(search.decided, problem.truck, search.root.customer)
    end
    return Plan(problem, partition!(search.partitioner, search.best_tour))
end

function simulate!(search::TreeSearch, rng::Rng)
    descend!(search, rng)
    cost = roll_out!(search, rng)
    back_up!(search.path, graded_reward(cost, search.best_cost, search.settings.threshold))
    if cost < search.best_cost
        search.best_cost = cost
        copy!(search.best_tour, search.trial.tour)
    end
    return nothing
end

"Play the tree policy from the root, up to a new leaf or a complete tour."
function descend!(search::TreeSearch, rng::Rng)
    node, trial = search.root, search.trial
    copy!(trial.tour, search.decided.tour)
    copy!(trial.waiting, search.decided.waiting)
    push!(empty!(search.path), node)
    while !isempty(trial.waiting)
        explored = length(node.children) == length(trial.waiting)
        node = explored ?
            best_child(node, search.settings.exploration) :
            expand!(node, trial.waiting, search.tried, rng)
        play!(trial, search.problem.truck, node.customer)
        push!(search.path, node)
        explored || break
    end
    return nothing
end

"Insert the rest in random order, and return the cost of the tour's bounded split."
function roll_out!(search::TreeSearch, rng::Rng)
    for customer in shuffle!(rng, search.trial.waiting)
        insert_cheapest!(search.trial.tour, search.problem.truck, customer)
    end
    return partition_cost!(search.partitioner, search.trial.tour)
end
