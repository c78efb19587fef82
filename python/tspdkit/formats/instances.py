"""Tells an instance file's format from its content, and reads it."""

import os
import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import islice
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
from tspdkit.formats.source import Source, log
from tspdkit.formats.spreadsheet.grid import is_workbook
from tspdkit.options import flag, takes
from tspdkit.paths import bundled
from tspdkit.problems import Instance, Parameters, Stops, build
from tspdkit.problems.generators import ground_share
from tspdkit.problems.registry import warn_of_ignored
from tspdkit.problems.road_times import on_roads

_SPREADSHEET_OPTIONS = ("depot", "truck_times", "sheet", "decimal")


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
    if reading.truck_times and instances[0].problem == "tspd" and parameters.drone_speed is None:
        log.warning("the drone has its default speed; give --drone-speed in the road times' unit")
    warn_of_ignored(instances)
    return instances


def read_stops(path: Path, reading: ReadOptions) -> list[Stops]:
    found = [on_roads(stops, reading) for stops in _read(path, reading)]
    if reading.truck_only is None:
        return found
    rng = np.random.default_rng(reading.truck_only_seed)
    return [ground_share(stops, reading.truck_only, rng) for stops in found]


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
            raise InputError(f"{path}: {flag(name)} applies to CSV, TSV and xlsx stops only")
    return found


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
    return bogyrbayeva.read_instances(source, first) if _has_instance_lines(source) else []


def _has_instance_lines(source: Source) -> bool:
    """Whether the lines are runs of coordinates, and not the rows of a table or a matrix."""
    if source.path.suffix.lower() in (".csv", ".tsv"):
        return False
    rows = [text[:1000].split()[:4] for _, text in islice(source.lines(), 4)]
    if len(rows[0]) < 4 or not all(re.fullmatch(r"[-+.\deE]+|nan|inf", w, re.I) for w in rows[0]):
        return False
    width = len(next(source.lines())[1].split(maxsplit=5))
    zero = [[re.fullmatch(r"0\.?0*(e.0+)?", word) is not None for word in row] for row in rows]
    is_matrix = len(rows) == 4 and all(row[i : i + 1] == [True] for i, row in enumerate(zero))
    has_windows = width == 4 and zero[0][2]
    return not is_matrix and not has_windows
