"""Turns an experiment into jobs."""

import hashlib
from collections.abc import Iterator
from dataclasses import dataclass, replace
from itertools import islice
from pathlib import Path
from typing import Any

import numpy as np

from tspdkit import formats
from tspdkit.errors import InputError
from tspdkit.experiments.experiment import Entrant, Experiment, InstanceSet, within
from tspdkit.experiments.jobs import Job, check_method
from tspdkit.experiments.options import Running
from tspdkit.experiments.public import matching_files, public_files
from tspdkit.options import take_options
from tspdkit.problems import Instance, Parameters, build
from tspdkit.problems.generators import generate

MAX_JOBS = 1_000_000


@dataclass(frozen=True)
class SetPlan:
    instances: InstanceSet
    jobs: dict[str, list[list[Job]]]  # for each method, by instance and by seed

    def in_order(self) -> Iterator[Job]:
        """Instance by instance, so that a benchmark that is stopped early can still compare."""
        for by_method in zip(*self.jobs.values(), strict=True):
            for by_seed in by_method:
                yield from by_seed


def plan(experiment: Experiment, running: Running) -> list[SetPlan]:
    plans, count, seeds = [], 0, running.seeds or experiment.seeds
    folder = experiment.path.parent
    for each in experiment.sets:
        if not (entrants := experiment.entrants(each)):
            continue
        with within(f"{experiment.path.name}: set {each.name!r}"):
            instances = list(islice(_instances(each, folder, running), running.first))
            if (count := count + len(instances) * len(entrants) * seeds) > MAX_JOBS:
                raise InputError(f"an experiment may have at most {MAX_JOBS:,} runs")
            jobs = {}
            for entrant in entrants:
                with within(f"method {entrant.name!r}"):
                    options = _limited(entrant.options_for(each), running)
                    jobs[entrant.name] = _jobs(each, entrant, options, instances, seeds, folder)
        plans.append(SetPlan(each, jobs))
    if not plans:
        raise InputError(f"{experiment.path.name}: none of these methods runs on these sets")
    return plans


def _instances(each: InstanceSet, folder: Path, running: Running) -> Iterator[Instance[Any]]:
    options = dict(each.options)
    if each.source == "generate":
        if "nodes" not in options:
            raise InputError("needs the number of nodes to generate")
        for problem in each.what:
            yield from generate(problem, **options)
        return
    variants = _variants(options)
    if isinstance(options.get("truck_times"), str):
        options["truck_times"] = folder / options["truck_times"]
    options = {"first": running.first} | options
    for pattern in each.what:
        if each.source == "public":
            paths = public_files(pattern, data=running.data, first=running.first)
        else:
            paths = matching_files(folder, pattern)
        for path in paths:
            for variant in variants:
                yield from formats.read_all(path, **options | variant)


def _variants(options: dict[str, Any]) -> list[dict[str, int]]:
    """Reading options for each draw of the truck-only customers."""
    if (count := options.pop("variants", None)) is None:
        return [{}]
    if type(count) is not int or not 1 <= count <= 1000 or "truck_only" not in options:
        raise InputError("variants must be 1 to 1,000, and needs truck_only")
    return [{"truck_only_seed": seed} for seed in range(count)]


def _limited(options: dict[str, Any], running: Running) -> dict[str, Any]:
    limits = {"time_limit": running.time_limit, "iterations": running.iterations}
    if not (given := {name: value for name, value in limits.items() if value is not None}):
        return options
    return {name: value for name, value in options.items() if name not in limits} | given


def _jobs(
    each: InstanceSet,
    entrant: Entrant,
    options: dict[str, Any],
    instances: list[Instance[Any]],
    seeds: int,
    folder: Path,
) -> list[list[Job]]:
    if changes := take_options(Parameters, options):
        instances = [_changed(instance, Parameters(**changes)) for instance in instances]
    for problem in {instance.problem for instance in instances}:
        check_method(entrant.run, problem, options)
    weights = _locate_checkpoint(options, folder)
    # Trained weights are known by their content, so that moving them loses no results.
    method = _digest(entrant.run, options | {"checkpoint": weights} if weights else options)
    jobs = []
    for instance in instances:
        case = _digest(method, instance.problem, instance.parameters.given(), vars(instance.stops))
        rest = each.name, entrant.name, instance, entrant.run, options
        jobs.append([Job(f"{case}-{seed}", *rest, seed, weights) for seed in range(seeds)])
    return jobs


def _changed(instance: Instance[Any], changes: Parameters) -> Instance[Any]:
    stops = replace(instance.stops, parameters=instance.parameters)
    return build(stops, changes, among=[instance.problem])


def _locate_checkpoint(options: dict[str, Any], folder: Path) -> str:
    """Make the path of a trained checkpoint absolute, and return the digest of its weights."""
    if not isinstance(name := options.get("checkpoint", ""), str):
        raise InputError("checkpoint must be a shipped name or a path")
    if not name or not (path := (folder / name).resolve()).exists():
        return ""
    from tspdkit.neural.checkpoints import locate

    options["checkpoint"] = str(path)
    return hashlib.sha256(locate(path).read_bytes()).hexdigest()


def _digest(*parts: Any) -> str:
    return hashlib.sha256(repr(list(map(_canonical, parts))).encode()).hexdigest()[:24]


def _canonical(value: Any) -> Any:
    """`value` without what is unset, so that a new option or field leaves old keys valid."""
    if isinstance(value, dict):
        return sorted((name, _canonical(item)) for name, item in value.items() if item is not None)
    if isinstance(value, Parameters):
        return _canonical(value.given())
    return hashlib.sha256(value.data).hexdigest() if isinstance(value, np.ndarray) else value
