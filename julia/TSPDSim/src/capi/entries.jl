"""
Every function that Python may name, and no other. A solver takes `(instance, options, job)` and
runs through `run_batch`. A maker takes `(instance, by_events)` and returns a simulator's episode.
"""
const ENTRIES = Dict{String, Any}(
    # Solvers
    "tsp_search" => tsp_search,
    "tspd_solve" => tspd_solve,
    "tspd_ep" => tspd_ep,
    "tspd_dps" => tspd_dps,
    "exact_solve" => exact_solve,
    "mcts_solve" => mcts_solve,
    "hybrid_solve" => hybrid_solve,
    "hybrid_tour" => hybrid_tour,
    "fleet_solve" => fleet_solve,
    "fleet_solve_split" => fleet_solve_split,
    "fleet_solve_groups" => fleet_solve_groups,
    "fleet_savings" => fleet_savings,
    "fleet_sweep" => fleet_sweep,
    "fleet_annealing" => fleet_annealing,
    "fleet_tabu" => fleet_tabu,
    "fleet_bees" => fleet_bees,
    "delivery_solve" => delivery_solve,
    "svrp_rule" => svrp_rule,
    # Makers
    "tour_episode" => tour_episode,
    "drone_episode" => drone_episode,
    "hybrid_episode" => hybrid_episode,
    "fleet_episode" => fleet_episode,
    "capacity_episode" => capacity_episode,
    # Called directly
    "run_batch" => run_batch,
    "open_simulator" => open_simulator,
    "step_simulator" => step_simulator,
    "record_simulator" => record_simulator,
    "simulator_moves" => simulator_moves,
    "open_walks" => open_walks,
    "step_walks" => step_walks,
    "walk_solution" => walk_solution,
    "open_lessons" => open_lessons,
    "quiz_lessons" => quiz_lessons,
    "svrp_open" => svrp_open,
    "svrp_step" => svrp_step,
    "svrp_episode_log" => svrp_episode_log,
    "fleet_rejection_pass" => fleet_rejection_pass,
    "evaluate_code" => evaluate_code,
    "runtime" => runtime,
    "echo" => echo,
)

function entry(name::String)
    return get(() -> error("$name is not among the entries in capi/entries.jl"), ENTRIES, name)
end

"Compile a solver and all that it calls, so that no instance's clock pays for it."
compile(@nospecialize(solver)) = precompile(solver, (Fields, Fields, Job))

# From 1.9 a package's cache holds native code. Before, it loses parts of what was inferred, which
# are then compiled on the clock; so older releases leave all of it to `run_batch`.
if VERSION >= v"1.9" && get(ENV, "TSPDSIM_PRECOMPILE", "") != "no"
    precompile(tell_addresses, (Int64,))
    precompile(serve, (Ptr{Int64},))
    precompile(run_batch, (String, Vector{Any}, Fields, Fields))
    precompile(runtime, ())
    foreach(compile, values(ENTRIES))
    # Inference does not reach what is called dynamically.
    compile_arrays()
    Basics.compile_helpers()
    precompile(Basics.tree_neighbours!, (Matrix{Int}, Basics.Shortlist, Travel))
end
