"""Writes results in the format that a file's ending asks for."""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from tspdkit.errors import InputError, spell
from tspdkit.formats import agatz, geojson, gpx, itinerary, results_json, tsplib, vrplib_solution
from tspdkit.formats.instances import read_stops
from tspdkit.formats.options import ReadOptions
from tspdkit.formats.source import silenced
from tspdkit.paths import atomic_write, check_writable, one_command
from tspdkit.problems import Instance, Result
from tspdkit.problems.tspd import DroneSolution

__all__ = ["Writer", "check_output", "check_writable", "write", "write_results"]

MAX_SHEET_STOPS = 20_000


class Writer(NamedTuple):
    title: str
    content: Callable[[Sequence[Result]], str | bytes]
    single: bool = False  # holds one solution only
    obstacle: Callable[[Instance], str | None] = lambda instance: None  # what it needs and lacks


def _page(results: Sequence[Result]) -> str:
    from tspdkit.formats.page import page_text  # slow to import

    return page_text(results)


def _workbook(results: Sequence[Result]) -> bytes:
    from tspdkit.formats.workbook import workbook_bytes  # slow to import

    return workbook_bytes(results)


def _needs(what: str, suits: Callable[[Instance], bool]) -> Callable[[Instance], str | None]:
    return lambda instance: None if suits(instance) else f"{what}, unlike {instance.name}"


def _off_the_earth(instance: Instance) -> str | None:
    if instance.points is not None and instance.stops.geographic:
        return None
    has = "only a matrix of times" if instance.points is None else "plane coordinates"
    return f"lat and lon, and {instance.name} has {has}; an .html page or a picture can show it"


def _no_tour(instance: Instance) -> str | None:
    return _needs(spell("problem", "tsp"), lambda each: each.problem == "tsp")(instance)


_too_large = _needs(f"at most {MAX_SHEET_STOPS:,} stops", lambda i: i.size <= MAX_SHEET_STOPS)
_no_drone = _needs("a drone, on one truck", lambda i: i.solution_type is DroneSolution)
_no_plain_routes = _needs(
    "plain routes, without a drone, an open end or turns on the way", vrplib_solution.suits
)

WRITERS = {
    ".json": Writer("results", results_json.results_text),
    ".html": Writer("a page", _page, True, _too_large),
    ".xlsx": Writer("a workbook", _workbook, True, _too_large),
    ".csv": Writer("an itinerary", itinerary.itinerary_text),
    ".geojson": Writer("a map", geojson.geojson_text, False, _off_the_earth),
    ".gpx": Writer("a GPX file", gpx.gpx_text, True, _off_the_earth),
    ".txt": Writer("an Agatz solution", agatz.solution_text, True, _no_drone),
    ".sol": Writer("a VRPLIB solution", vrplib_solution.solution_text, True, _no_plain_routes),
    ".tour": Writer("a TSPLIB tour", tsplib.tour_text, True, _no_tour),
}


def write(path: str | Path, results: Result | Sequence[Result]) -> None:
    """Save results as .json, .html, .xlsx, .csv, .geojson, .gpx, .txt (Agatz), .sol or .tour."""
    listed = [results] if isinstance(results, Result) else list(results)
    check_output(Path(path), [result.instance for result in listed])
    write_results(Path(path), listed)


def check_output(path: Path, instances: Sequence[Instance]) -> None:
    """Refuse, before any work is done, what `write_results` could not or should not write."""
    writer = _writer(path)
    if writer.single and len(instances) > 1:
        remedy = f"use .json, or {spell('first', 1)}"
        raise InputError(f"{path}: {writer.title} is for one instance; {remedy}")
    for instance in instances:
        if obstacle := writer.obstacle(instance):
            raise InputError(f"{path}: {writer.title} needs {obstacle}")
    check_writable(path)
    if _holds_instances(path):
        raise InputError(
            f"{path}: holds stops, which the results would replace; choose another name"
        )


def write_results(path: Path, results: Sequence[Result]) -> None:
    if results:  # an early interrupt leaves none, and must not wipe out an older file
        content = _writer(path).content(results)
        with atomic_write(path) as scratch:
            scratch.write_bytes(
                content.encode(errors="replace") if isinstance(content, str) else content
            )


def _writer(path: Path) -> Writer:
    if (writer := WRITERS.get(path.suffix.lower())) is None:
        known = ", ".join(f"{ending} ({writer.title})" for ending, writer in WRITERS.items())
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
