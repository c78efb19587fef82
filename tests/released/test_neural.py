"""The neural modules, checkpoints and runs of release 0.1.0, as `record_neural.py` found them."""

import json
import shutil
from importlib import import_module
from pathlib import Path

import pytest

import tspdkit as tk
from tspdkit import neural
from tspdkit.neural.tasks.tsp import TourTask
from tspdkit.neural.training import runs

FOLDER = Path(__file__).with_name("files") / "neural"
RECORD = json.loads((FOLDER / "record.json").read_text())


def test_every_module_still_has_its_names():
    for module, names in RECORD["names"].items():
        found = import_module(module)
        assert [name for name in names.split() if not hasattr(found, name)] == [], module


def test_a_programs_own_task_and_algorithm_are_found_by_name(tmp_path):
    base = import_module("tspdkit.neural.algorithms").Algorithm

    class Errands(TourTask):
        name = "errands"

    class Idle(base):
        name = "idle"

        def step(self, progress, rng):
            return 42.0

    options = {"nodes": 5, "steps": 1, "settings": {"layers": 0}}
    state = runs.load(neural.train(Errands.name, algorithm=Idle.name, out=tmp_path, **options))
    assert (state.config.problem, state.metrics[-1]["train_cost"]) == ("errands", 42)


@pytest.mark.parametrize(("name", "costs"), RECORD["costs"].items())
def test_a_checkpoint_decodes_as_it_did(name, costs):
    results = tk.load_policy(FOLDER / name).solve_all(tk.generate(nodes=7, count=3, seed=2))
    assert [result.cost for result in results] == pytest.approx(costs)


def test_a_run_goes_on_with_its_weights_optimisers_and_lessons(tmp_path):
    folder = shutil.copytree(FOLDER / "run", tmp_path / "run")
    before = runs.load(folder)
    neural.train(out=folder, resume=True, steps=7)
    after = runs.load(folder)
    assert after.metrics[:-1] == before.metrics
    assert (before.metrics[-1]["step"], after.metrics[-1]["step"]) == (6, 7)
    assert after.config.settings.items() >= before.config.settings.items()
    assert after.algorithm["library"]["moves"].equal(before.algorithm["library"]["moves"])
    moved = max((after.weights[name] - w).abs().max() for name, w in before.weights.items())
    assert 0 < moved < 3 * before.config.settings["finetune_rate"]

    def steps(state):
        optimisers = (state.algorithm[part]["optimisers"][-1] for part in ("descent", "tuning"))
        return [int(optimiser["state"][0]["step"]) for optimiser in optimisers]

    assert (steps(before), steps(after)) == ([2, 2], [2, 3])
