const CHOICE_FEATURES = 16

"""
Shifts that step together. For each, `features` has a column for each of its choices, `mask` marks
the columns in use, and `progress` holds its clock and the demand served, in units and loads.
"""
struct Shifts
    shifts::Vector{Shift}
    # The time that features are measured in: how long a customer typically waits.
    units::Vector{Float64}
    # The amount that they are measured in. A larger load looks the same as a full one of this size.
    loads::Vector{Float64}
    features::Array{Float32, 3}
    mask::Matrix{Bool}
    progress::Matrix{Float64}
end

"Refresh the arrays, and say whether every shift is over."
function observe!(batch::Shifts)
    fill!(batch.features, 0)
    fill!(batch.mask, false)
    for (row, shift) in enumerate(batch.shifts)
        batch.progress[1, row] = shift.clock / batch.units[row]
        batch.progress[2, row] = shift.served / shift.day.capacity
        # A shift that is over keeps one choice, so that an agent's softmax stays defined.
        batch.mask[1, row] = true
        finished(shift) && continue
        for (slot, node) in enumerate(shift.choices)
            batch.mask[slot, row] = true
            describe!(
                view(batch.features, :, slot, row),
                shift,
                node,
                batch.units[row],
                batch.loads[row],
            )
        end
    end
    return all(finished, batch.shifts)
end

"Take the choice at `slots[row]` in each shift, or change nothing if one does not exist."
function step!(batch::Shifts, slots::Vector{Int})
    for (row, shift) in enumerate(batch.shifts)
        finished(shift) ||
            1 <= slots[row] <= length(shift.choices) ||
            throw(InputError("episode $(row - 1) has no choice $(slots[row] - 1)"))
    end
    for (row, shift) in enumerate(batch.shifts)
        finished(shift) || head_for!(shift, shift.choices[slots[row]])
    end
    return observe!(batch)
end

"The first five are what Nazari et al. show their network. docs/methods/nazari.md lists them all."
function describe!(column, shift::Shift, node::Int, unit::Float64, full::Float64)
    day, per_load, per_length = shift.day, 1 / full, 1 / (unit * shift.day.speed)
    x, y = node == STAY ? (shift.x, shift.y) : (day.points[1, node], day.points[2, node])
    drive, amount = node == STAY ? 0.0 : time_to(shift, node), gain(shift, node)
    after = node == 1 ?
        day.capacity :
        shift.load - (node == STAY ? 0.0 : min(shift.wanted[node], shift.load))
    next_amount, next_drive = follow_up(shift, node, x, y, shift.clock + drive, after)
    column[1] = (x - day.points[1, 1]) * per_length
    column[2] = (y - day.points[2, 1]) * per_length
    column[4] = min(after * per_load, 1)
    if node > 1
        column[3] = 4 * shift.wanted[node] * per_load
        column[5] = (shift.clock - day.opens[node]) / unit
        column[6] = clamp(2 * (deadline(day, node) - shift.clock - drive) / unit, -1, 2)
    end
    column[7] = 2 * drive / unit
    column[8] = 2 * time_from(day, x, y, 1) / unit
    column[9] = 4 * amount * per_load
    column[10] = amount * per_load / (0.1 + drive / unit)
    column[11] = 4 * next_amount * per_load
    column[12] = (amount + next_amount) * per_load / (0.1 + (drive + next_drive) / unit)
    column[13] = node == 1
    column[14] = node == STAY
    column[15] = min(shift.load * per_load, 1)
    column[16] = min((horizon(day) - shift.clock) / (3 * unit), 1)
    return nothing
end

"The most that one more of the waiting customers could get after `node`, and the drive to it."
function follow_up(shift::Shift, node::Int, x::Float64, y::Float64, clock::Float64, load::Float64)
    best, best_drive = 0.0, 0.0
    for other in shift.waiting
        drive, amount = time_from(shift.day, x, y, other), min(shift.wanted[other], load)
        if other != node && amount > best && clock + drive <= deadline(shift.day, other)
            best, best_drive = amount, drive
        end
    end
    return best, best_drive
end
