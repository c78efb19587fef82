"""Runs benchmarks on a real Ray cluster on loopback, in a process that is Ray's to disturb."""

import json
import os
import signal
from dataclasses import replace
from pathlib import Path

import ray
from ray.cluster_utils import Cluster

import tspdkit as tk
from tspdkit import cli
from tspdkit.experiments import cluster
from tspdkit.experiments.jobs import Job
from tspdkit.julia import evaluate

FOLDER = Path.cwd()
HOME = {"HOME": str(Path.home()), "USERPROFILE": str(Path.home())}
work = cluster._work


def dies_once(job):
    os.environ.update(HOME)  # where Julia is
    outcome = work(job)
    if not (FOLDER / "died").exists():
        (FOLDER / "died").write_text(job.key)
        os.kill(os.getpid(), signal.SIGKILL)
    return outcome


def always_dies(job):
    os.kill(os.getpid(), signal.SIGKILL)


def tells_its_means(job):
    os.environ.update(HOME)
    work(replace(job, run="solve", options={"iterations": 1, "threads": job.threads}))
    return [evaluate("Threads.nthreads()"), len(ray.get_gpu_ids())]


def means(address):
    (instance,) = tk.generate(nodes=5)
    kinds = [("solve", 1), ("solve", 2), ("evaluate", 1)]
    jobs = [Job("", "", "", instance, run, {"threads": threads}, 0) for run, threads in kinds]
    cluster._work = tells_its_means
    found = dict(cluster.run_on_cluster(jobs, address))
    (FOLDER / "means").write_text(json.dumps([found[job] for job in jobs]))


def benchmark(out, *flags):
    status = cli.run(["benchmark", "experiment.toml", "--out", out, *flags])
    (FOLDER / out / "status").write_text(str(status))


benchmark("here")
local = Cluster(enable_token_auth=False)
try:
    # Even without statistics, a head asks which cloud it is in unless its home has this file.
    (FOLDER / "ray_bootstrap_config.yaml").write_text("provider: {type: local}\n")
    os.environ.update(dict.fromkeys(HOME, str(FOLDER)))
    local.add_node(
        num_cpus=2,
        num_gpus=2,  # Ray hands these out whether or not they exist
        resources={"TPU": 0},  # or Ray would ask a cloud about any that it finds
        node_ip_address="127.0.0.1",
        include_dashboard=False,
        include_log_monitor=False,
        no_monitor=True,
    )
    os.environ.update(HOME)
    means(local.address)
    cluster._work = dies_once
    benchmark("spread", "--ray", local.address)
    cluster._work, cluster.RETRIES = always_dies, 1
    with (FOLDER / "experiment.toml").open("a") as experiment:
        experiment.write("threads = 3\n")  # more than the cluster has
    benchmark("doomed", "--ray", local.address, "--first=1", "--seeds=1")
finally:
    local.shutdown()

# Collecting garbage on two threads is what a signal handler left behind by Ray would break.
evaluate("Threads.@threads for i in 1:2; for _ in 1:2000; sum(zeros(10^5)); end; end")
