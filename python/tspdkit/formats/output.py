"""Writes results in the format that a file's ending asks for."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Any, NamedTuple

from tspdkit.errors import InputError
from tspdkit.formats import agatz, geojson, itinerary, results_json, tsplib, vrplib_solution
from tspdkit.formats.instances import read_stops
from tspdkit.formats.options import ReadOptions
from tspdkit.formats.source import silenced
from tspdkit.paths import atomic_write, check_writable, one_command
from tspdkit.problems import Instance, Result
from tspdkit.problems.fleet import FleetSolution
from tspdkit.problems.tspd import DroneSolution

__all__ = ["Writer", "check_output", "check_writable", "write", "write_results"]


class Writer(NamedTuple):
    title: str
    text: Callable[[Sequence[Result]], str]
    single: bool = False  # holds one solution only
    needs: str = ""
    suits: Callable[[Instance[Any]], bool] = lambda instance: True


def _has_drone(instance: Instance[Any]) -> bool:
    return instance.solution_type is DroneSolution


_WRITERS = {
    ".json": Writer("results", results_json.results_text),
    ".csv": Writer("an itinerary", itinerary.itinerary_text),
    ".geojson": Writer(
        "a map", geojson.geojson_text, False, "lat and lon", lambda i: i.stops.geographic
    ),
    ".txt": Writer("an Agatz solution", agatz.solution_text, True, "a drone", _has_drone),
    ".sol": Writer(
        "a VRPLIB solution",
        vrplib_solution.solution_text,
        True,
        "plain routes, without a drone or turns on the way",
        lambda instance: instance.solution_type is FleetSolution,
    ),
    ".tour": Writer(
        "a TSPLIB tour", tsplib.tour_text, True, "--problem tsp", lambda i: i.problem == "tsp"
    ),
}


def write(path: str | Path, results: Result | Sequence[Result]) -> None:
    """Save results as .json, .csv (an itinerary), .geojson, .txt (Agatz), .sol or .tour."""
    listed = [results] if isinstance(results, Result) else list(results)
    check_output(Path(path), [result.instance for result in listed])
    write_results(Path(path), listed)


def check_output(path: Path, instances: Sequence[Instance[Any]]) -> None:
    """Refuse, before any work is done, what `write_results` could not or should not write."""
    writer = _writer(path)
    if writer.single and len(instances) > 1:
        raise InputError(f"{path}: {writer.title} is for one instance; use .json, or --first 1")
    for instance in instances:
        if not writer.suits(instance):
            raise InputError(f"{path}: {writer.title} needs {writer.needs}, unlike {instance.name}")
    check_writable(path)
    if _holds_instances(path):
        raise InputError(
            f"{path}: holds stops, which the results would replace; choose another name"
        )


def write_results(path: Path, results: Sequence[Result]) -> None:
    if results:  # an early interrupt leaves none, and must not wipe out an older file
        text = _writer(path).text(results)
        with atomic_write(path) as scratch:
            scratch.write_text(text, encoding="utf-8", errors="replace", newline="")


def _writer(path: Path) -> Writer:
    if (writer := _WRITERS.get(path.suffix.lower())) is None:
        known = ", ".join(f"{ending} ({writer.title})" for ending, writer in _WRITERS.items())
        raise InputError(f"{path}: the name must end in one of {known}")
    return writer


def _holds_instances(path: Path) -> bool:
    if not path.is_file():
        return False
    try:
        with one_command(), silenced():  # a look at the file does not make it an input
            read_stops(path, ReadOptions(first=1))
    except InputError:
        return False
    return True
