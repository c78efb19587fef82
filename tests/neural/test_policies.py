import json
import math

import numpy as np
import pytest
import safetensors.torch
import torch
from hypothesis import given
from hypothesis import strategies as st

import tspdkit as tk
from tspdkit import neural
from tspdkit.neural.checkpoints import Checkpoint, locate
from tspdkit.neural.models import pointer

POINTS = np.random.default_rng(0).random((9, 2))


@pytest.fixture(scope="module")
def policy(run_folder):
    return tk.load_policy(run_folder)


@pytest.fixture(scope="module")
def fleet_policy(tmp_path_factory, tiny):
    out = tmp_path_factory.mktemp("fleet")
    return tk.load_policy(
        neural.train("mmcvrp", out=out, algorithm="reinforce", nodes=6, steps=1, settings=tiny)
    )


@pytest.fixture
def stops(tmp_path):
    np.savetxt(tmp_path / "stops.csv", POINTS, delimiter=",", header="x,y", comments="")
    return tmp_path / "stops.csv"


@pytest.mark.parametrize("options", [{}, {"samples": 5}, {"beam": 3}])
def test_any_sizes_come_back_in_order(policy, options):
    instances = [tk.generate("tspd", nodes=nodes)[0] for nodes in (1, 2, 3, 3, 40, 3)] + [
        tk.create([(5, 5)] * 4)
    ]
    results = policy.solve_all(instances, **options)
    assert [result.instance for result in results] == instances
    assert results[0].cost == results[-1].cost == 0


@given(st.sampled_from([1e-9, 1.0, 1e12]), st.sampled_from([0, 1e4]), st.floats(0, 6))
def test_the_route_does_not_depend_on_scale_position_or_rotation(policy, scale, shift, angle):
    rotation = np.array([[math.cos(angle), -math.sin(angle)], [math.sin(angle), math.cos(angle)]])
    moved = policy.solve(tk.create((POINTS @ rotation + shift) * scale))
    assert moved.cost == pytest.approx(scale * policy.solve(tk.create(POINTS)).cost)


def test_latitude_and_longitude_are_projected(policy):
    on_earth = tk.create(POINTS * [0.02, 0.01] + [179.99, 60], geographic=True)
    assert policy.solve(on_earth).solution == policy.solve(tk.create(POINTS)).solution


@pytest.mark.parametrize(
    "options",
    [
        {"vehicles": 1},
        {"vehicles": 50},
        {"vehicles": 4, "demand": [0] + [1e6] * 8, "capacity": 2e6},
    ],
)
def test_a_fleet_policy_takes_any_fleet(fleet_policy, options):
    assert (
        len(fleet_policy.solve(tk.create(POINTS, **options), samples=4).solution.routes)
        == options["vehicles"]
    )


def test_a_beam_of_one_is_greedy_and_a_wide_one_is_exhaustive(policy):
    instances = tk.generate("tspd", nodes=5, count=4)
    greedy, narrow, wide = (policy.solve_all(instances, beam=beam) for beam in (None, 1, 2000))
    assert [each.solution for each in narrow] == [each.solution for each in greedy]
    assert [each.cost for each in wide] == pytest.approx(
        [tk.heuristics.exact(each).cost for each in instances]
    )


def test_sampling_repeats_with_its_seed_and_beats_greedy(policy):
    instances = tk.generate("tspd", nodes=10, count=8)
    greedy, first, again, other = (
        [each.cost for each in policy.solve_all(instances, **options)]
        for options in ({}, {"samples": 60}, {"samples": 60}, {"samples": 60, "seed": 1})
    )
    assert first == again != other
    assert sum(first) < sum(greedy)


@pytest.mark.parametrize("samples", [None, 97, 120])
def test_decoding_works_in_bounded_chunks(policy, monkeypatch, samples):
    instances, task, sizes = tk.generate("tspd", nodes=6, count=12), policy._model.task, []
    whole, simulate = policy.solve_all(instances), task.simulate
    monkeypatch.setattr(pointer, "CPU_CHUNK", 48)
    monkeypatch.setattr(
        task,
        "simulate",
        lambda batch, copies, memory: (
            sizes.append(len(batch) * copies) or simulate(batch, copies, memory)
        ),
    )
    chunked = policy.solve_all(instances[: 2 if samples else 12], samples=samples)
    assert (max(sizes), sum(sizes)) == (8, 2 * samples if samples else 12)
    assert samples or [each.solution for each in chunked] == [each.solution for each in whole]


@pytest.mark.parametrize(
    ("budget", "method"),
    [([], "small greedy + ep"), (["--iterations", 200], "small greedy + solve")],
)
def test_polish_is_reported_apart_from_the_policy(command, run_folder, stops, budget, method):
    (pure,) = command("evaluate", stops, "--checkpoint", run_folder, "--json").records
    (polished,) = command(
        "evaluate", stops, "--checkpoint", run_folder, "--json", "--polish", *budget
    ).records
    assert (polished["method"], polished["policy_cost"]) == (method, pure["cost"])
    assert polished["cost"] < pure["cost"]


def test_a_fleet_solution_is_polished_by_a_short_search(fleet_policy):
    result = fleet_policy.solve(tk.generate("mmcvrp", nodes=15)[0], polish=True)
    assert result.cost < result.details["policy_cost"]


def test_a_saved_policy_solves_alike(policy, tmp_path):
    policy.save(tmp_path / "copy.safetensors")
    copy = tk.load_policy(tmp_path / "copy.safetensors")
    assert (copy.training, copy.solve(tk.create(POINTS)).solution) == (
        policy.training,
        policy.solve(tk.create(POINTS)).solution,
    )


@pytest.mark.parametrize(
    ("instance", "options", "cause"),
    [
        (tk.create(POINTS, vehicles=2), {}, "solves tspd, and this is a mmcvrp instance"),
        (tk.create(truck_times=np.ones((3, 3))), {}, "needs coordinates"),
        (tk.create(np.zeros((1501, 2))), {}, "at most 1,500"),
        (tk.create(POINTS), {"samples": 2, "beam": 2}, "not both"),
        (tk.create(POINTS), {"samples": 0}, "`samples` must be"),
        (tk.create(POINTS), {"sample": 3}, "unknown option"),
        (tk.create(np.zeros((100, 2))), {"beam": 100_000}, "beam width times"),
    ],
)
def test_what_cannot_be_solved_is_refused(policy, instance, options, cause):
    with pytest.raises(tk.InputError, match=cause):
        policy.solve(instance, **options)


def test_damaged_and_foreign_files_are_refused(command, run_folder, stops, tmp_path):
    good, path = locate(run_folder), tmp_path / "bad.safetensors"
    checkpoint = Checkpoint.read(good)
    header = {"format": "tspdkit-checkpoint", "version": "1"}
    poisoned = {name: weight * math.nan for name, weight in checkpoint.weights.items()}
    for write, cause in [
        (lambda: path.write_bytes(good.read_bytes()[:-100]), "not a readable checkpoint"),
        (lambda: torch.save({"weight": 1}, path), "not a readable checkpoint"),
        (lambda: safetensors.torch.save_file({}, path), "not a tspdkit checkpoint"),
        (
            lambda: safetensors.torch.save_file({}, path, header | {"version": "2"}),
            "format version 2",
        ),
        (
            lambda: safetensors.torch.save_file({}, path, header | {"content": json.dumps({})}),
            "damaged",
        ),
        (lambda: Checkpoint(checkpoint.config, {}, {}).write(path), "do not fit"),
        (lambda: Checkpoint(checkpoint.config, {}, poisoned).write(path), "not all finite"),
    ]:
        write()
        refused = command("evaluate", stops, "--checkpoint", path)
        assert (refused.status, cause in refused.err, str(path) in refused.err) == (
            2,
            True,
            True,
        ), refused.err
