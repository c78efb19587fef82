"An instance's travel times, with the units that make features independent of its scale and size."
struct Terrain
    times::Travel
    # Symmetric and in spacings, for features only.
    gaps::Matrix{Float32}
    per_extent::Float64
    per_spacing::Float64
end

function Terrain(times::Travel)
    n = node_count(times)
    total = 0.0
    for from in 1:n, to in 1:n
        total += times(from, to)
    end
    # Twice the mean time: about the side of a square that holds the nodes.
    extent = max(2 * total / (n * max(n - 1, 1)), 1.0e-100)
    per_spacing = sqrt(n) / (0.7 * extent)
    gaps = Matrix{Float32}(undef, n, n)
    @inbounds for i in 1:n, j in 1:i
        gaps[i, j] = gaps[j, i] = (times(i, j) + times(j, i)) * per_spacing / 2
    end
    return Terrain(times, gaps, 1 / extent, per_spacing)
end

"The unserved customers, and how each node lies among them. Serving one updates it in linear time."
mutable struct Survey
    terrain::Terrain
    pending::Vector{Bool}
    left::Int
    # The two nearest unserved customers; the depot stands in where there is none.
    nearest::Vector{Tuple{Int, Int}}
    crowding::Vector{Float32}
    remoteness::Vector{Float32}
end

function Survey(terrain::Terrain)
    n = node_count(terrain.times)
    pending = [node > 1 for node in 1:n]
    survey = Survey(terrain, pending, n - 1, fill((1, 1), n), zeros(Float32, n), zeros(Float32, n))
    for node in 1:n
        survey.nearest[node] = two_nearest(survey, node)
        node > 1 && weigh!(survey, node, 1.0f0)
    end
    return survey
end

function two_nearest(survey::Survey, node::Int)
    best, second, best_gap, second_gap = 1, 1, Inf32, Inf32
    @inbounds for other in eachindex(survey.pending)
        gap = ifelse(
            survey.pending[other] & (other != node),
            survey.terrain.gaps[other, node],
            Inf32,
        )
        gap < second_gap || continue
        if gap < best_gap
            best, second, best_gap, second_gap = other, best, gap, best_gap
        else
            second, second_gap = other, gap
        end
    end
    return best, second
end

function weigh!(survey::Survey, customer::Int, sign::Float32)
    gaps, crowding, remoteness = survey.terrain.gaps, survey.crowding, survey.remoteness
    @inbounds @simd for node in eachindex(crowding)
        gap = gaps[node, customer]
        crowding[node] += sign / (1 + gap * gap * gap * 0.25f0)
        remoteness[node] += sign * gap
    end
    return nothing
end

"Strike `customer` off, if it is still unserved."
function serve!(survey::Survey, customer::Int)
    survey.pending[customer] || return nothing
    survey.pending[customer] = false
    survey.left -= 1
    weigh!(survey, customer, -1.0f0)
    @inbounds for node in eachindex(survey.nearest)
        best, second = survey.nearest[node]
        if survey.pending[node] & ((best == customer) | (second == customer))
            survey.nearest[node] = two_nearest(survey, node)
        end
    end
    return nothing
end

"Close to the identity for a spacing or two, and never beyond ±3."
squash(x::Float32) = 3x / (3 + abs(x))

"A time as a feature."
spacings(survey::Survey, time::Float64) = squash(Float32(clamp(
    time * survey.terrain.per_spacing,
    -1.0e6,
    1.0e6,
)))
extents(survey::Survey, time::Float64) = Float32(time * survey.terrain.per_extent)

const SURVEY_NODE_FEATURES = 10
const SURVEY_STATE_FEATURES = 6

"""
Write the features that all problems share, as seen from node `here`. Served nodes that cannot be
chosen stay zero. docs/simulators.md lists the features.
"""
function describe!(nodes::AbstractMatrix, state::AbstractVector, survey::Survey, here::Int, allowed)
    gaps, n = survey.terrain.gaps, length(survey.pending)
    closest, second = two_nearest(survey, here)
    per_customer = 1.0f0 / max(survey.left, 1)
    @inbounds for node in 1:n
        survey.pending[node] | allowed[node] || continue
        gap = gaps[node, here]
        near, next = survey.pending[node] ? survey.nearest[node] : (closest, second)
        nodes[1, node] = survey.pending[node] | (node == 1)
        nodes[2, node] = squash(gap)
        nodes[3, node] = extents(survey, survey.terrain.times(here, node))
        nodes[4, node] = squash(gaps[near, node])
        nodes[5, node] = squash(gaps[next, node])
        nodes[6, node] = squash(survey.crowding[node] * 0.5f0)
        nodes[7, node] = squash(
            2 * (survey.remoteness[node] - survey.remoteness[here]) * per_customer,
        )
        nodes[8, node] = squash(gaps[node, 1] - gaps[here, 1])
        nodes[9, node] = squash(gap + gaps[node, closest] - gaps[here, closest])
        nodes[10, node] = squash(gap + gaps[near, node] - gaps[near, here])
    end
    state[1] = survey.left / n
    state[2] = 2 * per_customer
    state[3] = squash(survey.left * 0.1f0)
    state[4] = extents(survey, survey.terrain.times(here, 1))
    state[5] = squash(gaps[closest, here])
    state[6] = squash(survey.crowding[here] * 0.5f0)
    return nothing
end
