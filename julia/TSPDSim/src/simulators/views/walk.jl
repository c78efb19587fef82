"""
A solution under construction. A move drives to a stop, where a drone may land.

A subtype has the field `chart::Chart`, and methods for
- `position(walk)`, `depot(walk)` and `pending(walk)`, which marks the unserved customers;
- `may_drive(walk, customer)`: whether the next stop may be that unserved customer;
- `move!(walk, stop, customer)`, where `customer` is the drone's, or 0;
- `describe!(frame, walk, sight)`: add the problem's own features and the moves allowed;
- `finished(walk)`, `cost(walk)` and `branch(walk)`, a copy that shares only the instance.
"""
abstract type ViewWalk end

"A stop, and the customer whom the drone serves before it lands there, or 0."
const Move = Tuple{Int, Int}

"Where the nodes lie, within 1 of the first, and the distance on this chart of a unit of time."
struct Chart
    points::Matrix{Float32}
    per_time::Float64
end

function Chart(points::AbstractMatrix, travel::Travel)
    offsets = points .- points[:, 1]
    offsets ./= max(maximum(abs, offsets), floatmin())
    distance = time = 0.0
    for node in 2:size(points, 2)
        distance += hypot(offsets[1, node], offsets[2, node])
        time += travel(1, node)
    end
    return Chart(offsets, distance > 0 && time > 1.0e-200 ? distance / time : 1.0)
end
