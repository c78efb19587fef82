"""
    DroneWalk(problem, chart; depot=1)

The TSP-D with each flight decided as it lands. The drone turns out to have left from whichever
stop since its last landing delays the truck least. So no move can lead to a dead end.
"""
mutable struct DroneWalk <: ViewWalk
    problem::DroneProblem
    chart::Chart
    depot::Int
    pending::Vector{Bool}
    left::Int
    operations::Vector{Operation} # up to the last landing
    clock::Float64                # of the last landing
    stops::Vector{Int}            # from the last landing on
    driven::Vector{Float64}       # the time from the last landing to each of them
end

function DroneWalk(problem::DroneProblem, chart::Chart; depot::Int = 1)
    n = node_count(problem)
    unserved = [node != depot for node in 1:n]
    return DroneWalk(problem, chart, depot, unserved, n - 1, Operation[], 0.0, [depot], [0.0])
end

position(walk::DroneWalk) = walk.stops[end]
depot(walk::DroneWalk) = walk.depot
pending(walk::DroneWalk) = walk.pending
may_drive(::DroneWalk, ::Int) = true
finished(walk::DroneWalk) = walk.left == 0
cost(walk::DroneWalk) = walk.clock + walk.driven[end]

function branch(walk::DroneWalk)
    built = copy(walk.operations), walk.clock, copy(walk.stops), copy(walk.driven)
    return DroneWalk(walk.problem, walk.chart, walk.depot, copy(walk.pending), walk.left, built...)
end

"The operations of a finished walk."
operations(walk::DroneWalk) = ride!(copy(walk.operations), walk.stops, length(walk.stops))

function ride!(operations::Vector{Operation}, stops::Vector{Int}, last::Int)
    for index in 2:last
        push!(operations, Operation([stops[index - 1], stops[index]], 0))
    end
    return operations
end

function move!(walk::DroneWalk, stop::Int, customer::Int)
    launch = customer == 0 ? 0 : best_launch(walk, stop, customer)
    stop == position(walk) || drive!(walk, stop)
    customer == 0 || land!(walk, launch, customer)
    walk.left == 0 && position(walk) != walk.depot && drive!(walk, walk.depot)
    return walk
end

function drive!(walk::DroneWalk, stop::Int)
    push!(walk.driven, walk.driven[end] + walk.problem.truck(position(walk), stop))
    push!(walk.stops, stop)
    return serve!(walk, stop)
end

function serve!(walk::DroneWalk, node::Int)
    walk.left -= walk.pending[node]
    walk.pending[node] = false
    return nothing
end

function land!(walk::DroneWalk, launch::Int, customer::Int)
    stop, drone = position(walk), walk.problem.drone
    flight = drone(walk.stops[launch], customer) + drone(customer, stop)
    walk.clock = cost(walk) + delay(walk, launch, 0.0, flight)
    ride!(walk.operations, walk.stops, launch)
    push!(walk.operations, Operation(walk.stops[launch:end], customer))
    push!(empty!(walk.stops), stop)
    push!(empty!(walk.driven), 0.0)
    return serve!(walk, customer)
end

"The places in `walk.stops` from which a flight that lands at `stop` may have left."
function launches(walk::DroneWalk, stop::Int)
    last = length(walk.stops)
    return (stop == position(walk) || walk.problem.rules.single_edge ? last : 1):last
end

function best_launch(walk::DroneWalk, stop::Int, customer::Int)
    drone, onward = walk.problem.drone, walk.problem.truck(position(walk), stop)
    best, least_delay = 0, Inf
    for launch in launches(walk, stop)
        flight = drone(walk.stops[launch], customer) + drone(customer, stop)
        lost = delay(walk, launch, onward, flight)
        lost < least_delay && ((best, least_delay) = (launch, lost))
    end
    best == 0 && throw(InputError("that flight is beyond the drone's range or endurance"))
    return best
end

"The time that the truck would stand still at `launch` for the drone to charge."
@inline function charging(walk::DroneWalk, launch::Int)
    isempty(walk.operations) && return 0.0
    @inbounds return max(walk.problem.rules.recharge - walk.driven[launch], 0.0)
end

"What a `flight` from `launch` costs a truck that drives `onward` from here, or `Inf`."
@inline function delay(walk::DroneWalk, launch::Int, onward::Float64, flight::Float64)
    @inbounds drive = walk.driven[end] - walk.driven[launch] + onward
    at_start = launch == 1 && isempty(walk.operations)
    taken = operation_time(walk.problem.rules, drive, flight, at_start)
    return charging(walk, launch) + taken - drive
end
