const HERE, DEPOT, FIRST_CUSTOMER = 1, 2, 3
const UNIT_NEIGHBOURS = 6
const HORIZON = 4.0f0 # in units: beyond it, a customer's direction matters more than its distance

"""
    Sight(near, far)

What is seen from a vehicle. Its entries are the vehicle's node, the depot, the `near` nearest
unserved customers, `far` others that are spread over the rest, and then that rest. All but
the rest are *shown*. A unit of `x` and `y` is the mean distance to the nearest few customers.
"""
mutable struct Sight
    near::Int
    far::Int
    shown::Int
    nodes::Vector{Int}
    x::Vector{Float32}
    y::Vector{Float32}
    range::Vector{Float32}
    owner::Vector{Int32} # the shown entry that stands for each
    gap::Vector{Float32} # to that owner
    spare::Vector{Float32}
    per_time::Float64 # units in a unit of time
    radius::Float32   # of all the entries
end

function Sight(near::Int, far::Int)
    x, y, range, gap, spare = (Float32[] for _ in 1:5)
    return Sight(near, far, 0, Int[], x, y, range, Int32[], gap, spare, 1.0, 1.0f0)
end

capacity(sight::Sight) = DEPOT + sight.near + sight.far
customers(sight::Sight) = FIRST_CUSTOMER:length(sight.nodes)
shown_customers(sight::Sight) = FIRST_CUSTOMER:sight.shown

@inline norm2(x::Float32, y::Float32) = @fastmath sqrt(x * x + y * y)
@inline function apart(sight::Sight, one::Integer, other::Integer)
    @inbounds return norm2(sight.x[one] - sight.x[other], sight.y[one] - sight.y[other])
end

function look!(sight::Sight, walk::ViewWalk)
    gather!(sight, walk)
    show_nearest!(sight, walk)
    unit = local_unit(sight)
    sight.per_time = walk.chart.per_time / unit
    turn!(sight, unit)
    show_spread!(sight)
    return sight
end

function gather!(sight::Sight, walk::ViewWalk)
    nodes, points, here, unserved = sight.nodes, walk.chart.points, position(walk), pending(walk)
    push!(push!(empty!(nodes), here), depot(walk))
    for node in eachindex(unserved)
        unserved[node] && push!(nodes, node)
    end
    for column in (sight.x, sight.y, sight.range, sight.gap, sight.spare)
        resize!(column, length(nodes))
    end
    resize!(sight.owner, length(nodes))
    @inbounds for (entry, node) in enumerate(nodes)
        x, y = points[1, node] - points[1, here], points[2, node] - points[2, here]
        sight.x[entry], sight.y[entry], sight.range[entry] = x, y, norm2(x, y)
    end
    return nothing
end

@inline function exchange!(column::Vector, one::Int, other::Int)
    @inbounds column[one], column[other] = column[other], column[one]
    return nothing
end

function exchange!(sight::Sight, one::Int, other::Int)
    exchange!(sight.nodes, one, other)
    exchange!(sight.owner, one, other)
    for column in (sight.x, sight.y, sight.range, sight.gap, sight.spare)
        exchange!(column, one, other)
    end
    return nothing
end

"The entry from `from` on with the least `key`, and the first of equals."
@inline function least(key, sight::Sight, from::Int)
    best, lowest = from, Inf32
    for entry in from:length(sight.nodes)
        value = key(entry)
        value < lowest && ((best, lowest) = (entry, value))
    end
    return best
end

function show_nearest!(sight::Sight, walk::ViewWalk)
    range, nodes = sight.range, sight.nodes
    sight.shown = min(DEPOT + sight.near, length(nodes))
    for entry in shown_customers(sight)
        exchange!(sight, entry, least(other -> @inbounds(range[other]), sight, entry))
    end
    # A view must offer a way on, even if none of the nearest fits into the vehicle.
    if !any(entry -> may_drive(walk, nodes[entry]), shown_customers(sight))
        open_range(entry) = may_drive(walk, nodes[entry]) ? range[entry] : Inf32
        exchange!(sight, sight.shown, least(open_range, sight, sight.shown))
    end
    return nothing
end

function local_unit(sight::Sight)
    last = min(DEPOT + UNIT_NEIGHBOURS, sight.shown)
    entries = (last < DEPOT + UNIT_NEIGHBOURS ? DEPOT : FIRST_CUSTOMER):last
    return max(sum(entry -> sight.range[entry], entries) / length(entries), 1.0f-6)
end

function centroid(sight::Sight)
    x = y = 0.0f0
    @inbounds @simd for entry in customers(sight)
        x += sight.x[entry]
        y += sight.y[entry]
    end
    count = max(length(customers(sight)), 1)
    return x / count, y / count
end

"Put the depot ahead and the customers' centroid on the left, or from the depot, that ahead."
function turn!(sight::Sight, unit::Float32)
    middle, home = centroid(sight), (sight.x[DEPOT], sight.y[DEPOT])
    nearest = min(FIRST_CUSTOMER, sight.shown)
    ahead, left = sight.range[DEPOT] > 0 ?
        (home, middle) :
        (middle, (sight.x[nearest], sight.y[nearest]))
    span = norm2(ahead...)
    cosine, sine = span > 1.0f-12 ? ahead ./ span : (1.0f0, 0.0f0)
    side = cosine * left[2] < sine * left[1] ? -1.0f0 : 1.0f0
    @inbounds for entry in eachindex(sight.nodes)
        x, y = sight.x[entry] / unit, sight.y[entry] / unit
        sight.x[entry], sight.y[entry] = cosine * x + sine * y, side * (cosine * y - sine * x)
        sight.range[entry] /= unit
    end
    sight.radius = max(maximum(sight.range), 1.0f0)
    return nothing
end

"Show the customer who is worst stood for, again and again. Stragglers thus get seen."
function show_spread!(sight::Sight)
    gap = sight.gap
    for entry in eachindex(sight.nodes)
        sight.owner[entry], gap[entry] = entry, Inf32
        sight.spare[entry] = 1 / (HORIZON + sight.range[entry])
    end
    foreach(entry -> claim!(sight, entry), shown_customers(sight))
    while sight.shown < min(capacity(sight), length(sight.nodes))
        entry = sight.shown += 1
        exchange!(sight, entry, least(other -> -@inbounds(gap[other]), sight, entry))
        sight.owner[entry] = entry
        claim!(sight, entry)
    end
    return nothing
end

"Let `entry` stand for the hidden customers who are nearest to it, in perspective."
function claim!(sight::Sight, entry::Int)
    x, y, shrink, gap, owner = sight.x, sight.y, sight.spare, sight.gap, sight.owner
    own_x, own_y = x[entry] * shrink[entry], y[entry] * shrink[entry]
    @inbounds @simd for other in (sight.shown + 1):length(x)
        squared = (x[other] * shrink[other] - own_x)^2 + (y[other] * shrink[other] - own_y)^2
        closer = squared < gap[other]
        owner[other] = ifelse(closer, entry % Int32, owner[other])
        gap[other] = ifelse(closer, squared, gap[other])
    end
    return nothing
end
