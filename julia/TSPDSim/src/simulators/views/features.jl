# docs/methods/local.md lists the features. A trained policy depends on their order and scale.
const SHARED_NODE_FEATURES, NODE_FEATURES = 39, 48
const SHARED_STATE_FEATURES, STATE_FEATURES = 9, 28
const SHARED_PAIR_FEATURES, PAIR_FEATURES = 4, 7
const MASS, NEIGHBOURS, CROWDING, BRANCHES = 14, 18, 28, 34 # features before each group

"One observation. In `pairs` and `allowed`, a row is a drone's customer and a column a stop."
struct Frame
    nodes::Matrix{Float32}
    state::Vector{Float32}
    pairs::Array{Float32, 3}
    allowed::Matrix{Bool} # the row `HERE` is for moves on which no drone lands
    neighbours::Vector{NTuple{3, Int}}
    tree::SpanningTree
end

function Frame(size::Int)
    nodes, state = zeros(Float32, NODE_FEATURES, size), zeros(Float32, STATE_FEATURES)
    pairs, allowed = zeros(Float32, size, size, PAIR_FEATURES), zeros(Bool, size, size)
    return Frame(nodes, state, pairs, allowed, fill((0, 0, 0), size), SpanningTree())
end

"Close to the identity up to 1, and never beyond ±3."
@inline squash(x::Float32) = 3x / (3 + abs(x))
@inline squash(x::Real) = squash(Float32(clamp(x, -1.0e6, 1.0e6)))

"An offset, squashed in length alone, and that length."
@inline function squash(x::Float32, y::Float32)
    span = norm2(x, y)
    shrink = 3 / (3 + span)
    return x * shrink, y * shrink, span * shrink
end

"Write `values` after the first `before` features of `entry`."
@inline function put!(features::Array{Float32}, before::Int, entry::Int, values::Tuple)
    start, numbers = (entry - 1) * size(features, 1) + before, map(Float32, values)
    for index in eachindex(numbers)
        features[start + index] = numbers[index]
    end
    return nothing
end

function observe!(frame::Frame, sight::Sight, walk::ViewWalk)
    foreach(part -> fill!(part, 0), (frame.nodes, frame.state, frame.pairs, frame.allowed))
    if finished(walk)
        # it offers one move, so that a softmax stays defined
        frame.nodes[1, HERE] = frame.allowed[HERE, HERE] = true
        return nothing
    end
    look!(sight, walk)
    for entry in 1:sight.shown
        describe_place!(frame, sight, entry)
        describe_neighbours!(frame, sight, entry)
        describe_crowding!(frame, sight, entry, CROWDING, 1.0f0)
        describe_crowding!(frame, sight, entry, CROWDING + 3, 3.0f0)
    end
    span!(frame.tree, sight, sight.shown)
    describe_groups!(frame.nodes, sight, frame.tree)
    describe_pairs!(frame, sight)
    describe_remainder!(frame, sight)
    return describe!(frame, walk, sight)
end

function describe_place!(frame::Frame, sight::Sight, entry::Int)
    x, y, range = sight.x[entry], sight.y[entry], sight.range[entry]
    home, span = apart(sight, entry, DEPOT), max(range, 1.0f-6)
    put!(frame.nodes, 0, entry, (true, entry == HERE, entry == DEPOT, entry > DEPOT + sight.near))
    put!(frame.nodes, 4, entry, (squash(x, y)..., x / span, y / span, 2 / (1 + 4range^2)))
    put!(frame.nodes, 10, entry, (2x / sight.radius, 2y / sight.radius))
    return put!(frame.nodes, 12, entry, (squash(home - sight.range[DEPOT]), squash(home) - 1))
end

"The three nearest of the unserved customers and the depot. The depot also fills any gap."
function nearest_three(sight::Sight, entry::Int)
    x, y, nearest, gaps = sight.x, sight.y, (DEPOT, DEPOT, DEPOT), (Inf32, Inf32, Inf32)
    @inbounds for other in DEPOT:length(x)
        gap = (x[other] - x[entry])^2 + (y[other] - y[entry])^2
        gap < gaps[3] && other != entry || continue
        if gap < gaps[1]
            nearest, gaps = (other, nearest[1], nearest[2]), (gap, gaps[1], gaps[2])
        elseif gap < gaps[2]
            nearest, gaps = (nearest[1], other, nearest[2]), (gaps[1], gap, gaps[2])
        else
            nearest, gaps = (nearest[1], nearest[2], other), (gaps[1], gaps[2], gap)
        end
    end
    return nearest
end

function describe_neighbours!(frame::Frame, sight::Sight, entry::Int)
    first, second, _ = nearest = frame.neighbours[entry] = nearest_three(sight, entry)
    for (rank, other) in enumerate(nearest)
        x, y = sight.x[other] - sight.x[entry], sight.y[other] - sight.y[entry]
        put!(frame.nodes, NEIGHBOURS + 3 * (rank - 1), entry, squash(1.5f0x, 1.5f0y))
    end
    through = apart(sight, first, entry) + apart(sight, entry, second)
    return put!(
        frame.nodes,
        NEIGHBOURS + 9,
        entry,
        (squash(2 * (through - apart(sight, first, second))),),
    )
end

"How many customers lie within about `reach` of `entry`, and on which side."
function describe_crowding!(frame::Frame, sight::Sight, entry::Int, before::Int, reach::Float32)
    xs, ys, per_reach = sight.x, sight.y, 1 / reach
    own_x, own_y = xs[entry], ys[entry]
    total = pull_x = pull_y = 0.0f0
    @inbounds @simd for other in customers(sight)
        x, y = (xs[other] - own_x) * per_reach, (ys[other] - own_y) * per_reach
        weight = 1 / (1 + x * x + y * y)^3
        total += weight
        pull_x += weight * x
        pull_y += weight * y
    end
    pull = 4 / (total + 0.1f0)
    return put!(
        frame.nodes,
        before,
        entry,
        (squash(total * per_reach) - 1, pull * pull_x, pull * pull_y),
    )
end

"Whom each entry stands for, and what hangs from it in the tree. Sums are gathered in place."
function describe_groups!(nodes::Matrix{Float32}, sight::Sight, tree::SpanningTree)
    for other in customers(sight)
        entry = Int(sight.owner[other])
        x, y = sight.x[other] - sight.x[entry], sight.y[other] - sight.y[entry]
        for (index, value) in enumerate((1.0f0, x, y, norm2(x, y)))
            nodes[MASS + index, entry] += value
        end
    end
    sum_branches!(nodes, tree)
    for entry in 1:sight.shown
        count = max(nodes[MASS + 1, entry], 1.0f0)
        scale = 4 / (count * (2 + sight.range[entry]))
        x, y, spread = ntuple(index -> squash(scale * nodes[MASS + 1 + index, entry]), Val(3))
        put!(nodes, MASS, entry, (squash(log(count)), x, y, spread))
        weight, extent = nodes[BRANCHES + 2, entry], nodes[BRANCHES + 3, entry]
        put!(nodes, BRANCHES + 1, entry, (squash(weight / 3) - 1, squash(extent / 2) - 1))
    end
    return nothing
end

function sum_branches!(nodes::Matrix{Float32}, tree::SpanningTree)
    nodes[BRANCHES + 4, HERE] = 1 # marks the path from here to the depot
    for rank in length(tree.order):-1:2
        entry = tree.order[rank]
        parent = tree.parent[entry]
        nodes[BRANCHES + 1, parent] += 1
        nodes[BRANCHES + 2, entry] += nodes[MASS + 1, entry]
        nodes[BRANCHES + 3, entry] += tree.edge[entry]
        nodes[BRANCHES + 5, entry] = squash(tree.edge[entry])
        for index in (BRANCHES + 2):(BRANCHES + 4)
            nodes[index, parent] += nodes[index, entry]
        end
    end
    return nothing
end

function describe_pairs!(frame::Frame, sight::Sight)
    pairs, range = frame.pairs, sight.range
    bottlenecks!(view(pairs, :, :, 3), frame.tree)
    @inbounds for stop in 1:sight.shown
        @simd for other in 1:sight.shown
            gap = apart(sight, stop, other)
            pairs[other, stop, 1] = squash(gap)
            pairs[other, stop, 2] = 2 / (1 + 4 * gap * gap)
            # What the tree would grow by if it had to hold this edge: Helsgaun's α-nearness.
            pairs[other, stop, 3] = 2 / (1 + 6 * abs(gap - pairs[other, stop, 3]))
            pairs[other, stop, 4] = squash(2 * (range[stop] + gap - range[other]))
        end
    end
    return nothing
end

function describe_remainder!(frame::Frame, sight::Sight)
    left, home, radius = length(customers(sight)), sight.range[DEPOT], sight.radius
    put!(frame.state, 0, 1, (squash(left / 10) - 1, 2 / max(left, 1), log(clamp(left, 1, 100)) - 3))
    put!(frame.state, 3, 1, (home == 0, squash(home) - 1, 2home / radius, squash(radius / 2) - 1))
    return put!(frame.state, 7, 1, 3 .* centroid(sight) ./ radius)
end
