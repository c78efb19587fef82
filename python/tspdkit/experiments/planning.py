"""Turns an experiment into jobs."""

import hashlib
import os
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice, repeat
from pathlib import Path

import numpy as np

from tspdkit import formats
from tspdkit.errors import InputError, speaking, within
from tspdkit.experiments.experiment import Entrant, Experiment, InstanceSet
from tspdkit.experiments.jobs import Job, check_method
from tspdkit.experiments.options import Running
from tspdkit.experiments.public import matching_files, public_files
from tspdkit.options import options_of
from tspdkit.problems import Instance, Json, Parameters, build
from tspdkit.problems.generators import generate
from tspdkit.problems.stops import COLUMNS, Stops

MAX_JOBS = 1_000_000
# The keys of version 1 hold these fields of `Stops` even where they have their defaults.
_FIRST_FIELDS = {"name", "metric", "scale", "rounding", "parameters"}
_BLANK = Stops(points=np.zeros((1, 2)))
# The keys of a file are keywords, even when the command line runs it.
_generate, _read_all = speaking("keywords")(generate), speaking("keywords")(formats.read_all)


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
    folder = experiment.path.parent.absolute()  # for the workers of a cluster
    for each in experiment.sets:
        if not (entrants := experiment.entrants(each)):
            continue
        with within(f"{experiment.path.name}: set {each.name!r}"):
            is_read = each.source != "generate"
            found = _read(each, folder, running) if is_read else _generated(each, folder)
            instances = list(islice(found, running.first))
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


def _generated(each: InstanceSet, folder: Path) -> Iterator[Instance]:
    options = dict(each.options)
    if "nodes" not in options:
        raise InputError("needs the number of nodes to generate")
    if "like" in options:
        options["like"] = _read_all(folder / options["like"], problem="tspd")
    stated = options.pop("problem", None)  # as in `every_set`, for the sets that are read
    for problem in each.what:
        if stated not in (None, problem):
            raise InputError(f"generates {problem}, and its problem is {stated}")
        yield from _generate(problem, **options)


def _read(each: InstanceSet, folder: Path, running: Running) -> Iterator[Instance]:
    options: Json = {"first": running.first} | each.options
    draws: list[Json] = [{"truck_only_seed": seed} for seed in range(each.variants or 0)]
    if "path" in options:
        raise InputError("unknown option 'path'; name the files with files or public")
    if "truck_times" in options:
        options["truck_times"] = folder / options["truck_times"]
    for pattern in each.what:
        if each.source == "public":
            paths = public_files(pattern, data=running.data, first=running.first)
        else:
            paths = matching_files(folder, pattern)
        for path in paths:
            for draw in draws or [{}]:
                yield from _read_all(path, **options | draw)


def _limited(options: Json, running: Running) -> Json:
    limits = {"time_limit": running.time_limit, "iterations": running.iterations}
    if not (given := {name: value for name, value in limits.items() if value is not None}):
        return options
    return {name: value for name, value in options.items() if name not in limits} | given


@speaking("keywords")
def _jobs(
    each: InstanceSet,
    entrant: Entrant,
    options: Json,
    instances: list[Instance],
    seeds: int,
    folder: Path,
) -> list[list[Job]]:
    if changes := {name: options.pop(name) for name in options_of(Parameters) if name in options}:
        instances = [_changed(instance, Parameters(**changes)) for instance in instances]
    for problem in {instance.problem for instance in instances}:
        check_method(entrant.run, problem, options)
    # Files are known by their content: moving one loses no results, and changing it repeats them.
    contents = _locate_routes(options, folder)
    learned = entrant.run == "evaluate" or "checkpoint" in options
    policies = _weights(options, instances, folder) if learned else repeat("")
    jobs = []
    for instance, weights in zip(instances, policies, strict=False):
        method = _digest(entrant.run, options | contents | {"checkpoint": weights or None})
        case = _digest(method, instance.problem, instance.parameters.given(), instance.stops)
        rest = each.name, entrant.name, instance, entrant.run, options
        jobs.append([Job(f"{case}-{seed}", *rest, seed, weights) for seed in range(seeds)])
    return jobs


def _changed(instance: Instance, changes: Parameters) -> Instance:
    stops = replace(instance.stops, parameters=instance.parameters)
    return build(stops, changes, among=[instance.problem])


def _locate_routes(options: Json, folder: Path) -> dict[str, str]:
    """Make the paths of the files that a search starts from absolute, and digest the files."""
    contents = {}
    for name in ("start", "tour"):
        given = options.get(name)
        if isinstance(given, str) and os.path.isfile(path := folder / given):  # noqa: PTH113
            options[name], contents[name] = str(path), _content(path)
    return contents


def _weights(options: Json, instances: list[Instance], folder: Path) -> list[str]:
    """The same for each instance's checkpoint. One that is missing fails only its own rows."""
    from tspdkit.neural.checkpoints import locate, shipped
    from tspdkit.neural.policy import nearest_shipped

    name = options.get("checkpoint")
    # A name that is nowhere stays as it was written, for the message.
    if name and name not in shipped() and any(map(os.path.exists, (folder / name, name))):
        options["checkpoint"] = name = str(folder / name)
    content = cache(lambda source: _content(locate(source)))
    try:
        return [content(name or nearest_shipped(instance)) for instance in instances]
    except InputError:
        return [""] * len(instances)


def _content(path: Path) -> str:
    try:
        with path.open("rb") as file:
            return hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"{path}: cannot be read: {error.strerror}") from None


def _digest(*parts: object) -> str:
    return hashlib.sha256(repr(list(map(_canonical, parts))).encode()).hexdigest()[:24]


def _canonical(value: object) -> object:
    """`value` without what is unset, so that a new option or field leaves old keys valid."""
    if isinstance(value, dict):
        return sorted((name, _canonical(item)) for name, item in value.items() if item is not None)
    if isinstance(value, Stops):
        later = vars(value).keys() - COLUMNS.keys() - _FIRST_FIELDS
        unset = [name for name in later if getattr(value, name) == getattr(_BLANK, name)]
        return _canonical(vars(value) | dict.fromkeys(unset))
    if isinstance(value, Parameters):
        return _canonical(value.given())
    return hashlib.sha256(value.data).hexdigest() if isinstance(value, np.ndarray) else value
