"""The time that real roads add to a command, and whether their times are OSRM's own.

python benchmarks/roads.py andorra.osm.pbf
"""

import argparse
import csv
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import numpy as np
import osmium
import requests

from tspdkit import formats
from tspdkit.roads import extracts, processes

STREETS = {"residential", "living_street", "primary", "secondary", "tertiary"}


def write_stops(extract: Path, count: int, path: Path) -> None:
    """A spreadsheet of stops, each in the middle of a street that is drawn at random."""
    ways = osmium.FileProcessor(extract).with_locations()
    places = [
        (way.tags.get("name", f"Street {way.id}"), middle.lat, middle.lon)
        for way in ways.with_filter(osmium.filter.KeyFilter("highway"))
        if isinstance(way, osmium.osm.Way) and way.tags["highway"] in STREETS
        if (middle := way.nodes[len(way.nodes) // 2]).location.valid()
    ]
    drawn = np.random.default_rng(1).choice(len(places), count, replace=count > len(places))
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([("name", "lat", "lon"), *(places[i] for i in drawn)])


def seconds(*arguments: str | Path) -> np.ndarray:
    """The wall time and the processor time of one command, with the router's."""
    before, start = resource.getrusage(resource.RUSAGE_CHILDREN), time.perf_counter()
    subprocess.run([sys.executable, "-m", "tspdkit", *arguments], check=True, capture_output=True)
    after = resource.getrusage(resource.RUSAGE_CHILDREN)
    return np.array([time.perf_counter() - start, sum(after[:2]) - sum(before[:2])])


def compare(extract: Path, plan: Path) -> str:
    """The saved plan's times, against one plain request for the whole table."""
    (saved,) = formats.read_saved(plan)
    points, ours = saved.instance.points, 60 * saved.instance.stops.truck_times
    graph = extracts.prepared(extract) / extracts.GRAPH
    with processes.serving(graph, f"--max-table-size={len(points)}") as url:
        places = ";".join(f"{lon},{lat}" for lon, lat in points.tolist())
        answer = requests.get(f"{url}/table/v1/driving/{places}", timeout=600).json()
    reached = np.isfinite(ours)
    apart = np.abs(ours - np.array(answer["durations"], float))[reached].max()
    return f"{apart:.3f} s over {reached.sum():,} pairs"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("extract", type=Path)
    parser.add_argument("--stops", type=int, nargs="+", default=[100, 1000])
    parser.add_argument("--repeats", type=int, default=3)
    asked = parser.parse_args()
    extracts.prepared(asked.extract)
    print("| Stops | Straight lines | Roads | Added | Added CPU | Ratio | Largest difference |")
    print("|---|---|---|---|---|---|---|")
    for count in asked.stops:
        with tempfile.TemporaryDirectory() as name:
            stops, page, plan = (Path(name, each) for each in ("stops.csv", "p.html", "p.json"))
            write_stops(asked.extract, count, stops)
            solve = "solve", stops, "--time-limit", "0.1"
            roads = "--roads", asked.extract
            seconds(*solve, *roads, "--out", plan)  # also warms the caches
            runs = [
                (seconds(*solve, "--out", page), seconds(*solve, *roads, "--out", page))
                for _ in range(asked.repeats)
            ]
            (straight, straight_cpu), (routed, routed_cpu) = np.median(runs, axis=0)
            print(
                f"| {count:,} | {straight:.1f} s | {routed:.1f} s | {routed - straight:.1f} s "
                f"| {routed_cpu - straight_cpu:.1f} s | {routed / straight:.2f} "
                f"| {compare(asked.extract, plan)} |"
            )


if __name__ == "__main__":
    main()
