"""One run of one method on one instance. It is the same here as on a cluster's worker."""

from collections.abc import Callable, Generator, Iterable
from dataclasses import dataclass
from functools import lru_cache
from typing import TYPE_CHECKING, Annotated

from tspdkit import heuristics
from tspdkit.errors import EngineError, InputError, NoSolutionFound, speaking
from tspdkit.neural.options import Decoding
from tspdkit.options import Group, built
from tspdkit.problems import Instance, Json, Result, Solution
from tspdkit.solvers import solve
from tspdkit.solvers.best import SolveOptions
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.method import Method

if TYPE_CHECKING:
    from tspdkit.neural import Policy

Outcome = Json | str  # a result's JSON object, or why there is none


@dataclass(frozen=True, kw_only=True)
class _Evaluating(Decoding, Budget):
    checkpoint: Annotated[str, "A shipped name, a run folder or a file."] = ""
    polish: Annotated[bool, "Whether to improve what the policy finds."] = False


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


@speaking("keywords")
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
    if "seed" in options:
        raise InputError("seeds are set for the whole experiment, with seeds = COUNT")
    general: dict[str, Group] = {"solve": SolveOptions, "evaluate": _Evaluating}
    built(general.get(run) or _method(run, problem).options, **options)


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
