import json
import os
import socket
import subprocess
import sys
from importlib.util import find_spec
from pathlib import Path
from tempfile import TemporaryDirectory

import pytest

EXPERIMENT = """
seeds = 2
set = [{ name = "small", generate = "mmcvrp", nodes = 30, vehicles = 3, count = 4 }]

[[method]]
run = "solve"
iterations = 50
"""
LOOPBACK_ONLY = {
    "RAY_ENABLE_WINDOWS_OR_OSX_CLUSTER": "0",  # on any system, Ray then seeks no outside address
    "RAY_USAGE_STATS_ENABLED": "0",
    "RAY_USAGE_STATS_REPORT_URL": "",  # or Ray would report that statistics are off
    "no_proxy": "*",
}


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    if find_spec("ray") is None:
        pytest.skip("Ray is not installed")
    folder = tmp_path_factory.mktemp("cluster")
    (folder / "experiment.toml").write_text(EXPERIMENT)
    inherited = {name: value for name, value in os.environ.items() if not name.startswith("RAY_")}
    with TemporaryDirectory() as sockets:  # whose paths must be short
        finished = subprocess.run(
            [sys.executable, Path(__file__).with_name("on_a_cluster.py")],
            cwd=folder,
            env=inherited | LOOPBACK_ONLY | {"RAY_TMPDIR": sockets},
            capture_output=True,
            text=True,
            timeout=600,
        )
    assert finished.returncode == 0, finished.stderr
    return folder


def runs(folder):
    records = map(json.loads, (folder / "runs.jsonl").read_text().splitlines())
    return sorted((record["key"], record["cost"], record["routes"]) for record in records)


def test_a_cluster_gives_the_same_runs_although_a_worker_dies(folder):
    assert runs(folder / "spread") == runs(folder / "here")
    assert len({cost for _, cost, _ in runs(folder / "here")}) > 4  # the seeds matter
    assert (folder / "died").read_text() in [key for key, _, _ in runs(folder / "spread")]
    assert (folder / "spread/status").read_text() == "0"


def test_a_run_gets_its_own_julia_threads_and_a_policy_its_own_gpu(folder):
    assert json.loads((folder / "means").read_text()) == [[1, 0], [2, 0], [1, 1]]


def test_a_run_that_kills_every_worker_is_reported_as_failed(folder):
    assert "WorkerCrashedError" in (folder / "doomed/table.csv").read_text()
    assert (folder / "doomed/status").read_text() == "1"


def test_an_address_where_nothing_listens_is_refused_at_once(command, tmp_path):
    with socket.socket() as unheard:
        unheard.bind(("127.0.0.1", 0))
        address = f"127.0.0.1:{unheard.getsockname()[1]}"
        finished = command("benchmark", "example", "--ray", address, "--out", tmp_path)
    assert finished.status == 2
    assert f"no Ray cluster to use at {address}" in finished.err
