"What the steps of one search share."
struct Workshop
    problem::FleetProblem
    prices::Prices
    near::Matrix{Int} # each node's nearest neighbours
    rng::Rng
    removed::Vector{Int}
    keys::Vector{Float64} # by which the removed customers are ordered
    ruined::Vector{Bool}  # the routes that have lost a string in this step
    spare::Route
end

function Workshop(problem::FleetProblem, near::Matrix{Int}, rng::Rng)
    n = node_count(problem)
    ruined = fill(false, min(problem.vehicles, n))
    return Workshop(problem, Prices(problem), near, rng, Int[], zeros(n), ruined, Route())
end
