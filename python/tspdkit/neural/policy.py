"""Solving with a trained model."""

import math
import time
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import cache
from itertools import groupby, islice
from pathlib import Path
from typing import cast

import torch

from tspdkit.errors import InputError, spell
from tspdkit.neural.checkpoints import Checkpoint, locate, shipped
from tspdkit.neural.config import Config
from tspdkit.neural.devices import choose_device, mixed_precision, seeded
from tspdkit.neural.options import Decoding
from tspdkit.neural.tasks import TASKS
from tspdkit.neural.tasks.scheduler import SchedulerTask
from tspdkit.options import keywords
from tspdkit.problems import Instance, Json, Result, build
from tspdkit.problems.doubts import warn_of_results
from tspdkit.problems.instance import S
from tspdkit.progress import progress_bar
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.method import as_list
from tspdkit.solvers.outcome import result_of

# Nodes decoded between two updates of the progress bar.
NODES_PER_ROUND = 200_000


class Policy:
    """A trained model, from `load_policy`."""

    def __init__(self, checkpoint: Checkpoint, name: str, device: str = "auto") -> None:
        self.name = name
        self._checkpoint = checkpoint
        self._model = checkpoint.model().to(choose_device(device)).eval()
        self._warm = False

    @property
    def problem(self) -> str:
        return self._model.task.problem

    @property
    def training(self) -> Json:
        """The `command`, `seed`, `steps`, `cpu_seconds` and `validation_cost` that made it.

        `parent` holds the same for the checkpoint that it started from, and `total_cpu_seconds`
        counts all its parents in.
        """
        return self._checkpoint.training

    def __repr__(self) -> str:
        config = self._checkpoint.config
        return (
            f"<policy {self.name!r}: {config.model} for {config.problem} with {config.nodes} nodes>"
        )

    def save(self, path: str | Path) -> None:
        """Write a compact checkpoint file, as the shipped ones are."""
        self._checkpoint.halved().write(Path(path))

    @keywords(Decoding, Budget)
    def solve(
        self,
        instance: Instance[S],
        *,
        samples: int | None = None,
        beam: int | None = None,
        polish: bool = False,
        time_limit: float | None = None,
        iterations: int | None = None,
        seed: int = 0,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> Result[S]:
        """Decode greedily, or keep the best of `samples` or of a `beam`.

        `polish=True` then improves the solution, within `time_limit` or `iterations` if given,
        and keeps the policy's own cost in `details`.
        """
        given = locals()
        return self._solve([instance], Decoding.among(given), Budget.among(given), polish)[0]

    @keywords(Decoding, Budget)
    def solve_all(
        self,
        instances: Iterable[Instance[S]],
        *,
        samples: int | None = None,
        beam: int | None = None,
        polish: bool = False,
        time_limit: float | None = None,
        iterations: int | None = None,
        seed: int = 0,
        threads: int | None = None,
        progress: bool | None = None,
    ) -> list[Result[S]]:
        """Like `solve`. The instances of a batch share its time and its random numbers."""
        given = locals()
        return self._solve(instances, Decoding.among(given), Budget.among(given), polish)

    def _solve(
        self, instances: Iterable[Instance[S]], decoding: Decoding, budget: Budget, polish: bool
    ) -> list[Result[S]]:
        listed = as_list(instances)
        for instance in listed:
            self._model.task.check(instance)
        results: list[Result] = []
        try:
            with progress_bar(self.name, budget.progress) as show, _threads(budget.threads):
                for result in self._decode_all(listed, decoding, budget.seed):
                    results.append(self._polished(result, budget) if polish else result)
                    results[-1].details |= self._model.task.details(results[-1])
                    if results[-1].interrupted:
                        break
                    if polish or len(results) % 16 == 1:
                        done = len(results)
                        show(done / len(listed), f"{done} of {len(listed)} instances")
        except KeyboardInterrupt:
            if not results:
                raise
            results[-1].interrupted = True
        warn_of_results(results)
        return cast(list[Result[S]], results)

    def _decode_all(
        self, instances: Sequence[Instance], decoding: Decoding, seed: int
    ) -> Iterator[Result]:
        width, done = decoding.samples or decoding.beam or 1, 0
        for _, group in groupby(instances, self._model.task.shape):
            for first in group:
                batch = [first, *islice(group, NODES_PER_ROUND // (first.size * width))]  # noqa: B031
                yield from self._decode(batch, decoding, seed, done)
                done += len(batch)

    def _decode(self, batch: list[Instance], decoding: Decoding, *seed: int) -> list[Result]:
        device, prepare = self._model.device, self._model.task.prepare
        sampling = bool(
            decoding.samples
        )  # the others keep full precision, to agree across machines
        with torch.no_grad(), seeded(device, *seed), mixed_precision(device, sampling):
            if not self._warm:  # Julia compiles on first use, which is not the instance's time
                small = Decoding(beam=decoding.beam and 2, samples=decoding.samples and 2)
                with seeded(device, 0):
                    self._model.solve(prepare(batch[:1], 0), small)
                self._warm = True
            started = time.perf_counter()
            decoded = self._model.solve(prepare(batch, seed[0]), decoding)
        solutions = list(map(self._model.task.finish, batch, decoded))
        seconds, method = (time.perf_counter() - started) / len(batch), f"{self.name} {decoding}"
        return [
            result_of(instance, method, solution, seconds)
            for instance, solution in zip(batch, solutions, strict=True)
        ]

    def _polished(self, pure: Result, budget: Budget) -> Result:
        polished = self._model.task.polish(pure.instance, pure.solution, budget)
        best = polished if polished.cost < pure.cost else pure
        details = {"policy_cost": pure.cost, "policy_seconds": pure.seconds}
        method, seconds = f"{pure.method} + {polished.method}", pure.seconds + polished.seconds
        return Result(
            pure.instance, method, best.solution, seconds, details, interrupted=polished.interrupted
        )


def load_policy(source: str | Path, *, device: str = "auto") -> Policy:
    """The policy of a shipped name such as `tspd`, of a run folder, or in a checkpoint file."""
    name = Path(source).resolve().name.removesuffix(".safetensors")
    return Policy(Checkpoint.read(locate(source)), name, device)


def load_scheduler(source: str | Path) -> Policy:
    """Like `load_policy`, but a policy that would ignore the truck's tour is refused."""
    task = Checkpoint.read(locate(source), weights=False).config.problem
    if task != SchedulerTask.name:
        raise InputError(
            f"{source}: was trained for {task}, not with {spell('problem', 'scheduler')}"
        )
    return load_policy(source)


def nearest_shipped(instance: Instance) -> str:
    """The name of the shipped checkpoint whose training was most like `instance`.

    A checkpoint that is named after its problem is meant for every size and kind. It takes
    whatever the nearest of the others was not made for.
    """
    configs = _shipped_configs()
    misfits = {
        name: TASKS[config.problem].misfit(config, instance)
        for name, config in configs.items()
        if TASKS[config.problem].problem == instance.problem != name
    }
    if min(misfits.values(), default=math.inf) == math.inf:
        raise InputError(
            f"{instance.name}: no shipped checkpoint solves {instance.problem}; "
            f"train one and give {spell('checkpoint')}"
            if instance.problem in TASKS
            else f"{instance.name}: no policy solves {instance.problem}; use solve, or leave out "
            f"some of what the file states with {spell('problem')}"
        )
    nearest = min(misfits, key=misfits.__getitem__)
    if instance.problem not in configs:
        return nearest
    config = configs[nearest]
    suits = instance.points is not None and TASKS[config.problem].made_for(config, instance)
    return nearest if suits else instance.problem


def adopted(instance: Instance, problem: str) -> Instance:
    """`instance` as one of `problem`, if its file could as well have meant that."""
    if instance.problem not in TASKS[problem].also_reads:
        return instance
    return build(instance.stops, replace(instance.parameters, problem=problem))


@cache
def _shipped_configs() -> dict[str, Config]:
    return {name: Checkpoint.read(path, weights=False).config for name, path in shipped().items()}


@contextmanager
def _threads(count: int | None) -> Iterator[None]:
    usual = torch.get_num_threads()
    torch.set_num_threads(min(count or usual, usual))
    try:
        yield
    finally:
        torch.set_num_threads(usual)
