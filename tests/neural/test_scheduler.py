import numpy as np
import pytest
from hypothesis import given

import tspdkit as tk
from learning_gain import gain
from small_drone_instances import small_instances
from tspdkit import neural
from tspdkit.envs.schedule import DRIVE_ON, ScheduleSimulator, TouredInstance
from tspdkit.errors import InputError
from tspdkit.neural.policy import Policy, nearest_shipped
from tspdkit.neural.tasks.scheduler import SchedulerTask

PAPER = SchedulerTask.default_parameters


def mean_cost(results):
    return np.mean([result.cost for result in results])


@given(small_instances(max_nodes=8))
def test_whatever_the_mask_allows_is_a_solution_at_the_simulated_cost(instance):
    toured = TouredInstance(instance, [*range(instance.size), 0])
    simulator, rng = ScheduleSimulator([toured], 4), np.random.default_rng(0)
    while not simulator.done:
        assert np.isfinite(simulator.frames.nodes).all()
        mask = simulator.frames.mask
        simulator.step((rng.random(mask.shape) + mask).argmax(1))
    for episode, cost in enumerate(simulator.costs):
        assert instance.evaluate(simulator.solution(episode)) == pytest.approx(cost)


def test_the_mask_excludes_exactly_the_flights_that_the_rules_forbid():
    points = [[0, 0], [1, 0], [2, 0], [1, 1], [9, 0]]
    instance = tk.create(points, rules="recharge", endurance=2, flyable=[0, 1, 1, 0, 1])
    simulator = ScheduleSimulator([TouredInstance(instance, [0, 1, 2, 3, 4, 0])])
    assert np.flatnonzero(simulator.frames.mask).tolist() == [DRIVE_ON, 1, 2]


def test_a_schedule_can_be_replayed():
    (instance,) = tk.generate(nodes=15, **PAPER)
    toured = TouredInstance(instance, [*range(15), 0])
    result = tk.heuristics.hybrid(instance, tour=toured.tour)
    simulator = ScheduleSimulator([toured])
    simulator.record([simulator.plan(toured, result.solution)])
    assert simulator.solution(0) == result.solution


@pytest.mark.parametrize("model", ["pointer", "transformer"])
def test_self_critical_training_improves_both_policies(tmp_path, tiny, model):
    settings = tiny | {"batch": 8, "learning_rate": 1e-2}
    neural.train("scheduler", out=tmp_path, model=model, nodes=12, steps=30, settings=settings)
    assert gain(tmp_path) > 0.03


def test_a_scheduler_trained_with_the_default_settings_can_be_used(command, tmp_path):
    trained = command(
        "train", "--problem", "scheduler", "--nodes", 6, "--steps", 1, "--out", tmp_path
    )
    assert trained.status == 0
    run = command(
        "heuristic", "hybrid", "--scheduler", "learned", "--checkpoint", tmp_path, "--json"
    )
    assert run.records[0]["scheduler"] == "learned"


def test_a_checkpoint_is_not_silently_ignored():
    with pytest.raises(InputError, match="`checkpoint` is for scheduler='learned', not beam"):
        tk.heuristics.hybrid(tk.generate(nodes=5)[0], checkpoint="runs/mine")


def test_the_shipped_scheduler_beats_greedy_on_the_same_tours():
    instances = tk.generate(nodes=51, count=8, seed=7, **PAPER)
    assert nearest_shipped(instances[0]) == "scheduler-n51"
    policy = tk.load_policy("scheduler-n51")
    greedy = tk.heuristics.hybrid.solve_all(instances, scheduler="greedy")
    decoded = policy.solve_all(instances)
    assert mean_cost(policy.solve_all(instances, samples=32)) <= mean_cost(decoded)
    assert mean_cost(decoded) < mean_cost(greedy)


def test_evaluate_schedules_the_tour_that_hybrid_finds_from_the_same_seed():
    (instance,) = tk.generate(nodes=200, **PAPER)  # too large for two seeds to agree
    policy = tk.load_policy("scheduler-n51")
    decoded = policy.solve(instance, seed=3)
    piped = tk.heuristics.hybrid(instance, scheduler="learned", beam=1, seed=3)
    assert piped.solution == decoded.solution != policy.solve(instance).solution
    assert piped.history[-1][1] == piped.cost


@pytest.mark.parametrize("polish", [(), ("--polish",), ("--polish", "--iterations", 50)])
def test_evaluate_splits_the_makespan(command, tmp_path, polish):
    points = np.random.default_rng(0).random((12, 2))
    np.savetxt(tmp_path / "stops.csv", points, delimiter=",", header="x,y", comments="")
    rules = ("--rules", "recharge", "--recharge", 0.1, "--drone-speed", 1.2)
    (record,) = command("evaluate", tmp_path / "stops.csv", *rules, "--json", *polish).records
    assert record["method"].startswith("scheduler-n51")

    def length(*nodes):
        return np.hypot(*np.diff(points[list(nodes)], axis=0).T).sum()

    driving = waiting = 0
    for operation in record["operations"]:
        truck, drone = operation["truck"], operation["drone"]
        driving += length(*truck)
        if drone is not None:
            waiting += max(length(truck[0], drone, truck[-1]) / 1.2 - length(*truck), 0)
    assert (record["truck_time"], record["waiting"]) == pytest.approx((driving, waiting))
    assert waiting > 0
    assert record["flights"] == sum(each["drone"] is not None for each in record["operations"]) > 0


def test_ctrl_c_while_decoding_keeps_the_tours(monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(Policy, "_decode", interrupt)
    instances = tk.generate(nodes=9, count=2, **PAPER)
    results = tk.heuristics.hybrid.solve_all(instances, scheduler="learned")
    assert [result.details["flights"] for result in results] == [0, 0]
    assert results[-1].interrupted


@pytest.mark.parametrize("nodes", [1, 2, 3, 20])
def test_the_learned_scheduler_keeps_the_order_of_a_given_tour(nodes):
    (instance,) = tk.generate(nodes=nodes, **PAPER)
    result = tk.heuristics.hybrid(instance, tour=range(nodes), scheduler="learned")
    stops = [operation.truck[0] for operation in result.solution.operations]
    assert stops == sorted(stops)
    assert result.details["saving"] >= 0


def test_another_kind_of_policy_is_no_scheduler(run_folder):
    with pytest.raises(InputError, match="was trained for tspd"):
        tk.heuristics.hybrid(tk.generate(nodes=5)[0], scheduler="learned", checkpoint=run_folder)
