"""Instances from arrays."""

from collections.abc import Sequence
from dataclasses import KW_ONLY, dataclass
from typing import Annotated

from numpy.typing import ArrayLike

from tspdkit.options import takes
from tspdkit.problems.doubts import warn_of_flights
from tspdkit.problems.instance import Instance
from tspdkit.problems.parameters import Parameters
from tspdkit.problems.registry import build, warn_of_ignored
from tspdkit.problems.road_times import RoadOptions, on_roads
from tspdkit.problems.stops import COLUMNS, Stops

Array = ArrayLike | None


@dataclass(frozen=True)
class Arrays(Parameters, RoadOptions):
    points: Annotated[Array, "Rows of x and y, or of longitude and latitude."] = None
    _: KW_ONLY
    name: Annotated[str, "What results call the instance."] = "instance"
    geographic: Annotated[bool | int, "Whether the points are longitude and latitude."] = False
    labels: Annotated[Sequence[object] | Array, "The stops' names."] = None
    truck_times: Annotated[Array, "A matrix, in place of the truck's metric and speed."] = None
    drone_times: Annotated[Array, "A matrix, in place of the drone's speed."] = None
    flyable: Annotated[Array, "For each stop, whether the drone may serve it."] = None
    demand: Annotated[Array, "Each stop's load."] = None
    windows: Annotated[Array, "Each stop's opening and closing time."] = None
    service: Annotated[Array, "The time spent at each stop."] = None


@takes(Arrays)
def create(given: Arrays) -> Instance:
    """An instance from arrays that have the depot first. Its problem is inferred unless named."""
    fields = vars(given)
    stops = Stops(
        name=given.name,
        metric="great-circle" if given.geographic else "euclidean",
        labels=None if given.labels is None else tuple(map(str, fields["labels"])),
        **{name: fields[name] for name in COLUMNS if name in fields},
    )
    instance = build(on_roads(stops, given), Parameters.among(fields))
    if given.roads:
        warn_of_flights(instance)
    warn_of_ignored([instance])
    return instance
