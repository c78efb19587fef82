"The min-max CVRP, a vehicle after another, on the simulator that keeps the demand packable."
struct FleetWalk <: ViewWalk
    episode::FleetEpisode
    chart::Chart
end

position(walk::FleetWalk) = walk.episode.nodes[walk.episode.vehicle]
depot(::FleetWalk) = 1
pending(walk::FleetWalk) = walk.episode.survey.pending
may_drive(walk::FleetWalk, node::Int) = walk.episode.trail.allowed[node]
finished(walk::FleetWalk) = Simulators.finished(walk.episode)
cost(walk::FleetWalk) = Simulators.cost(walk.episode)
branch(walk::FleetWalk) = FleetWalk(Simulators.branch(walk.episode), walk.chart)

function move!(walk::FleetWalk, stop::Int, ::Int)
    Simulators.act!(walk.episode, stop)
    return walk
end

"The work in hand and the work that is left, as lengths in a sight's units."
struct Workload
    others::Int # the vehicles that have yet to start
    clock::Float64
    longest::Float64
    tree::Float64     # that spans all that is left
    radial::Float64   # the mean distance from the depot
    farthest::Float64 # round trip
    target::Float64   # a guess at the longest route in the end
end

function Workload(walk::FleetWalk, sight::Sight, tree::SpanningTree)
    episode, left = walk.episode, customers(sight)
    others = length(episode.nodes) - episode.vehicle
    clock, longest = sight.per_time .* (episode.clocks[episode.vehicle], cost(walk))
    spanning = span!(tree, sight, length(sight.nodes))
    radial = farthest = 0.0
    for entry in left
        radial += apart(sight, entry, DEPOT) / length(left)
        farthest = max(farthest, 2.0 * apart(sight, entry, DEPOT))
    end
    share = (clock + 1.2spanning + others * radial) / (others + 1)
    target = max(longest, farthest, share, 1.0e-6)
    return Workload(others, clock, longest, spanning, radial, farthest, target)
end

function describe!(frame::Frame, walk::FleetWalk, sight::Sight)
    work, cargo = Workload(walk, sight, frame.tree), walk.episode.convoy.cargo
    per_load, loads = 1 / max(walk.episode.convoy.capacity, 1.0e-100), 0.0
    for entry in customers(sight)
        load = cargo.demands[sight.nodes[entry]] * per_load
        frame.nodes[SHARED_NODE_FEATURES + 1, sight.owner[entry]] += 4load
        loads += load
    end
    for entry in DEPOT:sight.shown
        frame.allowed[HERE, entry] = may_drive(walk, sight.nodes[entry])
        describe_visit!(frame, walk, sight, work, entry)
    end
    room = walk.episode.room[walk.episode.vehicle] * per_load
    put!(frame.state, SHARED_STATE_FEATURES, 1, load_features(room, loads, work.others))
    return put!(frame.state, SHARED_STATE_FEATURES + 7, 1, time_features(work, sight.range[DEPOT]))
end

function describe_visit!(frame::Frame, walk::FleetWalk, sight::Sight, work::Workload, entry::Int)
    home, k = apart(sight, entry, DEPOT), SHARED_NODE_FEATURES
    finish = work.clock + sight.range[entry] + home
    margins = squash(work.target - finish), squash(5 * (1 - finish / work.target))
    overrun = squash(finish - max(work.longest, work.farthest))
    bearing = (sight.x[entry] - sight.x[DEPOT], sight.y[entry]) ./ max(home, 1.0f-6)
    load = squash(frame.nodes[k + 1, entry])
    put!(frame.nodes, k, entry, (load, frame.allowed[HERE, entry], margins..., overrun))
    return put!(
        frame.nodes,
        k + 5,
        entry,
        (4home / work.target, bearing..., 2home / max(work.farthest, 1.0)),
    )
end

function load_features(room::Float64, loads::Float64, others::Int)
    fleet = others == 0, squash(others) - 1, 2 / (others + 1)
    must_take, fair_take = loads - others, (loads + 1 - room) / (others + 1) - (1 - room)
    return fleet...,
        2room,
        squash(3must_take),
        squash(3fair_take),
        2loads / max(room + others, 1.0e-6)
end

function time_features(work::Workload, home::Float32)
    finish, rest = work.clock + home, 1.2work.tree / max(work.others, 1) + work.radial
    lengths = work.clock,
        work.longest,
        work.tree / (work.others + 1),
        2work.radial,
        work.farthest,
        4.0
    gaps = work.target - finish, work.longest - finish, rest - finish
    shares = map(span -> squash(3span / work.target) - 1, lengths)
    return shares..., map(squash, gaps)..., map(gap -> squash(5gap / work.target), gaps)...
end
