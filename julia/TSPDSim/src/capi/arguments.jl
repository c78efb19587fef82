# Typed access to decoded values. The assertions make all that follows them type-stable.

integer(fields::Fields, key::String) = fields[key]::Int64
flag(fields::Fields, key::String) = fields[key]::Bool
text(fields::Fields, key::String) = fields[key]::String

function number(fields::Fields, key::String)
    value = fields[key]
    return value isa Int64 ? Float64(value) : value::Float64
end

"What `choices` gives for the name in a field."
choice(fields::Fields, key::String, choices::Dict{String}) = choices[text(fields, key)]

"Python's node numbers as Julia's, and back."
from_python(nodes::Vector{Int64}) = shifted(nodes, 1)
to_python(nodes::Vector{Int64}) = shifted(nodes, -1)

function shifted(nodes::Vector{Int64}, shift::Int)
    result = copy(nodes)
    for index in eachindex(result)
        result[index] += shift
    end
    return result
end

const METRICS = Dict(
    "euclidean" => Basics.EUCLIDEAN,
    "manhattan" => Basics.MANHATTAN,
    "great-circle" => Basics.GREAT_CIRCLE,
    "geo-manhattan" => Basics.GEO_MANHATTAN,
    "att" => Basics.TSPLIB_ATT,
    "geo" => Basics.TSPLIB_GEO,
    "matrix" => Basics.MATRIX,
)
const ROUNDINGS = Dict("none" => Basics.UNROUNDED, "nearest" => Basics.NEAREST, "up" => Basics.UP)

"The times that `Travel.payload` describes. They are not tabulated yet."
function travel_from(fields::Fields, key::String)
    travel = fields[key]::Fields
    metric = choice(travel, "metric", METRICS)
    metric == Basics.MATRIX && return Basics.from_table(travel["times"]::Matrix{Float64})
    return Travel(
        Basics.no_matrix(),
        travel["points"]::Matrix{Float64},
        metric,
        choice(travel, "rounding", ROUNDINGS),
        number(travel, "scale"),
        number(travel, "speed"),
    )
end
