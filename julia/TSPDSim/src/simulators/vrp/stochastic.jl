"""
One realisation of the stochastic VRP. Customer `i` appears at `opens[i]` and cancels at `closes[i]`.
The depot's window is the working day.
"""
struct Day
    points::Matrix{Float64}
    demands::Vector{Float64}
    opens::Vector{Float64}
    closes::Vector{Float64}
    capacity::Float64
    speed::Float64
end

horizon(day::Day) = day.closes[1]

"The lateness that is only the rounding of a sum, and that the evaluator forgives too."
slack(day::Day) = 1.0e-9 * horizon(day)

"The target of a vehicle that stays where it is."
const STAY = 0

"""
The vehicle's day so far. It decides whenever a customer appears and whenever it reaches its target,
so it can turn between two nodes. `choices` are all that it knows of the customers.
"""
mutable struct Shift
    day::Day
    # The customers that have not appeared yet, the next one last.
    future::Vector{Int}
    waiting::Vector{Int}
    choices::Vector{Int}
    wanted::Vector{Float64}
    x::Float64
    y::Float64
    clock::Float64
    load::Float64
    served::Float64
    # Each change of target with its time, and the nodes reached.
    turns::Vector{Tuple{Float64, Int}}
    walk::Vector{Int}
    target::Int
end

function Shift(day::Day)
    future = sort(2:length(day.demands); by = node -> (day.opens[node], node), rev = true)
    x, y = day.points[1, 1], day.points[2, 1]
    shift = Shift(
        day,
        future,
        Int[],
        Int[],
        copy(day.demands),
        x,
        y,
        day.opens[1],
        day.capacity,
        0.0,
        Tuple{Float64, Int}[],
        Int[],
        STAY,
    )
    return look_around!(shift)
end

finished(shift::Shift) = shift.clock >= horizon(shift.day)

function time_from(day::Day, x::Float64, y::Float64, node::Int)
    return sqrt((day.points[1, node] - x)^2 + (day.points[2, node] - y)^2) / day.speed
end

time_to(shift::Shift, node::Int) = time_from(shift.day, shift.x, shift.y, node)
deadline(day::Day, node::Int) = min(day.closes[node], horizon(day)) + slack(day)
is_reachable(shift::Shift, node::Int) = shift.clock + time_to(shift, node) <=
    deadline(shift.day, node)

"What the vehicle would deliver at `node` if it drove straight there."
gain(shift::Shift, node::Int) = node > 1 && is_reachable(shift, node) ?
    min(shift.wanted[node], shift.load) :
    0.0

"Bring the waiting customers and the choices up to the clock. An empty vehicle must refill."
function look_around!(shift::Shift)
    day = shift.day
    while !isempty(shift.future) && day.opens[last(shift.future)] <= shift.clock
        push!(shift.waiting, pop!(shift.future))
    end
    filter!(node -> shift.wanted[node] > 0 && shift.clock <= day.closes[node], shift.waiting)
    empty!(shift.choices)
    if shift.load == 0
        push!(shift.choices, 1)
    else
        push!(shift.choices, STAY)
        (time_to(shift, 1) > 0 || shift.load < day.capacity) && push!(shift.choices, 1)
        append!(shift.choices, shift.waiting)
    end
    return shift
end

"Head for `target`, one of the choices, until the next decision."
function head_for!(shift::Shift, target::Int)
    day = shift.day
    target == shift.target || push!(shift.turns, (shift.clock, target))
    shift.target = target
    event = isempty(shift.future) ? horizon(day) : min(day.opens[last(shift.future)], horizon(day))
    needed = target == STAY ? Inf : time_to(shift, target)
    if shift.clock + needed <= event + slack(day)
        arrive!(shift, target, min(shift.clock + needed, event))
    else
        target == STAY || approach!(shift, target, (event - shift.clock) / needed)
        shift.clock = event
    end
    return look_around!(shift)
end

function approach!(shift::Shift, node::Int, share::Float64)
    shift.x += share * (shift.day.points[1, node] - shift.x)
    shift.y += share * (shift.day.points[2, node] - shift.y)
    return nothing
end

function arrive!(shift::Shift, node::Int, time::Float64)
    amount = gain(shift, node)
    shift.wanted[node] -= amount
    shift.served += amount
    shift.load = node == 1 ? shift.day.capacity : shift.load - amount
    shift.x, shift.y = shift.day.points[1, node], shift.day.points[2, node]
    shift.clock, shift.target = time, STAY
    push!(shift.walk, node)
    return nothing
end
