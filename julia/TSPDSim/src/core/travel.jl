@enum Metric EUCLIDEAN MANHATTAN GREAT_CIRCLE GEO_MANHATTAN TSPLIB_ATT TSPLIB_GEO MATRIX
@enum Rounding UNROUNDED NEAREST UP

const EARTH_RADIUS = 6371.0088 # the mean, in kilometres
const TABLE_LIMIT = 1500       # beyond this many nodes a table misses the cache too often to pay

"""
    Travel(points; metric=EUCLIDEAN, speed=1, scale=1, rounding=UNROUNDED)
    Travel(; times)

One vehicle's travel times, called as `travel(from, to)`. `points` has a column per node:
x and y, or longitude and latitude in degrees. A time is `rounding(scale * distance) / speed`.
`times[from, to]` gives them directly.

One concrete type serves every metric, so that each solver is compiled once.

```jldoctest
julia> travel = Travel([0 3; 0 4]; speed = 2)
Travel(2 nodes, EUCLIDEAN, speed 2.0)

julia> travel(1, 2)
2.5
```
"""
struct Travel
    table::Matrix{Float64}  # [to, from], or empty when times are computed on demand
    points::Matrix{Float64} # empty under MATRIX
    metric::Metric
    rounding::Rounding
    scale::Float64
    speed::Float64
end

no_matrix() = Matrix{Float64}(undef, 0, 0)

function Travel(
    points::AbstractMatrix;
    metric::Metric = EUCLIDEAN,
    speed::Real = 1.0,
    scale::Real = 1.0,
    rounding::Rounding = UNROUNDED,
)
    @require(size(points, 1) == 2 && !isempty(points), "points need two rows and a column per node")
    @require(all(isfinite, points), "every coordinate must be a finite number")
    @require(0 < speed < Inf && 0 < scale < Inf, "a speed and a scale must be positive and finite")
    @require(metric != MATRIX, "give a matrix as Travel(times = matrix)")
    return Travel(no_matrix(), points, metric, rounding, scale, speed)
end

function Travel(; times::AbstractMatrix)
    @require(size(times, 1) == size(times, 2) > 0, "times need a row and a column for each node")
    @require(all(time -> time >= 0, times), "a travel time cannot be negative or NaN")
    return from_table(Matrix{Float64}(permutedims(times)))
end

function Base.show(io::IO, travel::Travel)
    speed = travel.metric == MATRIX ? "" : ", speed $(brief(travel.speed))"
    return print(io, "Travel($(counted(node_count(travel), "node")), $(travel.metric)$speed)")
end

from_table(table::Matrix{Float64}) = Travel(table, no_matrix(), MATRIX, UNROUNDED, 1.0, 1.0)

node_count(travel::Travel) = max(size(travel.table, 2), size(travel.points, 2))

@inline function (travel::Travel)(from::Integer, to::Integer)
    @boundscheck return checked_time(travel, Int(from), Int(to))
    isempty(travel.table) && return computed_time(travel, Int(from), Int(to))
    return @inbounds travel.table[to, from]
end

@inline function checked_time(travel::Travel, from::Int, to::Int)
    # One comparison finds both an empty table and a node outside it.
    is_listed = max((from - 1) % UInt, (to - 1) % UInt) < size(travel.table, 1) % UInt
    return is_listed ? @inbounds(travel.table[to, from]) : computed_time(travel, from, to)
end

@noinline function computed_time(travel::Travel, from::Int, to::Int)
    points = travel.points
    max((from - 1) % UInt, (to - 1) % UInt) < size(points, 2) % UInt || refuse_leg(travel, from, to)
    from == to && return 0.0
    @inbounds x1, y1, x2, y2 = points[1, from], points[2, from], points[1, to], points[2, to]
    span = travel.scale * distance(travel.metric, x1, y1, x2, y2)
    travel.rounding == NEAREST && return floor(span + 0.5) / travel.speed
    travel.rounding == UP && return ceil(span) / travel.speed
    return span / travel.speed
end

@noinline function refuse_leg(travel::Travel, from::Int, to::Int)
    throw(InputError("there is no leg from $from to $to among nodes 1 to $(node_count(travel))"))
end

@inline function distance(metric::Metric, x1::Float64, y1::Float64, x2::Float64, y2::Float64)
    dx, dy = x1 - x2, y1 - y2
    metric == EUCLIDEAN && return sqrt(dx * dx + dy * dy)
    metric == MANHATTAN && return abs(dx) + abs(dy)
    metric == TSPLIB_ATT && return ceil(sqrt((dx * dx + dy * dy) / 10))
    return spherical_distance(metric, x1, y1, x2, y2)
end

function spherical_distance(metric::Metric, x1::Float64, y1::Float64, x2::Float64, y2::Float64)
    metric == TSPLIB_GEO && return tsplib_geo(x1, y1, x2, y2)
    north, east = deg2rad(abs(y1 - y2)), deg2rad(abs(x1 - x2))
    if metric == GEO_MANHATTAN
        return EARTH_RADIUS * (north + abs(min(east, 2pi - east)) * cos(deg2rad((y1 + y2) / 2)))
    end
    haversine = sin(north / 2)^2 + cos(deg2rad(y1)) * cos(deg2rad(y2)) * sin(east / 2)^2
    return 2 * EARTH_RADIUS * asin(sqrt(min(haversine, 1.0)))
end

"TSPLIB's GEO: coordinates are degrees.minutes, and its own π and radius are part of the rule."
function tsplib_geo(x1::Float64, y1::Float64, x2::Float64, y2::Float64)
    radians(value) = 3.141592 * (trunc(value) + 5 * (value - trunc(value)) / 3) / 180
    east = cos(radians(x1) - radians(x2))
    north, both = cos(radians(y1) - radians(y2)), cos(radians(y1) + radians(y2))
    cosine = ((1 + east) * north - (1 - east) * both) / 2
    return floor(6378.388 * acos(clamp(cosine, -1.0, 1.0)) + 1)
end

"The time to visit `nodes` in order."
Base.@propagate_inbounds function path_time(travel::Travel, nodes::AbstractVector{<:Integer})
    total = 0.0
    for index in 2:length(nodes)
        total += travel(nodes[index - 1], nodes[index])
    end
    return total
end

function table_among(travel::Travel, nodes::Vector{Int})
    table = Matrix{Float64}(undef, length(nodes), length(nodes))
    @inbounds for from in eachindex(nodes), to in eachindex(nodes)
        table[to, from] = travel(nodes[from], nodes[to])
    end
    return table
end

"The times among `nodes` alone, renumbered in their order. A node may be listed twice."
restricted(travel::Travel, nodes::Vector{Int}) = from_table(table_among(travel, nodes))

"Like `restricted`, but with no table where there are coordinates, so that any size fits."
function among(travel::Travel, nodes::Vector{Int})
    isempty(travel.points) && return restricted(travel, nodes)
    points = Matrix{Float64}(undef, 2, length(nodes))
    for index in eachindex(nodes), axis in 1:2
        # slicing would take much longer to compile
        points[axis, index] = travel.points[axis, nodes[index]]
    end
    return Travel(no_matrix(), points, travel.metric, travel.rounding, travel.scale, travel.speed)
end

"The same times, read from a table if the instance is small enough for that to be faster."
function tabulated(travel::Travel)
    (isempty(travel.table) && node_count(travel) <= TABLE_LIMIT) || return travel
    table = Table(travel).times
    return Travel(table, travel.points, travel.metric, travel.rounding, travel.scale, travel.speed)
end

"The times of a `Travel`, for the hottest loops, which even a call that is never made slows down."
struct Table
    times::Matrix{Float64} # [to, from]
end

function Table(travel::Travel)
    isempty(travel.table) || return Table(travel.table)
    return Table(table_among(travel, collect(1:node_count(travel))))
end

@inline (table::Table)(from::Integer, to::Integer) = @inbounds table.times[to, from]

function is_symmetric(travel::Travel)
    travel.metric == MATRIX || return true
    for from in 1:node_count(travel), to in 1:(from - 1)
        travel(from, to) == travel(to, from) || return false
    end
    return true
end
