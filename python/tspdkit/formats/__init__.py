"""Reads instances and solutions, and writes results."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

import numpy as np

from tspdkit.formats.options import ReadOptions
from tspdkit.options import take_options
from tspdkit.problems import Instance, Parameters, Result, Stops, build


def read_stops(path: Path, reading: ReadOptions) -> list[Stops]:
    rows = np.loadtxt(path, ndmin=2)[: reading.first]
    return [Stops(name=f"{path.stem}-{i}", points=row.reshape(-1, 2)) for i, row in enumerate(rows)]


def read_all(path: str | Path, **options: Any) -> list[Instance[Any]]:
    reading = ReadOptions(**take_options(ReadOptions, options))
    parameters = Parameters.from_options(options)
    return [build(stops, parameters) for stops in read_stops(Path(path), reading)]


def read(path: str | Path, **options: Any) -> Instance[Any]:
    return read_all(path, **options)[0]


def example_path(problem: str) -> Path:
    raise NotImplementedError


def read_solution(path: Path, instance: Instance[Any]) -> Any:
    raise NotImplementedError


def check_output(path: Path, instances: Sequence[Instance[Any]]) -> None:
    raise NotImplementedError


def write_results(path: Path, results: Sequence[Result]) -> None:
    raise NotImplementedError
