"One way to have served a set of customers and be at a place, with the step that led there."
struct SetLabel
    time::Float64
    ready::Float64 # when the drone can be launched; later than `time` while it recharges
    parent::Int32
    stops::Int32 # the set that the truck passed on the way
    place::Int16
    customer::Int16 # the drone's, or 0
end

"""
For each place and set, a linked list of the labels that no other beats in both times. Without
a recharge time, each list has one label.
"""
struct Labels
    pool::Vector{SetLabel}
    next::Vector{Int32}
    first::Matrix{Int32}    # [place, set + 1], and 0 ends a list
    cutoff::Matrix{Float64} # arriving from this time on is of no use
end

function Labels(problem::DroneProblem)
    shape = (home(problem), everyone(problem) + 1)
    return Labels(SetLabel[], Int32[], fill(Int32(0), shape), fill(Inf, shape))
end

@inline beats(a::SetLabel, b::SetLabel) = a.time <= b.time && a.ready <= b.ready

"Keep `label` for the set `served` unless another beats it, and say whether it was kept."
@inline function offer!(labels::Labels, served::Int, label::SetLabel)
    @inbounds useful = label.time < labels.cutoff[label.place, served + 1]
    return useful && keep!(labels, served, label)
end

function keep!(labels::Labels, served::Int, label::SetLabel)
    pool, next, place = labels.pool, labels.next, Int(label.place)
    index, previous, replaced = labels.first[place, served + 1], Int32(0), false
    while index != 0
        !replaced && beats(pool[index], label) && return false
        if !beats(label, pool[index])
            previous = index
        elseif replaced
            next[previous] = next[index]
        else
            pool[index], previous, replaced = label, index, true
        end
        index = next[index]
    end
    if !replaced
        push!(pool, label)
        push!(next, labels.first[place, served + 1])
        labels.first[place, served + 1] = length(pool)
    end
    labels.cutoff[place, served + 1] = min(labels.cutoff[place, served + 1], label.ready)
    return true
end

"Call `visit(index)` for each label at `place` that has served `served`."
@inline function foreach_label(visit::F, labels::Labels, place::Int, served::Int) where {F}
    index = labels.first[place, served + 1]
    while index != 0
        visit(index)
        index = labels.next[index]
    end
    return nothing
end
