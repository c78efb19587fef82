import json
import os
import shlex
import signal
import subprocess
import sys
from types import SimpleNamespace

import pytest
import torch
from filelock import FileLock

import tspdkit as tk
from tspdkit import neural
from tspdkit.neural.checkpoints import Checkpoint
from tspdkit.neural.training import loop, runs
from tspdkit.neural.training.algorithms import ALGORITHMS

SMALL = ["--nodes", 6, "--set", "width=36", "--set", "layers=1", "--set", "batch=8"]


def latest(folder):
    return Checkpoint.read(folder / "latest.safetensors")


def after_step(monkeypatch, number, act):
    step = loop.Trainer.step

    def watched(self, progress):
        step(self, progress)
        if self._step == number:
            act()

    monkeypatch.setattr(loop.Trainer, "step", watched)


def test_a_run_is_a_folder_that_says_how_it_was_made(command, tmp_path):
    done = command(
        "train",
        "--problem",
        "mmcvrp",
        "--vehicles",
        2,
        "--steps",
        4,
        "--seed",
        7,
        "--out",
        tmp_path / "a",
        *SMALL,
    )
    assert (done.status, "Best validation cost" in done.out) == (0, True)
    assert {path.name for path in (tmp_path / "a").glob("[!.]*")} == {
        "best.safetensors",
        "latest.safetensors",
        "state.safetensors",
        "config.json",
        "metrics.csv",
    }
    config, training = (
        json.loads((tmp_path / "a" / "config.json").read_text()),
        latest(tmp_path / "a").training,
    )
    assert (config["version"], config["parameters"], training["seed"], training["steps"]) == (
        1,
        {"vehicles": 2},
        7,
        4,
    )
    assert command(*shlex.split(training["command"])[1:], "--out", tmp_path / "b").status == 0
    torch.testing.assert_close(
        latest(tmp_path / "a").weights, latest(tmp_path / "b").weights, rtol=0, atol=0
    )


@pytest.mark.parametrize(
    ("number", "arguments"),
    [
        (signal.SIGINT, ["--algorithm", "imitate", "--set", "teach=0.3"]),
        (signal.SIGTERM, ["--algorithm", "a2c"]),
        (
            signal.SIGINT,
            ["--algorithm", "reinforce", "--set", "baseline=rollout", "--set", "epoch=2"],
        ),
    ],
)
def test_a_signal_saves_and_resuming_ends_as_if_it_had_not_come(
    command, tmp_path, monkeypatch, number, arguments
):
    arguments = ["train", "--steps", 6, *arguments, *SMALL]
    assert command(*arguments, "--out", tmp_path / "whole").status == 0
    usual = signal.getsignal(number)
    after_step(monkeypatch, 3, lambda: os.kill(os.getpid(), number))
    stopped = command(*arguments, "--out", tmp_path / "cut")
    assert (stopped.status, "saved step 3" in stopped.err, signal.getsignal(number)) == (
        130,
        True,
        usual,
    )
    assert command("train", "--resume", "--out", tmp_path / "cut").status == 0
    torch.testing.assert_close(
        latest(tmp_path / "cut").weights, latest(tmp_path / "whole").weights, rtol=0, atol=0
    )


KILLED_WHILE_WRITING = """
import os, pathlib, sys
from tspdkit import neural

def die_halfway(path, content):
    with open(path, "wb") as file:
        file.write(content[: len(content) // 2] if "state" in path.name else content)
    if "state" in path.name:
        os.kill(os.getpid(), 9)

pathlib.Path.write_bytes = die_halfway
neural.train(out=sys.argv[1], resume=True, steps=3)
"""


def test_a_kill_in_the_middle_of_a_write_keeps_the_last_save(command, tmp_path):
    arguments = ["--problem", "tsp", "--algorithm", "reinforce", "--steps", 2, *SMALL]
    assert command("train", *arguments, "--out", tmp_path).status == 0
    assert subprocess.run([sys.executable, "-c", KILLED_WHILE_WRITING, tmp_path]).returncode == -9
    assert list(tmp_path.glob(".state.*"))
    assert runs.load(tmp_path).metrics[-1]["step"] == 2
    assert command("train", "--resume", "--steps", 3, "--out", tmp_path).status == 0
    assert (latest(tmp_path).training["steps"], list(tmp_path.glob(".state.*"))) == (3, [])


def test_the_best_weights_outlast_worse_ones(tmp_path, run_folder):
    state = runs.load(run_folder)
    for step, cost in [(10, 1.0), (11, 2.0)]:
        state.metrics.append(state.metrics[-1] | {"step": step, "validation_cost": cost})
        runs.save(tmp_path, state)
    assert (tk.load_policy(tmp_path).training["steps"], latest(tmp_path).training["steps"]) == (
        10,
        11,
    )


def test_nothing_is_overwritten(command, run_folder, tmp_path):
    before = latest(run_folder).training
    (tmp_path / "notes.txt").write_text("mine")
    for arguments, cause in [
        (["--out", run_folder], "add --resume"),
        (["--out", tmp_path], "is not empty"),
        (["--out", tmp_path / "notes.txt"], "cannot hold a run"),
        (["--out", tmp_path, "--resume"], "no run to resume"),
        (["--out", run_folder, "--resume", "--nodes", 9], "--nodes was 6, not 9"),
        (["--out", run_folder, "--resume", "--set", "width=64"], "width was 32, not 64"),
    ]:
        refused = command("train", *arguments)
        assert (refused.status, cause in refused.err) == (2, True), refused.err
    with FileLock(run_folder / ".lock"):
        assert "another process" in command("train", "--out", run_folder, "--resume").err
    assert (latest(run_folder).training, os.listdir(tmp_path)) == (before, ["notes.txt"])  # noqa: PTH208


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--model", "gpt"], "no model called 'gpt'"),
        (["--problem", "chess"], "no problem called 'chess'"),
        (["--set", "widht=3"], "no setting 'widht'"),
        (["--set", "width"], "NAME=VALUE"),
        (["--set", "width=wide"], "the setting width must be a whole number"),
        (["--set", "learning_rate=nan"], "the setting learning_rate must be"),
        (["--set", "heads=5"], "multiple of the 5 heads"),
        (["--set", "teach=0.9"], "add up to less than 1"),
        (["--set", "range_spread=2"], "needs --range"),
        (["--nodes", 100_000], "--nodes must be"),
        (["--minutes", 0], "--minutes must be"),
        (["--device", "cuda:99"], "no cuda:99 device"),
        (["--device", "tpu"], "the device must be"),
        (["--vehicles", 3, "--problem", "tspd"], "--vehicles does not apply"),
        (["--init", "nowhere"], "not a run folder"),
    ],
)
def test_bad_options_are_refused_before_a_folder_is_made(command, tmp_path, arguments, cause):
    refused = command("train", "--out", tmp_path / "run", *arguments)
    assert (refused.status, cause in refused.err, (tmp_path / "run").exists()) == (
        2,
        True,
        False,
    ), refused.err


def test_a_budget_of_cpu_time_does_not_count_waiting(tmp_path, monkeypatch, tiny):
    def step(self, progress, rng):
        ticks["cpu"] += 10
        ticks["wall"] += 30
        return 1.0

    ticks = {"cpu": 0, "wall": 0}
    clocks = SimpleNamespace(process_time=lambda: ticks["cpu"], perf_counter=lambda: ticks["wall"])
    monkeypatch.setattr(loop, "time", clocks)
    monkeypatch.setattr(ALGORITHMS["reinforce"], "step", step)
    for clock, steps in [("cpu", 6), ("wall", 2)]:
        options = {"algorithm": "reinforce", "nodes": 4, "minutes": 1, "clock": clock}
        folder = neural.train(out=tmp_path / clock, settings=tiny, **options)
        assert runs.load(folder).metrics[-1]["step"] == steps


def test_training_leaves_the_callers_random_state_alone(tmp_path, tiny):
    before = torch.get_rng_state()
    neural.train(out=tmp_path, algorithm="reinforce", nodes=5, minutes=1e-4, settings=tiny)
    assert torch.equal(before, torch.get_rng_state())
