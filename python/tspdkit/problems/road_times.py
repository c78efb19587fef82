"""Puts stops on real roads."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated

from tspdkit.errors import InputError, spell, within
from tspdkit.options import POSITIVE, Options
from tspdkit.problems.clock import SECONDS, TimeUnit
from tspdkit.problems.stops import Stops

ROAD_UNIT: TimeUnit = "minutes"  # unless the user names another


@dataclass(frozen=True, kw_only=True)
class RoadOptions(Options):
    roads: Annotated[
        str | Path | None,
        "Take the truck's times from an OpenStreetMap extract (.osm.pbf), or an OSRM server's URL.",
    ] = None
    road_reach: Annotated[
        float | None, "The metres that a driver walks from the road at most. Default 500.", POSITIVE
    ] = None


def on_roads(stops: Stops, asked: RoadOptions) -> Stops:
    """`stops` with the truck's times and streets from an extract or a server, if one is named."""
    roads, reach = asked.roads, asked.road_reach
    if roads is None:
        if reach is not None:
            raise InputError(f"{spell('road_reach')} needs {spell('roads')}")
        return stops
    from tspdkit.roads.network import road_seconds  # slow to import

    with within(stops.name):
        if stops.points is None or not stops.geographic:
            raise InputError(f"{spell('roads')} needs each stop's latitude and longitude")
        if stops.truck_times is not None or stops.distances is not None:
            raise InputError(f"the truck's times are given, so {spell('roads')} cannot set them")
        seconds, streets = road_seconds(stops.points, stops.labels or (), roads, reach)
    unit = stops.clock.unit or ROAD_UNIT
    clock = replace(stops.clock, unit=unit)
    return replace(stops, truck_times=seconds / SECONDS[unit], streets=streets, clock=clock)
