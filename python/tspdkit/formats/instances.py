"""Tells an instance file's format from its content, and reads it."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from tspdkit.errors import InputError, spell
from tspdkit.formats import (
    agatz,
    bogyrbayeva,
    ha,
    hdf5,
    murray,
    murray_raj,
    sacramento,
    solomon,
    spreadsheet,
    tsplib,
)
from tspdkit.formats.keywords import Keywords, has_keywords
from tspdkit.formats.options import ReadOptions
from tspdkit.formats.source import Source
from tspdkit.formats.spreadsheet.xlsx import is_workbook
from tspdkit.options import takes
from tspdkit.paths import bundled
from tspdkit.problems import Instance, Parameters, Stops, build
from tspdkit.problems.clock import TimeUnit
from tspdkit.problems.doubts import warn_of_flights, warn_of_rounding
from tspdkit.problems.generators import ground_share
from tspdkit.problems.registry import warn_of_ignored
from tspdkit.problems.road_times import on_roads

_SPREADSHEET_OPTIONS = ("depot", "truck_times", "sheet", "decimal", "columns")


@dataclass(frozen=True)
class Request(Parameters, ReadOptions):
    path: str | Path


@takes(Request)
def read(request: Request) -> Instance:
    """The file's instance, or the first of a set. Its problem is inferred unless named."""
    return _requested(replace(request, first=1))[0]


@takes(Request)
def read_all(request: Request) -> list[Instance]:
    """Every instance in a file."""
    return _requested(request)


def _requested(request: Request) -> list[Instance]:
    given = vars(request)
    return read_instances(Path(request.path), ReadOptions.among(given), Parameters.among(given))


def read_instances(
    path: Path, reading: ReadOptions, parameters: Parameters, problems: Sequence[str] = ()
) -> list[Instance]:
    """The file's instances, as whichever of `problems` fits them best."""
    instances = [build(stops, parameters, problems) for stops in read_stops(path, reading)]
    if reading.truck_times or reading.roads:
        warn_of_flights(instances[0])
    warn_of_ignored(instances)
    warn_of_rounding(instances[0])
    return instances


def read_stops(path: Path, reading: ReadOptions) -> list[Stops]:
    found = [on_roads(stops, reading) for stops in _read(path, reading)]
    if reading.truck_only is None:
        return found
    rng = np.random.default_rng(reading.truck_only_seed)
    return [ground_share(stops, reading.truck_only, rng) for stops in found]


def read_places(path: str | Path) -> list[Instance]:
    """For when only the coordinates count, so that the file's loads and windows need no fleet."""
    found = read_stops(Path(path), ReadOptions())
    return [build(stops, Parameters(problem="tsp")) for stops in found]


def example_path(problem: str) -> Path:
    """The problem's own example, or else the plain list of stops."""
    own = bundled("data") / "examples" / ("day.csv" if problem == "delivery" else f"{problem}.h5")
    return own if own.is_file() else bundled("data") / "examples" / "amsterdam.csv"


def _read(path: Path, reading: ReadOptions) -> list[Stops]:
    if folder := murray_raj.folder_of(path):
        found = [murray_raj.read_instance(folder, reading.drone_type)]
    elif reading.drone_type is not None:
        raise InputError(
            f"{path}: {spell('drone_type')} applies to Murray and Raj's instances only"
        )
    elif hdf5.is_set(path):
        found = hdf5.read_instances(path, reading.first)
    elif folder := murray.folder_of(path):
        found = [murray.read_instance(folder)]
    elif os.path.isdir(path):  # noqa: PTH112, as Path.is_dir raises on a name that is too long
        raise InputError(f"{path}: is a folder without tau.csv; name its files, as in {path / '*'}")
    elif not (found := _benchmark(source := Source(path, reading.encoding), reading.first)):
        return [spreadsheet.read_instance(source, reading)]
    for name in _SPREADSHEET_OPTIONS:
        if getattr(reading, name) is not None:
            raise InputError(f"{path}: {spell(name)} applies to CSV, TSV and xlsx stops only")
    return [_in_unit(path, stops, reading.time_unit) for stops in found]


def _in_unit(path: Path, stops: Stops, unit: TimeUnit | None) -> Stops:
    if unit is None:
        return stops
    if stops.clock.unit not in (None, unit):
        cause = f"its times are {stops.clock.unit}"
        raise InputError(f"{path}: {cause}, so {spell('time_unit', unit)} does not apply")
    return replace(stops, clock=replace(stops.clock, unit=unit))


def _benchmark(source: Source, first: int | None) -> list[Stops]:
    """The instances, if the file is in one of the benchmark formats."""
    if is_workbook(source):
        return []
    if source.text.lstrip()[0] == "{":
        raise source.error(
            "is JSON; stops come from CSV, TSV or xlsx, and tspdkit check and plot read our results"
        )
    if has_keywords(source):
        file = Keywords(source)
        return [ha.read_instance(file) if ha.is_instance(file) else tsplib.read_instance(file)]
    for module in (solomon, sacramento, agatz):
        if module.is_instance(source):
            return [module.read_instance(source)]
    return bogyrbayeva.read_instances(source, first) if bogyrbayeva.is_set(source) else []
