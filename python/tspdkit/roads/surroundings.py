"""An extract's streets, which maps draw behind the routes without any tile server."""

from array import array
from pathlib import Path

import numpy as np

from tspdkit.roads.streets import DECIMALS, Floats, Street

MAX_POINTS = 80_000  # about half a megabyte of a page or a saved plan
_UNITS = 1e7  # in a degree, as OpenStreetMap stores them
_RANKS = {
    **dict.fromkeys(("motorway", "trunk", "primary"), 0),
    **dict.fromkeys(("secondary", "tertiary"), 1),
    **dict.fromkeys(("unclassified", "residential", "living_street"), 2),
    "service": 3,
}


def index(extract: Path, folder: Path) -> None:
    """Save the streets' points, and for each street its rank, its span of them and its box."""
    import osmium

    ways = osmium.FileProcessor(extract, osmium.osm.NODE | osmium.osm.WAY).with_locations()
    ways.with_filter(osmium.filter.EntityFilter(osmium.osm.WAY))
    ways.with_filter(osmium.filter.KeyFilter("highway"))
    points, streets = array("i"), array("i")
    for way in ways:
        assert isinstance(way, osmium.osm.Way)
        if (rank := _RANKS.get(way.tags["highway"].removesuffix("_link"))) is None:
            continue
        places = [(node.x, node.y) for node in way.nodes if node.location.valid()]
        if len(places) > 1:
            east, north = zip(*places, strict=True)
            box = min(east), min(north), max(east), max(north)
            streets.extend((rank, len(points) // 2, len(places), *box))
            points.extend(value for place in places for value in place)
    np.save(folder / "points.npy", np.reshape(points, (-1, 2)))
    np.save(folder / "streets.npy", np.reshape(streets, (-1, 7)))


def around(stops: Floats, folder: Path) -> list[Street]:
    """The streets near `stops`. If they are too many, the smaller and farther ones give way."""
    points, streets = (np.load(folder / f"{name}.npy", "r") for name in ("points", "streets"))
    low, high = _UNITS * stops.min(axis=0), _UNITS * stops.max(axis=0)
    aspect = np.array([np.cos(np.radians(stops[:, 1].mean())), 1])
    span = max(((high - low) * aspect).max(), 0.01 * _UNITS)
    outside = np.maximum(low - streets[:, 5:], streets[:, 3:5] - high) * aspect
    away = outside.max(axis=1) / span
    near = np.flatnonzero(away < 0.7)
    # Whole ranks go at once, since a random half of the lanes would look like a broken map.
    tiers = 2 * streets[near, 0] + 3 * (away[near] > 0.15)
    fitting = np.cumsum(np.bincount(tiers, streets[near, 2])) <= MAX_POINTS
    return [
        Street(rank, (points[first : first + count] / _UNITS).round(DECIMALS))
        for rank, first, count in streets[near[fitting[tiers]], :3].tolist()
    ]
