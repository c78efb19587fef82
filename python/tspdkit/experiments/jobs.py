"""One run of one method on one instance. It is the same here as on a cluster's worker."""

from collections.abc import Callable, Generator, Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING

from tspdkit import heuristics
from tspdkit.errors import EngineError, InputError, NoSolutionFound
from tspdkit.options import Group, built, options_of, refuse_unknown, take_options
from tspdkit.problems import Instance, Json, Result, Solution
from tspdkit.solvers import solve
from tspdkit.solvers.best import SolveOptions
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.method import Method

if TYPE_CHECKING:
    from tspdkit.neural import Policy

Outcome = Json | str  # a result's JSON object, or why there is none


@dataclass(frozen=True, eq=False)
class Job:
    key: str  # a digest of everything that decides the result
    set: str
    label: str
    instance: Instance
    run: str  # solve, evaluate or the name of a heuristic
    options: Json
    seed: int
    weights: str = ""  # a digest of the checkpoint, which training may since have replaced

    @property
    def threads(self) -> int:
        # One thread by default, so that times can be compared with the papers' and across machines.
        return self.options.get("threads", 1)


def run_here(jobs: Iterable[Job]) -> Generator[tuple[Job, Outcome], None, None]:
    return ((job, run_job(job)) for job in jobs)


def run_job(job: Job) -> Outcome:
    options: Json = dict(job.options, seed=job.seed, threads=job.threads, progress=False)
    try:
        solver = _solver(job, options)
        result = solver(job.instance, **options)
    except (InputError, NoSolutionFound, EngineError) as error:
        return str(error)
    if result.interrupted:
        raise KeyboardInterrupt  # a run that was cut short must not count
    return result.to_json()


def check_method(run: str, problem: str, options: Json) -> None:
    """Refuse an unknown method or option now, and not after hours of other runs."""
    own = dict(options)
    if "seed" in own:
        raise InputError("seeds are set for the whole experiment, with seeds = COUNT")
    if run != "evaluate":
        group: Group = SolveOptions if run == "solve" else _method(run, problem).options
        built(group, **own)
        return
    Budget(**take_options(Budget, own))
    from tspdkit.neural.options import Decoding

    Decoding(**take_options(Decoding, own))
    if not isinstance(polish := own.get("polish", False), bool):
        raise InputError(f"polish must be true or false, not {polish!r}")
    refuse_unknown(own, ["checkpoint", "polish", *options_of(Decoding)])


def _solver(job: Job, options: Json) -> Callable[..., Result]:
    """What runs `job`. It takes a policy's checkpoint out of `options`."""
    if job.run != "evaluate":
        return solve if job.run == "solve" else _method(job.run, job.instance.problem)
    from tspdkit.neural.policy import nearest_shipped

    source = options.pop("checkpoint", None) or nearest_shipped(job.instance)
    return _policy(source, job.weights).solve


def _method(run: str, problem: str) -> Method[..., Solution]:
    if (method := heuristics.BY_NAME.get(run)) is None:
        known = ", ".join(["solve", "evaluate", *heuristics.BY_NAME])
        raise InputError(f"cannot run {run!r}; choose from {known}")
    if problem not in method.problems:
        raise InputError(f"{run} solves {' and '.join(method.problems)}, and not {problem}")
    return method


@lru_cache(maxsize=8)
def _policy(source: str, weights: str) -> "Policy":
    from tspdkit.neural import load_policy

    return load_policy(source)
