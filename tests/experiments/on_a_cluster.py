"""Runs benchmarks on a real Ray cluster on loopback, in a process that is Ray's to disturb."""

import os
import signal
from pathlib import Path

from ray._private.node import Node
from ray.cluster_utils import Cluster

from tspdkit import cli
from tspdkit.experiments import cluster
from tspdkit.julia import evaluate

FOLDER = Path.cwd()
work = cluster._work


def dies_once(job):
    outcome = work(job)
    if not (FOLDER / "died").exists():
        (FOLDER / "died").write_text(job.key)
        os.kill(os.getpid(), signal.SIGKILL)
    return outcome


def always_dies(job):
    os.kill(os.getpid(), signal.SIGKILL)


def benchmark(out, *flags):
    status = cli.run(["benchmark", "experiment.toml", "--out", out, *flags])
    (FOLDER / out / "status").write_text(str(status))


# Even with the dashboard and usage statistics off, this server would look for a cloud's metadata.
Node.start_api_server = lambda *arguments, **options: None

benchmark("here")
local = Cluster(enable_token_auth=False)
try:
    local.add_node(
        num_cpus=2, node_ip_address="127.0.0.1", include_dashboard=False, no_monitor=True
    )
    cluster._work = dies_once
    benchmark("spread", "--ray", local.address)
    cluster._work, cluster.RETRIES = always_dies, 1
    benchmark("doomed", "--ray", local.address, "--first=1", "--seeds=1")
finally:
    local.shutdown()

# Collecting garbage on two threads is what a signal handler left behind by Ray would break.
evaluate("Threads.@threads for i in 1:2; for _ in 1:2000; sum(zeros(10^5)); end; end")
