"""Units of time, times of day, dates and nights."""

import datetime as dt
import io
import math

import openpyxl
import pytest

import tspdkit as tk


def stops(*windows, titles="open;close"):
    return f"x;y;{titles}\n" + "".join(f"{n};0;{cells}\n" for n, cells in enumerate(windows))


@pytest.mark.parametrize(
    ("depot", "customer"),
    [
        ("9:00;17:00", "11:30;13:00"),
        ("9 AM;5 PM", "11:30 a.m.;1pm"),
        ("9:00:00 AM;5:00:00 PM", "11.30am;1.00pm"),
        ("9h00;17h00", "11h30;13h"),
        ("22:00;06:00", "00:30;02:00"),
        ("10 PM;6 AM", "12:30 AM;2 AM"),
        ("21:00;5:00", "23:30;1:00"),
        ("21:00;29:00", "23:30;25:00"),
        ("2027-03-01 09:00;2027-03-01 17:00", "11:30;13:00"),
        ("2027-02-28T22:00Z;2027-03-01T06:00Z", "2027-03-01T01:30+01:00;2027-03-01T02:00Z"),
        ("31.12.2027 22:00;01.01.2028 06:00", "01.01.2028 00:30;01.01.2028 02:00"),
        ("3/1/2027 10:00 PM;3/2/2027 6:00 AM", "3/2/2027 12:30 AM;3/2/2027 2:00 AM"),
        ("1/3/27 22:00;2/3/27 6:00", "2/3/27 0:30;2/3/27 2:00"),
        ("1 Mar 2027 9:00;Mon, 1 Mar 2027 17:00", "March 1, 2027 11:30 AM;1-Mar-27 13:00"),
    ],
)
def test_every_way_of_writing_a_day_gives_the_same_windows(saved, depot, customer):
    path = saved(stops(depot, customer))
    assert tk.read(path, vehicles=1).stops.windows.tolist() == [[0, 8], [2.5, 4]]
    minutes = tk.read(path, vehicles=1, time_unit="minutes")
    assert minutes.stops.windows.tolist() == [[0, 480], [150, 240]]


@pytest.mark.parametrize(
    "cells",
    [
        [dt.time(22), dt.time(6), dt.time(0, 30), dt.time(2)],
        [dt.timedelta(hours=h) for h in (22, 30, 24.5, 26)],
        [dt.datetime(2027, 3, 1) + dt.timedelta(hours=h) for h in (22, 30, 24.5, 26)],
        [dt.datetime(2027, 3, 1) + dt.timedelta(hours=h) for h in (20, 28, 22.5, 24)],
    ],
)
def test_a_workbooks_time_cells(saved, cells):
    book = openpyxl.Workbook()
    book.active.append(["x", "y", "open", "close", "Service"])
    book.active.append([0, 0, *cells[:2]])
    book.active.append([1, 1, *cells[2:], dt.time(0, 15)])
    book.save(stream := io.BytesIO())
    read = tk.read(saved(stream.getvalue(), "stops.xlsx"), vehicles=1).stops
    assert read.windows.tolist() == [[0, 8], [2.5, 4]]
    assert read.offers["service"].values.tolist() == [0, 0.25]


@pytest.mark.parametrize("span", ["11:30-13:00", "11:30 - 1 PM", "11:30 to 13:00", "11:30–13:00"])
def test_a_window_in_one_cell(saved, span):
    path = saved(stops("9:00-17:00", span, titles="Time window"))
    windows = tk.read(path, problem="mtsptwr", vehicles=1).stops.windows
    assert windows.tolist() == [[0, 8], [2.5, 4]]


def test_a_night_without_the_depots_hours_starts_in_the_evening(saved):
    instance = tk.read(saved(stops(";", "1:00;2:00", "23:30;0:30")), vehicles=1)
    assert instance.clock.show(0) == "23:30"
    assert instance.stops.windows.tolist() == [[0, math.inf], [1.5, 2.5], [0, 1]]


def test_a_window_that_is_back_to_front_is_no_night(refusal):
    assert "line 3: a window must close" in refusal(stops("8:00;17:00", "14:00;9:00"), vehicles=1)


@pytest.mark.parametrize(
    ("title", "cell"),
    [
        ("Service", "15"),
        ("Service (s)", "900"),
        ("service_time_hours", "0,25"),
        ("ServiceMinutes", "15"),
        ("Unloading time [min]", "15"),
        ("Dwell", "0:15"),
        ("Duration", "15 min"),
        ("Service (mm:ss)", "15:00"),
    ],
)
def test_a_service_time_is_put_in_the_unit(saved, title, cell):
    path = saved(stops("", cell, titles=title))
    instance = tk.read(path, time_unit="minutes", problem="tsp", columns={"service": title})
    assert (instance.stops.service.tolist(), instance.ignored) == ([0, 15], ("service",))
    assert tk.read(path, time_unit="minutes").stops.offers["service"].values.tolist() == [0, 15]


def test_the_titles_of_windows_have_units_too(saved):
    path = saved(stops("0;8", "30;2", titles="open (min);close (h)"))
    windows = tk.read(path, vehicles=1, time_unit="minutes").stops.windows
    assert windows.tolist() == [[0, 480], [30, 120]]


@pytest.mark.parametrize(("unit", "time"), [(None, 2), ("hours", 2), ("minutes", 120)])
def test_with_a_unit_speeds_on_the_globe_are_kilometres_an_hour(saved, unit, time):
    instance = tk.read(saved("lat,lon\n0,0\n1,0\n"), truck_speed=55.6, time_unit=unit)
    assert instance.truck.time(0, 1) == pytest.approx(time, rel=1e-3)


def test_a_matrix_that_states_its_unit_is_converted(saved):
    roads = saved("from,to,Duration (s)\n0,1,1800\n", "roads.csv")
    path = saved(stops("9:00;17:00", "9:00;12:00"))
    assert tk.read(path, vehicles=1, truck_times=roads).truck.time(0, 1) == 0.5
    assert tk.read(path, vehicles=1, truck_times=roads, time_unit="minutes").truck.time(1, 0) == 30
