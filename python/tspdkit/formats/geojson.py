"""Routes on a map, as GeoJSON (RFC 7946)."""

import json
from collections.abc import Iterator, Sequence
from itertools import pairwise

from tspdkit.problems import Result
from tspdkit.roads.streets import CREDIT
from tspdkit.scene import Scene
from tspdkit.scene.ground import wrapped

VERSION = 1

Fields = dict[str, object]
Position = list[float]


def geojson_text(results: Sequence[Result]) -> str:
    collection: Fields = {"type": "FeatureCollection", "version": VERSION}
    if any(result.instance.stops.streets for result in results):
        collection["attribution"] = CREDIT
    collection["features"] = [each for result in results for each in _features(Scene(result))]
    return json.dumps(collection) + "\n"


def _features(scene: Scene) -> Iterator[Fields]:
    """A point for each stop, then a line for each leg."""
    instance, labels = scene.instance, scene.instance.labels
    assert instance.points is not None
    for node, (longitude, latitude) in enumerate(instance.points.tolist()):
        facts: Fields = {"node": node, "name": labels[node], "vehicle": None, "arrival": None}
        if leg := scene.arrivals.get(node):
            facts |= {"vehicle": leg.vehicle} | _times(scene, arrival=leg.end)
        if node in scene.outline.unserved:
            facts["unserved"] = scene.outline.unserved[node]
        yield _feature(scene, "Point", [wrapped(longitude), latitude], facts)
    for leg in scene.result.timeline:
        if leg.kind in ("drive", "fly"):
            facts = {"vehicle": leg.vehicle, "activity": leg.kind}
            facts |= _times(scene, start=leg.start, end=leg.end)
            facts |= {"from": labels[leg.origin], "to": labels[leg.destination]}
            lines = _cut([[wrapped(longitude), north] for longitude, north in scene.way(leg)])
            if len(lines) == 1:
                yield _feature(scene, "LineString", lines[0], facts)
            else:
                yield _feature(scene, "MultiLineString", lines, facts)


def _times(scene: Scene, **times: float) -> Fields:
    clock = scene.instance.clock
    of_day = {f"{name}_clock": clock.show(time) for name, time in times.items() if clock.start}
    return {**times, **of_day}


def _feature(scene: Scene, shape: str, coordinates: object, facts: Fields) -> Fields:
    return {
        "type": "Feature",
        "geometry": {"type": shape, "coordinates": coordinates},
        "properties": {"instance": scene.instance.name, **facts},
    }


def _cut(line: list[Position]) -> list[list[Position]]:
    """A line across the 180th meridian is cut there, or a map would draw it round the world."""
    lines = [line[:1]]
    for origin, destination in pairwise(line):
        if abs(origin[0] - destination[0]) > 180:
            before, after = 180 - abs(origin[0]), 180 - abs(destination[0])
            latitude = origin[1] + (destination[1] - origin[1]) * before / (before + after or 1)
            edge = 180.0 if origin[0] > 0 else -180.0
            lines[-1].append([edge, latitude])
            lines.append([[-edge, latitude]])
        lines[-1].append(destination)
    return lines
