"""The GPU path, on the stand-in device."""

import numpy as np
import pytest
import torch

import tspdkit as tk
from stand_in_device import DEVICE, plugged_in
from tspdkit import neural
from tspdkit.envs import Simulator, StochasticSimulator
from tspdkit.envs.views import Walks
from tspdkit.neural.models import MODELS
from tspdkit.neural.training import loop, runs
from tspdkit.neural.training.algorithms import ALGORITHMS

# torch warns that weights loaded into `meta` are lost. The stand-in keeps them.
pytestmark = pytest.mark.filterwarnings("ignore:.*copying from a non-meta parameter")

PAPER = {"design": "paper"}
RUNS = [
    ("tspd", "hm", "imitate", {"teach": 0.1, "effort": 0.1}),
    ("tspd", "hm", "dfpg", PAPER),
    ("mmcvrp", "am", "reinforce", PAPER | {"baseline": "rollout", "epoch": 3}),
    ("cvrp", "nm", "a2c", PAPER | {"critic": "weighted"}),
    ("tspd", "local", "study", {"lessons": 3, "effort": 0.01}),
    ("mmcvrp", "local", "fork", {}),
    ("scheduler", "pointer", "scst", {}),
    ("scheduler", "transformer", "reinforce", {"optimiser": "rmsprop"}),
    ("svrp", "nm-online", "a3c", PAPER | {"updates": 1}),
    ("mtsptwr", "manager-worker", "two-stage", {"sector_share": 0.4}),
    ("mtsptwr", "manager-worker", "two-stage", {"worker_algorithm": "reinforce"} | PAPER),
]


def test_the_stand_in_refuses_what_a_gpu_would_and_counts_copies():
    with plugged_in() as copies:
        remote = torch.arange(3.0).to(DEVICE)
        assert (2 * remote)[[2, 0]].cpu().tolist() == [4, 0]
        assert copies == {"up": 2, "down": 1}
        with pytest.raises(RuntimeError, match="two devices"):
            remote + torch.ones(3)
        with pytest.raises(TypeError, match="NumPy"):
            remote.numpy()
        with pytest.raises(TypeError, match="float64"):
            torch.as_tensor(np.ones(3), device=DEVICE)


def test_no_model_or_algorithm_is_left_out():
    assert {model for _, model, _, _ in RUNS} == MODELS.keys()
    assert {algorithm for _, _, algorithm, _ in RUNS} == ALGORITHMS.keys()


@pytest.mark.parametrize(("problem", "model", "algorithm", "settings"), RUNS)
def test_a_run_trains_saves_and_resumes(
    tmp_path, monkeypatch, tiny, problem, model, algorithm, settings
):
    monkeypatch.setattr(loop, "VALIDATION_INSTANCES", 4)
    sizes = {name: tiny[name] for name in tiny if name in MODELS[model].Settings.options()}
    options = {"model": model, "algorithm": algorithm, "nodes": 6, "workers": 1}
    with plugged_in() as copies:
        neural.train(
            problem, out=tmp_path, steps=3, settings=sizes | {"batch": 3} | settings, **options
        )
        before = runs.load(tmp_path)
        neural.train(out=tmp_path, resume=True, steps=4)
        after = runs.load(tmp_path)
        instances = tk.generate(after.config.problem.replace("scheduler", "tspd"), nodes=6, count=3)
        remote = tk.load_policy(tmp_path).solve_all(instances)
    assert copies["up"] > 0
    assert [row["step"] for row in after.metrics] == [0, 3, 4]
    assert not all(map(torch.equal, before.weights.values(), after.weights.values()))
    local = tk.load_policy(tmp_path, device="cpu").solve_all(instances)
    assert [each.cost for each in remote] == pytest.approx([each.cost for each in local])


@pytest.mark.parametrize(
    ("problem", "model", "design", "decoding"),
    [
        ("tspd", "hm", "fast", {"beam": 3}),
        ("tspd", "hm", "paper", {"samples": 4}),
        ("mmcvrp", "am", "paper", {}),
        ("cvrp", "nm", "paper", {"beam": 3}),
        ("svrp", "nm-online", "fast", {}),
        ("tspd", "local", None, {"beam": 3}),
    ],
)
def test_a_step_of_decoding_makes_one_copy_each_way(
    monkeypatch, untrained, problem, model, design, decoding
):
    simulator, counts = StochasticSimulator if problem == "svrp" else Simulator, []
    simulator = Walks if model == "local" else simulator
    step, settings = simulator.step, {"width": 12} | ({"design": design} if design else {})

    def counted(self, *arguments, **keywords):
        counts.append((copies["up"], copies["down"]))
        step(self, *arguments, **keywords)

    with plugged_in() as copies:
        policy = untrained(problem, model=model, settings=settings)
        policy.solve(tk.generate(problem, nodes=3)[0], **decoding)  # which also warms up
        monkeypatch.setattr(simulator, "step", counted)
        policy.solve_all(tk.generate(problem, nodes=8, count=2), **decoding)
    assert len(counts) > 4
    assert np.unique(np.diff(counts, axis=0)).tolist() == [1]
