function capacity_episode(instance::Fields, ::Bool)
    times, demands = tabulated(travel_from(instance, "truck")), instance["demand"]::Vector{Float64}
    return VRP.CapacityEpisode(
        times,
        demands,
        number(instance, "capacity");
        split = flag(instance, "split"),
    )
end

function svrp_shift(instance::Fields)
    demands, opens, closes = (
        instance[key]::Vector{Float64}
        for key in ("demand", "opens", "closes")
    )
    points = instance["points"]::Matrix{Float64}
    return VRP.Shift(VRP.Day(
        points,
        demands,
        opens,
        closes,
        number(instance, "capacity"),
        number(instance, "speed"),
    ))
end

"The times of the turns, their targets with -1 for staying, and the nodes reached."
function svrp_log(shift::VRP.Shift)
    times, targets = Float64[turn[1] for turn in shift.turns], Int[turn[2] for turn in shift.turns]
    return times, to_python(targets), to_python(shift.walk)
end

const DISPATCH_RULES = Dict(
    "random" => VRP.RANDOM,
    "largest-demand" => VRP.LARGEST_DEMAND,
    "max-reachable" => VRP.MAX_REACHABLE,
    "solve" => VRP.BEST_RATE,
)

function svrp_rule(instance::Fields, options::Fields, job::Job)
    rule = choice(options, "rule", DISPATCH_RULES)
    return svrp_log(VRP.work!(svrp_shift(instance), rule, job.rng))
end

function svrp_open(
    instances::Fields,
    units::Vector{Float64},
    loads::Vector{Float64},
    features::Array{Float32, 3},
    mask::Matrix{Bool},
    progress::Matrix{Float64},
)
    shifts = [svrp_shift(unstacked(instances, index)) for index in eachindex(units)]
    batch = VRP.Shifts(shifts, units, loads, features, mask, progress)
    return batch, VRP.observe!(batch)
end

svrp_step(batch::VRP.Shifts, slots::Vector{Int64}) = VRP.step!(batch, from_python(slots))
svrp_episode_log(batch::VRP.Shifts, row::Int) = svrp_log(batch.shifts[row + 1])
