"""Routes on a map, as GeoJSON (RFC 7946)."""

import json
from collections.abc import Iterator, Sequence
from typing import Any

from tspdkit.problems import Result

VERSION = 1


def geojson_text(results: Sequence[Result]) -> str:
    features = [feature for result in results for feature in _features(result)]
    return (
        json.dumps({"type": "FeatureCollection", "version": VERSION, "features": features}) + "\n"
    )


def _features(result: Result) -> Iterator[dict[str, Any]]:
    """A point for each stop, then a line for each leg."""
    instance = result.instance
    assert instance.points is not None
    labels = instance.labels
    places = [[_wrapped(lon), lat] for lon, lat in instance.points.tolist()]
    legs = [activity for activity in result.timeline if activity.kind in ("drive", "fly")]
    # A drone also flies to the truck's stops, so there the truck's first arrival is what counts.
    ranked = sorted(legs, key=lambda leg: (leg.kind == "drive", -leg.end))
    arrivals = {leg.destination: leg for leg in ranked}
    for node, place in enumerate(places):
        leg = arrivals.get(node)
        served = {"vehicle": leg and leg.vehicle, "arrival": leg and leg.end}
        yield _feature(result, "Point", place, {"node": node, "name": labels[node], **served})
    for vehicle, kind, start, end, origin, destination in legs:
        facts = {"vehicle": vehicle, "activity": kind, "start": start, "end": end}
        facts |= {"from": labels[origin], "to": labels[destination]}
        yield _feature(result, *_line(places[origin], places[destination]), facts)


def _feature(result: Result, shape: str, coordinates: Any, facts: dict[str, Any]) -> dict[str, Any]:
    return {
        "type": "Feature",
        "geometry": {"type": shape, "coordinates": coordinates},
        "properties": {"instance": result.instance.name, **facts},
    }


def _wrapped(longitude: float) -> float:
    return longitude if abs(longitude) <= 180 else (longitude + 180) % 360 - 180


def _line(origin: list[float], destination: list[float]) -> tuple[str, Any]:
    """A leg across the 180th meridian is cut there, or a map would draw it round the world."""
    if abs(origin[0] - destination[0]) <= 180:
        return "LineString", [origin, destination]
    before, after = 180 - abs(origin[0]), 180 - abs(destination[0])
    latitude = origin[1] + (destination[1] - origin[1]) * before / (before + after or 1)
    edge = 180.0 if origin[0] > 0 else -180.0
    return "MultiLineString", [[origin, [edge, latitude]], [[-edge, latitude], destination]]
