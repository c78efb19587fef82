"""Draws the routes that the README and the docs show. The page's screenshot needs Chromium."""

import runpy
import tempfile
from dataclasses import replace
from pathlib import Path

import tspdkit as tk
from tspdkit import formats, reports
from tspdkit.formats.options import ReadOptions
from tspdkit.problems import Parameters, build

ROOT = Path(__file__).parents[1]
IMAGES = ROOT / "docs" / "images"
# In kilometres and minutes: 20 and 40 km/h, and six minutes in the air.
VEHICLES = Parameters(truck_speed=20 / 60, drone_speed=40 / 60, range=6)


def amsterdam() -> None:
    stops = tk.read(ROOT / "data" / "examples" / "amsterdam-large.csv").stops
    instance = build(replace(stops, name="Amsterdam, in minutes"), VEHICLES)
    result = tk.solve(instance, iterations=2_000_000, threads=1)
    reports.plot(result, IMAGES / "route.png")
    reports.plot_timeline(result, IMAGES / "timeline.png")
    reports.animate(result, IMAGES / "route.gif")


def day() -> None:
    fleet = Parameters(vehicles=2, drones=2, truck_speed=40, drone_speed=60, payload=2.5)
    (stops,) = formats.read_stops(formats.example_path("delivery"), ReadOptions())
    result = tk.solve(build(replace(stops, name="A delivery day"), fleet), time_limit=5, threads=1)
    reports.plot(result, IMAGES / "day.png")
    offline = runpy.run_path(str(ROOT / "tests" / "browser.py"))
    with tempfile.TemporaryDirectory() as folder, offline["chromium"]() as browser:
        formats.write(path := Path(folder, "day.html"), result)
        with offline["opened"](browser, path, {"width": 1100, "height": 800}) as page:
            page.locator("#slider").fill("620")
            page.locator("#slider").blur()
            top = {"x": 0, "y": 0, "width": 1100}
            top["height"] = page.locator(".sheet").first.bounding_box()["y"] - 4
            page.screenshot(path=IMAGES / "page.png", full_page=True, clip=top)


if __name__ == "__main__":
    amsterdam()
    day()
