"Customers by falling demand, to be packed into the room that vehicles have left."
struct Cargo
    demands::Vector{Float64}
    heaviest_first::Vector{Int}
end

function Cargo(demands::Vector{Float64})
    return Cargo(demands, sort!(collect(2:length(demands)); by = node -> (-demands[node], node)))
end

"""
Put every `pending` customer into a vehicle, writing the choice to `owner`, and say whether that worked.
The search is exact unless it runs out of its `budget` of backtracks. `room` is left as it was.
"""
function pack!(
    owner::Vector{Int},
    room::Vector{Float64},
    cargo::Cargo,
    pending::Vector{Bool},
    budget::Int,
)
    weight, lightest = 0.0, 0.0
    for node in cargo.heaviest_first
        pending[node] || continue
        weight += cargo.demands[node]
        lightest = cargo.demands[node]
    end
    return first(pack_from!(owner, room, cargo, pending, 1, weight, lightest, budget))
end

function pack_from!(
    owner,
    room,
    cargo::Cargo,
    pending,
    rank::Int,
    weight::Float64,
    lightest::Float64,
    budget::Int,
)
    order = cargo.heaviest_first
    while rank <= length(order) && !pending[order[rank]]
        rank += 1
    end
    rank > length(order) && return true, budget
    usable(room, lightest) * (1 + 1.0e-12) + 1.0e-12 < weight && return false, budget
    node = order[rank]
    demand = cargo.demands[node]
    # Vehicles are tried from the tightest up; those with equal room are interchangeable.
    vehicle = tightest(room, prevfloat(demand))
    while vehicle != 0 && budget > 0
        before = room[vehicle]
        owner[node], room[vehicle] = vehicle, before - demand
        packed, budget = pack_from!(
            owner,
            room,
            cargo,
            pending,
            rank + 1,
            weight - demand,
            lightest,
            budget,
        )
        room[vehicle] = before
        packed && return true, budget
        budget -= 1
        vehicle = tightest(room, before)
    end
    return false, budget
end

"""
A quick proof that the `pending` customers still fit after any one of them is placed anywhere: a
demand finds no vehicle only once each is filled to within that demand.
"""
function is_roomy(room::Vector{Float64}, cargo::Cargo, pending::Vector{Bool})
    placed = NaN
    for node in cargo.heaviest_first
        pending[node] || continue
        demand, spare = cargo.demands[node], 0.0
        isnan(placed) && (placed = demand)
        for free in room
            spare += ifelse(free > demand, free - demand, 0.0)
        end
        placed * (1 + 1.0e-9) < spare || return false
        placed += demand
    end
    return true
end

function usable(room::Vector{Float64}, lightest::Float64)
    total = 0.0
    for free in room
        free >= lightest && (total += free)
    end
    return total
end

"The vehicle with the least room above `bound`, or 0."
function tightest(room::Vector{Float64}, bound::Float64)
    best = 0
    for vehicle in eachindex(room)
        room[vehicle] > bound && (best == 0 || room[vehicle] < room[best]) && (best = vehicle)
    end
    return best
end
