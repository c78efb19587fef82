"""Draws the routes that the README and docs/pictures.md show."""

from dataclasses import replace
from pathlib import Path

import tspdkit as tk
from tspdkit import reports
from tspdkit.problems import Parameters, build

ROOT = Path(__file__).parents[1]
IMAGES = ROOT / "docs" / "images"
# In kilometres and minutes: 20 and 40 km/h, and six minutes in the air.
VEHICLES = Parameters(truck_speed=20 / 60, drone_speed=40 / 60, range=6)


def main() -> None:
    stops = tk.read(ROOT / "data" / "examples" / "amsterdam-large.csv").stops
    instance = build(replace(stops, name="Amsterdam, in minutes"), VEHICLES)
    result = tk.solve(instance, iterations=2_000_000, threads=1)
    reports.plot(result, IMAGES / "route.png")
    reports.plot_timeline(result, IMAGES / "timeline.png")
    reports.animate(result, IMAGES / "route.gif")


if __name__ == "__main__":
    main()
