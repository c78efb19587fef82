import json
import re
import shlex
from statistics import fmean

import numpy as np
import pytest
import torch

import tspdkit as tk
from tspdkit.neural.checkpoints import Checkpoint, build_model, shipped
from tspdkit.neural.policy import nearest_shipped

# How far above a short search each policy's greedy cost may be.
ALLOWED_GAPS = {
    "tspd": 0.06,
    "mmcvrp": 0.1,
    "tspd-n11": 0.04,
    "tspd-n20": 0.05,
    "tspd-n50": 0.08,
    "tspd-n100": 0.11,
    "tspd-n30-range": 0.05,
    "mmcvrp-n20": 0.08,
    "mmcvrp-n30": 0.1,
}


def own_instances(name, count):
    config = Checkpoint.read(shipped()[name], weights=False).config
    task = build_model(config).task
    return task, task.generate(config, count, np.random.default_rng(5))


@pytest.mark.parametrize("name", shipped())
def test_every_checkpoint_is_small_and_beats_random_weights(name):
    assert shipped()[name].stat().st_size <= 4_000_000
    _, instances = own_instances(name, 2)
    checkpoint = Checkpoint.read(shipped()[name])
    # The evaluator in Python prices the results, and the simulator in Julia the model's moves.
    costs = [result.cost for result in tk.load_policy(name).solve_all(instances)]
    assert costs == pytest.approx(checkpoint.model().eval().greedy_costs(instances))
    torch.manual_seed(0)
    assert sum(costs) < 0.95 * build_model(checkpoint.config).eval().greedy_costs(instances).sum()


@pytest.mark.parametrize("name", shipped())
def test_every_checkpoint_says_how_it_was_made(name):
    checkpoint = Checkpoint.read(shipped()[name], weights=False)
    training = checkpoint.training
    assert shlex.split(training["command"])[:2] == ["tspdkit", "train"]
    assert (training["seed"], training["cpu_seconds"] > 0) == (checkpoint.config.seed, True)
    assert not re.search(r"[\s\"']/\w", json.dumps([training, checkpoint.config.to_json()]))


@pytest.mark.parametrize(("name", "gap"), ALLOWED_GAPS.items())
def test_greedy_decoding_comes_close_to_the_search(name, gap):
    task, instances = own_instances(name, 16)
    ours, searched = (
        tk.load_policy(name).solve_all(instances),
        [task.teach([each], effort=0.5)[0] for each in instances],
    )
    assert fmean(each.cost for each in ours) < (1 + gap) * fmean(each.cost for each in searched)


def test_one_greedy_pass_beats_ep_all():
    instances = tk.generate("tspd", nodes=100, count=8, seed=5)
    ours = fmean(each.cost for each in tk.load_policy("tspd").solve_all(instances))
    theirs = fmean(each.cost for each in tk.heuristics.ep_all.solve_all(instances))
    assert ours < 0.985 * theirs


@pytest.mark.parametrize(
    ("problem", "options", "name"),
    [
        ("tspd", {"nodes": 11}, "tspd-n11"),
        ("tspd", {"nodes": 20, "loops": False}, "tspd-n20"),
        ("tspd", {"nodes": 50}, "tspd-n50"),
        ("tspd", {"nodes": 100}, "tspd-n100"),
        ("tspd", {"nodes": 30, "range": 15}, "tspd-n30-range"),
        ("tspd", {"nodes": 1}, "tspd"),
        ("tspd", {"nodes": 25}, "tspd"),
        ("tspd", {"nodes": 400}, "tspd"),
        ("tspd", {"nodes": 30, "range": 5}, "tspd"),
        ("tspd", {"nodes": 100, "range": 15}, "tspd"),
        ("tspd", {"nodes": 20, "drone_speed": 3}, "tspd"),
        ("tspd", {"nodes": 20, "truck_only": 0.3}, "tspd"),
        ("tspd", {"nodes": 20, "rules": "fstsp"}, "tspd"),
        ("mmcvrp", {"nodes": 20}, "mmcvrp-n20"),
        ("mmcvrp", {"nodes": 30}, "mmcvrp-n30"),
        ("mmcvrp", {"nodes": 30, "vehicles": 5}, "mmcvrp"),
        ("mmcvrp", {"nodes": 60}, "mmcvrp"),
        ("cvrp", {"nodes": 60}, "cvrp-n51"),
    ],
)
def test_the_nearest_checkpoint_is_chosen(problem, options, name):
    assert nearest_shipped(tk.generate(problem, **options)[0]) == name


@pytest.mark.parametrize(("problem", "options"), [("tspd", {}), ("mmcvrp", {"vehicles": 3})])
def test_stops_outside_the_generators_square_get_the_general_policy(problem, options):
    points = 50 + 20 * np.random.default_rng(0).random((20, 2))
    assert nearest_shipped(tk.create(points, problem=problem, **options)) == problem


def test_evaluate_needs_neither_a_file_nor_a_checkpoint(command):
    (record,) = command("evaluate", "--json").records
    assert re.fullmatch(r"tspd(-n\d+)? greedy", record["method"])
