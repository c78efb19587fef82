"""Real processes on loopback. Run as a script, this file is one of torchrun's workers."""

import json
import os
import subprocess
import sys
from contextlib import nullcontext
from pathlib import Path

import torch

from tspdkit import neural
from tspdkit.neural.training import runs, start
from tspdkit.neural.training.algorithms.dfpg import DistributeAndFollow
from tspdkit.neural.training.team import LOOPBACK, Team


def fingerprint(*modules):
    return sum(
        weight.double().abs().sum().item()
        for module in modules
        for weight in module.state_dict().values()
    )


def watch_dfpg(folder):
    follow, log = DistributeAndFollow.follow_the_best, []

    def watched(self):
        entry = {
            "cost": self.session.greedy_costs(self.trial).mean(),
            "own": fingerprint(self.session.model, self.critic),
        }
        follow(self)
        log.append(entry | {"after": fingerprint(self.session.model, self.critic)})

    DistributeAndFollow.follow_the_best = watched
    # The default design soon goes to the nearest neighbour, and then the workers always tie.
    settings = {"design": "paper", "width": 36, "layers": 1, "batch": 64, "learning_rate": 1e-2}
    neural.train(
        "tsp",
        out=folder / "run",
        algorithm="dfpg",
        nodes=8,
        steps=12,
        device="cpu",
        settings=settings,
    )
    (folder / f"{os.environ['RANK']}.json").write_text(json.dumps(log))


def test_under_torchrun_every_worker_holds_the_best_workers_weights_after_each_step(tmp_path):
    torchrun = [
        sys.executable,
        "-m",
        "torch.distributed.run",
        "--nproc-per-node=2",
        "--local-addr=127.0.0.1",
    ]
    torchrun += ["--rdzv-backend=c10d", "--rdzv-endpoint=127.0.0.1:0"]
    subprocess.run(
        [*torchrun, __file__, tmp_path],
        env=os.environ | {"GLOO_SOCKET_IFNAME": LOOPBACK},
        check=True,
        timeout=300,
    )
    steps = list(
        zip(*(json.loads((tmp_path / f"{rank}.json").read_text()) for rank in (0, 1)), strict=True)
    )
    for first, second in steps:
        assert first["own"] != second["own"]
        assert (
            first["after"]
            == second["after"]
            == min(first, second, key=lambda worker: worker["cost"])["own"]
        )
    assert {first["cost"] <= second["cost"] for first, second in steps} == {True, False}
    metrics = runs.load(tmp_path / "run").metrics
    assert metrics[-1]["validation_cost"] < 0.97 * metrics[0]["validation_cost"]


def test_local_workers_share_their_lessons_and_their_gradients(tmp_path, tiny, monkeypatch):
    gradients, clip = [], torch.nn.utils.clip_grad_norm_

    def watched(weights, limit):
        gradients.append(torch.cat([weight.grad.flatten() for weight in weights]))
        return clip(weights, limit)

    def courses(name, workers):
        """Of a run of two steps: the teacher's, and one of policy gradient."""
        settings = tiny | {"batch": 8, "finetune": 0.6}
        options = {"nodes": 6, "steps": 2, "workers": workers, "settings": settings}
        folder = neural.train("tsp", out=tmp_path / name, device="cpu", **options)
        return runs.load(folder).algorithm["library"]["seed"]

    monkeypatch.setattr(torch.nn.utils, "clip_grad_norm_", watched)
    pooled, apart = courses("pair", 2), []
    for rank in (0, 1):  # each worker by itself
        monkeypatch.setattr(start, "assembled", lambda *_, rank=rank: nullcontext(Team(rank)))
        apart += courses(f"alone-{rank}", 1)
    assert pooled == apart != apart[::-1]
    shared, first, second = gradients
    assert (shared - (first + second) / 2).norm() < 0.01 * (first - second).norm()


if __name__ == "__main__":
    watch_dfpg(Path(sys.argv[1]))
