const NEAR_LAUNCHES = 8 # the stops around a customer from which the VNS tries to fly there

"Along the truck's edges, take the flight that shortens the makespan most, if any does."
function greedy_schedule(problem::DroneProblem, tour::Vector{Int})
    schedule, flown = zeros(Int, length(tour)), fill(false, length(tour))
    draft = Draft(DEPARTURE, 0.0)
    while (position = draft.at.position) < length(tour)
        best = extended(problem, tour, flown, draft, 0)
        for customer in (position + 1):(length(tour) - 1)
            flown[customer] && continue
            option = extended(problem, tour, flown, draft, customer)
            option.saved > best.saved && ((best, schedule[position]) = (option, customer))
        end
        schedule[position] == 0 || (flown[schedule[position]] = true)
        draft = best
    end
    return schedule
end

"A draft in the beam: the one at `rank` of position `launch`, extended with `customer`."
struct Branch
    draft::Draft
    launch::Int
    rank::Int
    customer::Int
end

"""
Branch on every flight at each of the truck's edges, and keep the `width` drafts that save most
among those that reach the same position. Once out of time, only the best is extended.
"""
function beam_schedule(problem::DroneProblem, tour::Vector{Int}, width::Int, stop::Stop)
    beams = [Branch[] for _ in tour]
    push!(beams[1], Branch(Draft(DEPARTURE, 0.0), 0, 0, 0))
    schedule, flown = zeros(Int, length(tour)), fill(false, length(tour))
    for position in 1:(length(tour) - 1), (rank, branch) in enumerate(beams[position])
        rank > 1 && out_of_time(stop) && continue
        mark_flown!(flown, retrace!(schedule, beams, branch))
        for option in position:(length(tour) - 1)
            flown[option] && continue
            customer = option == position ? 0 : option
            draft = extended(problem, tour, flown, branch.draft, customer)
            # A flight that saves nothing only takes the drone away from others.
            customer == 0 || draft.saved > branch.draft.saved || continue
            admit!(beams[draft.at.position], Branch(draft, position, rank, customer), width)
        end
    end
    return retrace!(schedule, beams, beams[end][1])
end

function admit!(beam::Vector{Branch}, branch::Branch, width::Int)
    rank = length(beam) + 1
    while rank > 1 && beam[rank - 1].draft.saved < branch.draft.saved
        rank -= 1
    end
    rank <= width && insert!(beam, rank, branch)
    length(beam) > width && pop!(beam)
    return nothing
end

function retrace!(schedule::Vector{Int}, beams::Vector{Vector{Branch}}, branch::Branch)
    fill!(schedule, 0)
    while branch.launch != 0
        schedule[branch.launch] = branch.customer
        branch = beams[branch.launch][branch.rank]
    end
    return schedule
end

"""
Refine the greedy schedule by variable neighbourhood search over which customer is flown to from
which stop. Unlike the other schedulers, it may launch after passing the customer's place.
"""
function vns_schedule(problem::DroneProblem, tour::Vector{Int}, stop::Stop, rng::Rng)
    flights, flown = likely_flights(problem, tour), fill(false, length(tour))
    cost_of(schedule) = schedule_time!(flown, problem, tour, schedule)
    trial = zeros(Int, length(tour))
    return variable_neighbourhoods(greedy_schedule(problem, tour), stop) do schedule, strength
        for _ in 1:(isempty(flights) ? 0 : strength)
            toggle!(copy!(trial, schedule), flights[between(rng, 1, length(flights))])
            cost_of(trial) < Inf && copy!(schedule, trial)
        end
        return descend_flights!(cost_of, schedule, trial, shuffle!(rng, flights), stop)
    end
end

"Pairs of a launch position and a customer's: the next customer, and those nearby."
function likely_flights(problem::DroneProblem, tour::Vector{Int})
    near, position_of = nearest_neighbours(problem.drone, NEAR_LAUNCHES), invperm(tour[1:(end - 1)])
    flights = Tuple{Int, Int}[]
    for customer in 2:(length(tour) - 1)
        problem.flyable[tour[customer]] || continue
        push!(flights, (customer - 1, customer))
        for rank in axes(near, 1)
            launch = position_of[near[rank, tour[customer]]]
            launch == customer - 1 || push!(flights, (launch, customer))
        end
    end
    return flights
end

"Cancel the flight if it is scheduled. Otherwise add it, and cancel those that it conflicts with."
function toggle!(schedule::Vector{Int}, (launch, customer)::Tuple{Int, Int})
    scheduled = schedule[launch] == customer
    for position in eachindex(schedule)
        (schedule[position] == customer || schedule[position] == launch) && (schedule[position] = 0)
    end
    schedule[customer] = 0
    scheduled || (schedule[launch] = customer)
    return schedule
end

function descend_flights!(
    cost_of::F,
    schedule::Vector{Int},
    trial::Vector{Int},
    flights::Vector{Tuple{Int, Int}},
    stop::Stop,
) where {F}
    cost, before = cost_of(schedule), Inf
    while cost < before
        before = cost
        for flight in flights
            out_of_time(stop) && return cost
            proposed = cost_of(toggle!(copy!(trial, schedule), flight))
            proposed < cost || continue
            cost = proposed
            copy!(schedule, trial)
        end
    end
    return cost
end
