"""A town for OSRM: a grid whose southernmost street is one-way, and an island to its east."""

import csv
from itertools import count

WEST, SOUTH, BLOCK = 5.0, 1.0, 0.002  # degrees; a block is about 222 m
# OSRM snaps to a cut-off road only where it finds no network of 1,000 or more segments.
TOWN, HAMLET = 18, 4
STRAIT = 2  # blocks between the grid and the island


def corner(east, north):
    return round(WEST + east * BLOCK, 6), round(SOUTH + north * BLOCK, 6)


def island(side=TOWN):
    return corner(side - 1 + STRAIT, 1.5)


def write_map(path, side=TOWN):
    rows = [[(east, north) for east in range(side)] for north in range(side)]
    streets = [
        *rows,
        *zip(*rows, strict=True),
        [(side - 1 + STRAIT, north) for north in range(4)],
    ]
    ids = dict(zip(dict.fromkeys(place for way in streets for place in way), count(1)))
    lines = ['<?xml version="1.0"?>', '<osm version="0.6">']
    for place, node in ids.items():
        lines.append('<node id="{}" lon="{}" lat="{}"/>'.format(node, *corner(*place)))
    for number, way in enumerate(streets, 1):
        nodes = "".join(f'<nd ref="{ids[place]}"/>' for place in way)
        one_way = '<tag k="oneway" v="yes"/>' * (number == 1)
        lines.append(f'<way id="{number}">{nodes}<tag k="highway" v="residential"/>{one_way}</way>')
    path.write_text("\n".join([*lines, "</osm>"]))
    return path


def write_stops(path, places, **columns):
    """`places` maps names to longitude and latitude, with the depot first."""
    rows = zip(places, *zip(*places.values(), strict=True), *columns.values(), strict=True)
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([("name", "lon", "lat", *columns), *rows])
    return path


STOPS = {
    "Depot": corner(0.5, 0),
    "Baker": corner(3.5, 0),
    "Chemist": corner(9, 4.5),
    "Dairy": corner(15.5, 12),
    "Florist": corner(2, 14.5),
    "Grocer": corner(8.5, 9),
}
