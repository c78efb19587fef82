"""Runs jobs on a Ray cluster."""

import faulthandler
import logging
import os
import socket
from collections.abc import Generator, Iterable, Iterator
from contextlib import contextmanager
from itertools import islice
from types import ModuleType

from tspdkit.errors import InputError, spell
from tspdkit.experiments.jobs import Job, Outcome, run_job

RETRIES = 3  # for a job whose worker or machine dies
QUEUED_PER_CORE = 4
CONNECT_SECONDS = 10


def run_on_cluster(jobs: Iterable[Job], address: str) -> Generator[tuple[Job, Outcome], None, None]:
    """Yield each job with its outcome, as they finish. Closing this cancels the others."""
    waiting = iter(jobs)
    running: dict[object, Job] = {}
    with _connected(address) as ray:
        task = ray.remote(max_retries=RETRIES)(_work)
        try:
            while True:
                # Asked each time, because a cluster may grow.
                room = QUEUED_PER_CORE * max(1, int(ray.cluster_resources().get("CPU", 1)))
                for job in islice(waiting, max(0, room - len(running))):
                    running[task.options(**_needs(ray, job)).remote(job)] = job
                if not running:
                    return
                (finished,), _ = ray.wait(list(running))
                yield running.pop(finished), _outcome(ray, finished)
        finally:
            for reference in running:
                ray.cancel(reference, force=True)


def _needs(ray: ModuleType, job: Job) -> dict[str, object]:
    needs: dict[str, object] = {"num_cpus": _cores(ray, job)}
    if job.run == "evaluate" and ray.cluster_resources().get("GPU"):
        needs["num_gpus"] = 1  # Ray then shows the task that GPU alone
    if job.threads > 1:
        # Julia's threads are fixed at its start. Ray reuses a worker only under equal variables.
        needs["runtime_env"] = {"env_vars": {"JULIA_NUM_THREADS": str(job.threads)}}
    return needs


def _cores(ray: ModuleType, job: Job) -> float:
    """A task that asks for more cores than any machine has would wait for ever."""
    if job.threads == 1:
        return 1
    largest = max(node["Resources"].get("CPU", 0) for node in ray.nodes() if node["Alive"])
    return min(job.threads, largest or job.threads)


def _work(job: Job) -> Outcome:
    # Julia would otherwise start a thread for each core of a machine that workers share.
    os.environ.setdefault("JULIA_NUM_THREADS", str(job.threads))
    return run_job(job)


def _outcome(ray: ModuleType, finished: object) -> Outcome:
    try:
        return ray.get(finished)
    except ray.exceptions.RayError as error:
        cause = getattr(error, "cause", error)
        return f"{type(cause).__name__} on the cluster: " + " ".join(str(cause).split())[:300]


def _check_listening(address: str) -> None:
    """Ray itself keeps trying a wrong HOST:PORT for minutes."""
    host, _, port = address.removeprefix("ray://").rpartition(":")
    if host and port.isdecimal():
        try:
            socket.create_connection((host.strip("[]"), int(port)), CONNECT_SECONDS).close()
        except (OSError, OverflowError, UnicodeError) as error:
            raise InputError(f"there is no Ray cluster to use at {address}: {error}") from None


@contextmanager
def _connected(address: str) -> Iterator[ModuleType]:
    _check_listening(address)
    os.environ.setdefault("RAY_USAGE_STATS_ENABLED", "0")
    try:
        import ray
    except ImportError:
        raise InputError(f"{spell('ray')} needs Ray: pip install 'tspdkit[ray]'") from None
    if ray.is_initialized():  # the caller's own connection stays theirs
        yield ray
        return
    # Ray's two crash reporters would take the signal that Julia's threaded collector relies on.
    # The variable of this name is read on import, which may have been long ago.
    ray._private.ray_constants.RAY_DISABLE_FAILURE_SIGNAL_HANDLER = True
    reporting = faulthandler.is_enabled()
    try:
        ray.init(address, include_dashboard=False, log_to_driver=False, logging_level=logging.ERROR)
    except (OSError, ValueError, RuntimeError) as error:
        raise InputError(f"there is no Ray cluster to use at {address}: {error}") from None
    finally:
        if not reporting:
            faulthandler.disable()
    try:
        yield ray
    finally:
        ray.shutdown()
