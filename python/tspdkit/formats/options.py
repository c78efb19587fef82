"""How to read a file."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated, Literal

from tspdkit.options import Bounds
from tspdkit.problems.clock import TimeUnit
from tspdkit.problems.road_times import RoadOptions


@dataclass(frozen=True, kw_only=True)
class ReadOptions(RoadOptions):
    first: Annotated[int | None, "Take only each file's first instances.", Bounds(1)] = None
    depot: Annotated[str | None, "The name of a spreadsheet's depot. Default: the first row."] = (
        None
    )
    truck_times: Annotated[
        Path | str | None, "Road times, as a matrix or as rows of from, to and time."
    ] = None
    time_unit: Annotated[
        TimeUnit | None,
        "What matrices, durations and results are in. With lat and lon, speeds are then km/h.",
    ] = None
    columns: Annotated[
        Mapping[str, str] | None, "The title of the column that has a role, as in demand=Weight."
    ] = None
    sheet: Annotated[str | None, "The sheet of a workbook that holds the stops."] = None
    encoding: Annotated[str | None, "The text's encoding, such as cp1250. Detected."] = None
    decimal: Annotated[
        Literal["point", "comma"] | None, "A spreadsheet's decimal mark. Detected."
    ] = None
    drone_type: Annotated[
        int | None, "For Murray and Raj's instances: 101 (default) to 104.", Bounds(1)
    ] = None
    truck_only: Annotated[
        float | None, "Close this share of the customers, at random, to the drone.", Bounds(0, 1)
    ] = None
    truck_only_seed: Annotated[int, "Decides which customers those are.", Bounds(0)] = 0
