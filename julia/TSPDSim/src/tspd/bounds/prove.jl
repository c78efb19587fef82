const MOST_PREFIXES = 16_000_000 # in each direction, of 48 bytes
const TOLERANCE = 1.0e-9
const ROUNDS = 20
const FIRST_STEPS, LATER_STEPS = 60, 15       # of the prices, and again after each widening
const MARGIN, STRIDE, ENOUGH = 1.0, 0.3, 0.01 # in the plan's time for each node

"The best plan and bound so far, and what may raise the bound."
mutable struct Proof
    problem::DroneProblem
    networks::NTuple{2, Network} # forwards and backwards
    fronts::NTuple{2, Fronts}
    neighbourhoods::Vector{Memory}
    market::Market
    plan::Plan
    bound::Float64
    stop::Stop
end

function Proof(problem::DroneProblem, plan::Plan, stop::Stop)
    n, networks = node_count(problem), (Network(problem, false), Network(problem, true))
    sources, truck, prices = networks[1].sources, networks[1].truck, zeros(n)
    for node in 2:n
        prices[node] = min(truck[sources[min(n, 3), node], node], plan.cost) / 2
    end
    market = Market([Column(problem, plan.operations)], prices, 0.0)
    fronts, neighbourhoods = map(Fronts, networks), first_neighbourhoods(networks[1])
    return Proof(
        problem,
        networks,
        fronts,
        neighbourhoods,
        market,
        plan,
        quick_bound(problem),
        stop,
    )
end

unit(proof::Proof) = proof.plan.cost / node_count(proof.problem)
is_proven(proof::Proof) = proof.bound >= proof.plan.cost * (1 - TOLERANCE)

"""
    prove(problem, start, stop, rng) -> (plan, bound)

Improve the plan `start`, and raise a lower bound until it meets the plan's cost, to one part in
10⁹, and is then set to it. Time or memory may run out first.
"""
function prove(problem::DroneProblem, start::Plan, stop::Stop, rng::Rng)
    if node_count(problem) > MAX_NODES || !can_bound(problem.rules)
        throw(InputError("a bound takes $MAX_NODES nodes under Agatz's rules, without revisits"))
    end
    stop = begun(stop)
    proof = Proof(problem, searched(problem, start, stop, rng), stop)
    for round in 1:ROUNDS
        (is_proven(proof) || out_of_time(stop)) && break
        round > 2 && found!(proof, searched(problem, proof.plan, stop, rng).operations)
        tuning = portion(stop, 0.35)
        round == 1 && tune_prices!(proof, FIRST_STEPS, tuning)
        for _ in 1:(round == 1 ? 0 : 2)
            widen!(proof.neighbourhoods, proof.market)
            tune_prices!(proof, LATER_STEPS, tuning)
        end
        # Late in the budget, another round could not be finished.
        squeeze!(proof, progress(stop, 0) > 0.35 ? MOST_PREFIXES : round)
        report!(stop, max(progress(stop, 0), 1 - 0.5^round))
    end
    return proof.plan, is_proven(proof) ? proof.plan.cost : proof.bound
end

function searched(problem::DroneProblem, start::Plan, stop::Stop, rng::Rng)
    plan = improve(
        problem,
        start,
        portion(stop, 0.1; iterations = 25 * node_count(problem)^3),
        rng,
        1,
    )
    improved!(stop, plan.cost)
    return plan
end

"Under any rules, a plan lasts at least the mean of the two vehicles' times to reach their customers."
function quick_bound(problem::DroneProblem)
    total, n = 0.0, node_count(problem)
    for customer in 2:n
        drive = outbound = inbound = Inf
        for other in 1:n
            other == customer && continue
            drive = min(drive, problem.truck(other, customer))
            outbound = min(outbound, problem.drone(other, customer))
            inbound = min(inbound, problem.drone(customer, other))
        end
        total += problem.flyable[customer] ? min(drive, outbound + inbound) : drive
    end
    return total / 2
end

function found!(proof::Proof, operations::Vector{Operation})
    column = Column(proof.problem, operations)
    if isempty(column.repeats) && column.time < proof.plan.cost
        proof.plan = Plan(operations, column.time)
        improved!(proof.stop, column.time)
    end
    is_allowed(column, proof.neighbourhoods) && add!(proof.market, column)
    return column
end

"The cheapest route of the last sweep, on `side`, and those that it makes with the sweep before."
function harvest!(proof::Proof, side::Int)
    network, fronts, columns = proof.networks[side], proof.fronts[side], Column[]
    best = cheapest_route(fronts, network)
    best == 0 || push!(columns, found!(proof, operations_to(fronts, network, best)))
    for node in 2:node_count(proof.problem)
        operations = joined_at(node, proof.networks, proof.fronts)
        isempty(operations) || push!(columns, found!(proof, operations))
    end
    return columns
end

"Improve the prices with beams, in turn forwards and backwards, until little is promised."
function tune_prices!(proof::Proof, steps::Int, stop::Stop)
    market, margin = proof.market, MARGIN * unit(proof)
    market.stride = max(market.stride, STRIDE * unit(proof))
    for step in 1:steps
        prices, side = propose!(market, ENOUGH * unit(proof) / 10), 1 + step % 2
        promised = estimate(market, prices)
        step > 2 && promised - estimate(market) < ENOUGH * unit(proof) && break
        beam = Sweep(proof.networks[side], proof.neighbourhoods, prices, margin, proof.fronts[side])
        run!(beam, stop, MOST_PREFIXES) || break
        harvest!(proof, side)
        judge!(market, prices, promised)
    end
    return nothing
end

"""
Raise the bound at fixed prices. Each sweep goes the other way than the last, which prunes it, and
rules out the repeats that the last one made. It gives up at `growth` times the first sweep's size.
"""
function squeeze!(proof::Proof, growth::Int)
    neighbourhoods, prices = first_neighbourhoods(proof.networks[1]), proof.market.centre
    side, limit, most = 1, Inf, MOST_PREFIXES
    while !is_proven(proof)
        network, fronts = proof.networks[side], proof.fronts[side]
        sweep = Sweep(network, neighbourhoods, prices, Inf, fronts, proof.fronts[3 - side], limit)
        run!(sweep, proof.stop, most) || break
        limit == Inf && (most = min(most, growth * max(length(fronts.prefixes), 10_000)))
        least = cheapest(fronts, ABOARD, network.home, deliveries(network))
        proof.bound = max(proof.bound, min(least, limit))
        columns = harvest!(proof, side)
        before = copy(neighbourhoods)
        neighbourhoods .|= proof.neighbourhoods
        neighbourhoods == before && rule_out_cheapest!(neighbourhoods, columns, prices)
        limit < Inf && neighbourhoods == before && break # rounding hides the last of the gap
        side, limit = 3 - side, proof.plan.cost * (1 - TOLERANCE / 2)
    end
    return nothing
end
