"""The files that release 0.1.0 wrote open whole."""

import json
import shutil
from pathlib import Path

import numpy as np
import pytest

import tspdkit as tk
from tspdkit.experiments import benchmark, jobs, runner

FILES = Path(__file__).with_name("files")
PROBLEMS = ["tspd", "tsp", "mmcvrp", "cvrp", "mtsptwr", "svrp"]


def entries(path):
    return json.loads(path.read_text(encoding="utf-8"))["results"]


@pytest.mark.parametrize("name", [*PROBLEMS, "stops"])
def test_results_keep_their_instances_solutions_and_costs(name, tmp_path, command):
    stored = FILES / f"{name}.json"
    assert command("check", stored).status == 0
    tk.write(tmp_path / "again.json", [each.result() for each in tk.formats.read_saved(stored)])
    for old, new in zip(entries(stored), entries(tmp_path / "again.json"), strict=True):
        assert old["instance"].items() <= new["instance"].items()
        assert new["cost"] == pytest.approx(old["cost"], rel=1e-12)
        for field in ("name", "problem", "method", "operations", "routes", "rejected", "turns"):
            assert new.get(field) == old.get(field)


@pytest.mark.parametrize("problem", PROBLEMS)
def test_a_set_holds_what_its_seed_still_generates(problem):
    stored = tk.read_all(FILES / f"{problem}.h5")
    for old, new in zip(stored, tk.generate(problem, nodes=6, count=2, seed=7), strict=True):
        assert old.problem == problem
        np.testing.assert_equal(old.stops.columns(), new.stops.columns())
        np.testing.assert_equal(old.payload(), new.payload())


@pytest.mark.parametrize("problem", PROBLEMS)
def test_results_are_a_start_for_their_set(problem, command):
    assert command("check", FILES / f"{problem}.h5", FILES / f"{problem}.json").status == 0
    if problem != "svrp":
        instances = tk.read_all(FILES / f"{problem}.h5")
        results = tk.solve_all(instances, start=FILES / f"{problem}.json", iterations=0)
        for result, old in zip(results, entries(FILES / f"{problem}.json"), strict=True):
            assert result.cost <= old["cost"] * (1 + 1e-12)


def test_an_experiment_resumes_without_repeating_a_run(tmp_path, monkeypatch):
    shutil.copy(FILES / "runs.jsonl", tmp_path)
    monkeypatch.setattr(jobs, "run_job", lambda job: pytest.fail(f"{job.label} ran again"))
    monkeypatch.setattr(runner, "write_report", lambda report: None)
    report = benchmark(FILES / "experiment.toml", out=tmp_path)
    rows = [(row.set, row.method, row.instances, row.published) for row in report.rows]
    assert rows == [
        ("Generated", "DPS", 2, 250),
        ("Generated", "Oracle", 0, 240.5),
        ("Read", "DPS", 2, None),
        ("Read", "solve", 2, None),
    ]
