const DEPOT = 1
const MOST_CUSTOMERS = 5000 # all travel times are tabulated
const NEVER = 1.0e300       # a deadline that only a missing road passes
const ROUNDING = 1.0e-12    # the share by which a sum of times or weights may pass its bound

"""
    Drones(travel; count=1, payload=Inf, endurance=Inf, launch=0, recovery=0, service=0, flyable)

The `count` drones of each truck. `endurance` bounds the time from the end of a launch to the start
of the recovery. `flyable` says of each node whether it accepts a drone.

For a battery that a load drains faster, give `drain`, with a column `(fixed, rate)` for each node:
a leg of time `t > 0` with that node's parcel takes `fixed + rate * t` off the endurance. The
depot's column is for the empty drone.
"""
struct Drones
    travel::Travel
    count::Int
    payload::Float64
    endurance::Float64
    launch::Float64
    recovery::Float64
    service::Float64
    flyable::Vector{Bool}
    drain::Matrix{Float64}
end

function Drones(
    travel::Travel;
    count::Integer = 1,
    payload::Real = Inf,
    endurance::Real = Inf,
    launch::Real = 0.0,
    recovery::Real = 0.0,
    service::Real = 0.0,
    flyable::AbstractVector{Bool} = fill(true, node_count(travel)),
    drain::AbstractMatrix{<:Real} = zeros(2, node_count(travel)),
)
    n = node_count(travel)
    @require(count >= 0, "the number of drones cannot be negative")
    @require(payload >= 0 && endurance >= 0, "the payload and the endurance cannot be negative")
    @require(
        are_amounts(Float64[launch, recovery, service]),
        "the launch, recovery and service times must be finite and not negative",
    )
    @require(length(flyable) == n, "flyable needs an entry for each of the $n nodes")
    @require(size(drain) == (2, n), "drain needs two rows and a column for each of the $n nodes")
    return Drones(travel, count, payload, endurance, launch, recovery, service, flyable, drain)
end

"Travel times laid out twice, so that those from a node and those to it each lie side by side."
struct Legs
    outward::Matrix{Float64} # [to, from]
    inward::Matrix{Float64}  # [from, to]
end

function Legs(travel::Travel, no_road::Float64, ends_anywhere::Bool)
    outward = Table(travel).times
    if no_road < Inf || ends_anywhere
        outward === travel.table && (outward = copy(outward))
        for index in eachindex(outward)
            outward[index] >= no_road && (outward[index] = Inf)
        end
        for from in axes(outward, 2)
            ends_anywhere && (outward[DEPOT, from] = 0.0)
        end
    end
    is_mirrored = !ends_anywhere && is_symmetric(travel)
    return Legs(outward, is_mirrored ? outward : permutedims(outward))
end

@inline (legs::Legs)(from::Integer, to::Integer) = @inbounds legs.outward[to, from]

"The same as `legs(from, to)`, but faster in a loop that keeps `to` fixed."
@inline into(legs::Legs, from::Integer, to::Integer) = @inbounds legs.inward[from, to]

"What a unit of each kind of time adds to a route's effort. Under the cost objective that is its cost."
struct Rates
    driving::Float64
    handling::Float64
    flying::Float64
end

# Under the makespan, effort steers the trucks that are not the last, and breaks ties.
const DRIVING_EFFORT = 0.1
const HANDLING_EFFORT = 0.1
const FLYING_EFFORT = 0.01

"""
    DeliveryProblem(truck; trucks=1, drones, demands, capacity, service, windows, shift, ...)

A day for up to `trucks` trucks with the travel times `truck`, each carrying `drones::Drones`.

- `demands` and `service` have an entry for each node. `capacity` bounds a truck's parcels.
- `windows` has a column `(open, close)` for each node, which bounds the start of service. The
  depot's is the day, within which a truck works for at most `shift`.
- `objective` is `:makespan`, or `:cost`: `truck_cost=1` for each unit of driving time and
  `drone_cost=0.1` for each of flying time.
- With `open_routes=true`, a truck is done at its last stop.
- `rules=:sacramento` fixes the order at a stop to recover, launch, serve, forbids flights from
  the depot to the depot, and lets a drone land there before its truck is back.
- A travel time of `no_road` or more, or of `no_flight` for a drone, means that there is no way.

```jldoctest
julia> points = [0.0 0 4 4; 0 3 3 0];

julia> drones = Drones(Travel(points; speed = 2));

julia> problem = DeliveryProblem(Travel(points); drones = drones, windows = [0 20 0 0; 100 25 100 6]);

julia> solve(problem; stop = Stop(iterations = 1000)).cost
21.5
```
"""
struct DeliveryProblem
    truck::Travel
    drive::Legs
    fly::Legs
    drones::Drones
    trucks::Int
    demands::Vector{Float64}
    capacity::Float64
    service::Vector{Float64}
    opens::Vector{Float64}
    closes::Vector{Float64} # the depot's is the end of the shift, if that is sooner
    has_waits::Bool         # whether any window opens after the day begins
    open_routes::Bool
    fixed_order::Bool
    is_makespan::Bool
    rates::Rates
end

function DeliveryProblem(
    truck::Travel;
    trucks::Integer = 1,
    drones::Drones = Drones(truck; count = 0),
    demands::AbstractVector{<:Real} = zeros(node_count(truck)),
    capacity::Real = Inf,
    service::AbstractVector{<:Real} = zeros(node_count(truck)),
    windows::AbstractMatrix{<:Real} = repeat([0.0, Inf], 1, node_count(truck)),
    shift::Real = Inf,
    open_routes::Bool = false,
    objective::Symbol = :makespan,
    truck_cost::Real = 1.0,
    drone_cost::Real = 0.1,
    rules::Symbol = :driver,
    no_road::Real = Inf,
    no_flight::Real = Inf,
)
    n = node_count(truck)
    @require(n - 1 <= MOST_CUSTOMERS, "a delivery day takes up to $MOST_CUSTOMERS customers")
    @require(node_count(drones.travel) == n, "the truck and the drones must have the same nodes")
    @require(trucks >= 1, "there must be at least one truck")
    @require(capacity >= 0 && shift >= 0, "the capacity and the shift cannot be negative")
    @require(length(demands) == n && are_amounts(demands), "demands needs $n finite amounts")
    @require(length(service) == n && are_amounts(service), "service needs $n finite times")
    @require(are_amounts(Float64[truck_cost, drone_cost]), "costs must be finite and not negative")
    @require(objective in (:makespan, :cost), "the objective is :makespan or :cost")
    @require(rules in (:driver, :sacramento), "the rules are :driver or :sacramento")
    opens, closes = opens_and_closes(windows, n, Float64(shift))
    drive = Legs(truck, Float64(no_road), open_routes)
    rates = objective == :cost ?
        Rates(truck_cost, 0.0, drone_cost) :
        Rates(DRIVING_EFFORT, HANDLING_EFFORT, FLYING_EFFORT)
    return DeliveryProblem(
        truck,
        drive,
        drones.count == 0 ? drive : Legs(drones.travel, Float64(no_flight), false),
        drones,
        clamp(n - 1, 1, trucks),
        demands,
        padded(Float64(capacity)),
        service,
        opens,
        closes,
        maximum(opens) > opens[DEPOT],
        open_routes,
        rules == :sacramento,
        objective == :makespan,
        rates,
    )
end

function opens_and_closes(windows::AbstractMatrix{<:Real}, n::Int, shift::Float64)
    @require(size(windows) == (2, n), "windows needs two rows and a column for each of $n nodes")
    opens, closes = zeros(n), zeros(n)
    for node in 1:n
        open, close = Float64(windows[1, node]), Float64(windows[2, node])
        @require(isfinite(open) && open <= close, "the window of node $node is empty")
        opens[node] = open
        closes[node] = min(padded(node == DEPOT ? min(close, open + shift) : close), NEVER)
    end
    return opens, closes
end

@inline padded(bound::Float64) = bound + ROUNDING * abs(bound)

Basics.node_count(problem::DeliveryProblem) = length(problem.demands)
customers(problem::DeliveryProblem) = 2:node_count(problem)

@inline function can_fly(problem::DeliveryProblem, customer::Int)
    drones = problem.drones
    return @inbounds drones.flyable[customer] && problem.demands[customer] <= drones.payload
end

"What a leg of `time` with the parcel of `node` takes off the endurance."
@inline function drain(drones::Drones, node::Int, time::Float64)
    return @inbounds ifelse(time > 0, drones.drain[1, node] + drones.drain[2, node] * time, 0.0)
end

"The longest that a drone may be away on a flight whose legs take `out` and `back`."
@inline function endurance(drones::Drones, customer::Int, out::Float64, back::Float64)
    return padded(drones.endurance) - drain(drones, customer, out) - drain(drones, DEPOT, back)
end

function Base.show(io::IO, problem::DeliveryProblem)
    print(io, "DeliveryProblem(", counted(node_count(problem) - 1, "customer"), ", up to ")
    print(io, counted(problem.trucks, "truck"), " with ", counted(problem.drones.count, "drone"))
    return print(io, ", ", problem.is_makespan ? "makespan" : "cost", ")")
end
