"""Workbooks, GPX and VRPLIB solutions, read back by other libraries."""

import datetime as dt

import gpxpy
import openpyxl
import pytest
import vrplib

import tspdkit as tk
from tspdkit import formats
from tspdkit.problems.delivery.solution import DeliverySolution, Step

FORMULA, MARKUP = "=1+1", "</name><b>&"
STOPS = f"""name,lat,lon,demand,open,close,service (min)
Depot,52.00,4.90,,08:00,17:00,
{FORMULA},52.00,4.95,3,09:00,10:00,10
{MARKUP},52.03,4.93,1,,,5
Mill,51.98,4.85,4,,,5
Quarry,52.02,4.86,50,,,5
"""
FLEET = {"problem": "delivery", "vehicles": 2, "capacity": 5, "truck_speed": 30}


@pytest.fixture
def stops(saved):
    return saved(STOPS)


@pytest.fixture
def day(stops):
    instance = tk.read(stops, drones=1, drone_speed=60, **FLEET)
    first = [("launch", 2), ("drive", 1), ("recover", 2, instance.stops.windows[1, 0])]
    first += [("serve", 1), ("drive", 0)]
    second = ("drive", 3), ("serve", 3), ("drive", 0)
    trucks = tuple(tuple(Step(*step) for step in steps) for steps in (first, second))
    return tk.Result(instance, "file", DeliverySolution(trucks, (4,)), 0.0)


def test_a_workbook_has_a_summary_and_a_sheet_for_each_driver(day, tmp_path):
    formats.write(path := tmp_path / "plan.xlsx", day)
    book = openpyxl.load_workbook(path)
    assert book.sheetnames == ["Summary", "Truck 1", "Truck 2"]
    summary = {row[0]: row[1] for row in book["Summary"].values}
    assert (summary["Customers"], summary["Done at"], summary["Quarry"]) == ("3 of 4", "09:17", 4)
    assert ("Trucks", "2", "with 1 drone, 1 drone idle") in [r[:3] for r in book["Summary"].values]
    _, name, _, leave, window, load, tasks, _ = book["Truck 1"][6]
    assert (name.value, name.data_type) == (FORMULA, "s")
    assert (leave.value, window.value, load.value) == (dt.time(9, 10), "09:00 – 10:00", 3)
    assert tasks.value == "09:00  Recover drone 1.1\n09:00  Deliver"


def test_gpx_has_a_route_for_each_truck(day, tmp_path):
    formats.write(path := tmp_path / "plan.gpx", day)
    first, second = gpxpy.parse(path.read_text()).routes
    assert [(at.name, at.latitude, at.longitude) for at in second.points] == [
        ("Depot", 52, 4.9),
        ("1. Mill", 51.98, 4.85),
        ("Depot", 52, 4.9),
    ]
    assert f"Launch drone 1.1 to 2. {MARKUP}" in first.points[0].description


def test_a_day_of_trucks_alone_is_a_vrplib_solution(stops, tmp_path, command):
    result = tk.solve(tk.read(stops, **FLEET), time_limit=0.02)
    formats.write(path := tmp_path / "day.sol", result)
    assert vrplib.read_solution(path)["routes"] == [list(r[1:-1]) for r in result.solution.routes]
    options = [f"--{name.replace('_', '-')}={value}" for name, value in FLEET.items()]
    (checked,) = command("check", stops, path, *options, "--json").records
    assert (checked["valid"], checked["cost"]) == (True, pytest.approx(result.cost))
    assert formats.read_solution(path, result.instance).unserved == (4,)


@pytest.mark.parametrize("more", [{"drones": 1}, {"open_routes": True}])
def test_a_vrplib_solution_cannot_hold_flights_or_open_routes(stops, tmp_path, more):
    with pytest.raises(tk.InputError, match="needs plain routes"):
        formats.check_output(tmp_path / "day.sol", [tk.read(stops, **FLEET, **more)])
