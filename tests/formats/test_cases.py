"""Small files of the kinds that planners bring, each with its right answer."""

import re
import shutil
from pathlib import Path

import pytest

import tspdkit as tk

CASES = Path(__file__).parent / "cases"


@pytest.fixture
def solved(command, caplog, tmp_path, monkeypatch):
    """Runs `solve` among copies of the cases. Its `err` has the warnings too."""
    shutil.copytree(CASES, tmp_path, dirs_exist_ok=True)
    monkeypatch.chdir(tmp_path)

    def solve(arguments, *more):
        finished = command(
            "solve",
            *arguments.split(),
            "--iterations",
            20_000 if "closed" in arguments else 500,
            *more,
        )
        finished.err += caplog.text
        return finished

    return solve


@pytest.mark.parametrize(
    ("arguments", "cost"),
    [
        ("windows-loads.csv --drone-speed 2", 21.5),
        ("windows-loads.csv --vehicles 2 --capacity 8", 23),
        ("wide-windows.csv --vehicles 1 --problem delivery", 210),
        ("short-days.vrp", 140),
        ("spaced-titles.txt --problem tsp", 14),
        ("two-vans.vrp", 640),
        ("two-vans.vrp --split", 520),
        ("closed-stops.csv --truck-times closed-roads.csv", 169),
        ("clock.csv --truck-times clock-minutes.csv --vehicles 1 --time-unit minutes", 71),
        ("unit-square.tsp --problem tsp --truck-metric euclidean", 1.2),
        ("degrees-as-xy.csv --problem tsp --column lon=X --column lat=Y", 0.494),
        ("loads-only.csv --truck-times matrix.csv --capacity 6", 18),
        ("other-titles.csv --capacity 6 --column name=Town", 18),
        ("pairs.csv --problem tsp", 14),
        ("matrix-inf-diagonal.csv --problem tsp", 14),
        ("matrix-triangle.csv --problem tsp", 14),
        ("matrix-gaps.csv --problem tsp", 14),
        ("overnight.csv --vehicles 1", 4.414),
        ("dates.csv --vehicles 1", 4.414),
    ],
)
def test_the_right_cost_which_check_confirms(solved, command, arguments, cost):
    (record,) = solved(arguments, "--json", "--out", "plan.json").records
    assert record["cost"] == pytest.approx(cost, abs=5e-4)
    name, *options = arguments.split()
    assert command("check", "plan.json").status == 0
    assert command("check", name, "plan.json", *options).status == 0


@pytest.mark.parametrize(
    ("arguments", "cost", "warning"),
    [
        ("wide-windows.csv --vehicles 1", 100, "give --problem delivery"),
        ("clock.csv --truck-times clock-minutes.csv --vehicles 1", 100, "hours, give --time-unit"),
        ("unit-square.tsp", 0, "give --truck-metric euclidean"),
        ("degrees-as-xy.csv --problem tsp", 0.006, "give --column lon=X --column lat=Y"),
        ("stray-quotes.csv --problem tsp", 14.142, "line 3 opens a quote that ends on line 5"),
        ("remarked-row.csv --problem tsp", 19.946, "line 4: '#B' looks like a remark"),
    ],
)
def test_a_legal_but_unlikely_result_comes_with_its_remedy(solved, arguments, cost, warning):
    finished = solved(arguments, "--json")
    assert finished.records[0]["cost"] == pytest.approx(cost, abs=5e-4)
    assert warning in finished.err


def test_a_table_without_titles_is_not_taken_for_a_set(solved):
    finished = solved("no-titles.txt")
    assert (finished.status, finished.out) == (2, "")
    assert "add a header" in finished.err


def test_the_stops_file_survives(solved):
    finished = solved("overwritten.csv --decimal comma --depot Yard --out overwritten.csv")
    assert finished.status == 2
    assert Path("overwritten.csv").read_bytes() == (CASES / "overwritten.csv").read_bytes()


def test_the_plan_has_the_names_and_the_clock(solved):
    assert "Yard → " in solved("other-titles.csv --capacity 6 --column name=Town").out
    minutes = "clock.csv --truck-times clock-minutes.csv --vehicles 1 --time-unit minutes"
    assert "back at 10:11" in solved(minutes).out


def test_the_near_stops_are_shared(solved):
    (record,) = solved("one-far-stop.csv --vehicles 4 --json").records
    assert record["cost"] == 200
    assert sorted(len(route) - 2 for route in record["routes"]) == [1, 1, 2, 2]
    assert "vehicle 8: stays at the depot" in solved("one-far-stop.csv --vehicles 8").out


def test_a_stated_fleet_binds_every_method_and_check(solved, command):
    Path("three.sol").write_text("Route #1: 1\nRoute #2: 2\nRoute #3: 3 4\n")
    checked = command("check", "two-vans.vrp", "three.sol")
    assert (checked.status, "3 routes for 2 vehicles" in checked.out) == (1, True)
    savings = command("heuristic", "savings", "two-vans.vrp")
    assert (savings.status, "no plan for so small a fleet" in savings.err) == (1, True)
    assert "too few vehicles" in solved("two-vans.vrp --vehicles 1").err


@pytest.mark.parametrize(
    ("stated", "remark"),
    [(1.2, "not rounded; to check it that way, give --truck-metric"), (4, "rounded up"), (7, None)],
)
def test_check_names_another_rounding(solved, command, stated, remark):
    Path("tour.sol").write_text(f"Route #1: 1 2 3\nCost {stated}\n")
    checked = command("check", "unit-square.tsp", "tour.sol", "--problem", "tsp")
    assert checked.status == 1
    assert remark in checked.err if remark else "convention" not in checked.err


@pytest.mark.parametrize(
    ("keyword", "parameter", "value"),
    [("MAX_VEHICLES : 2", "vehicles", 2), ("VEHICLES_MAX_DISTANCE : 300", "shift", 300)],
)
def test_other_spellings_of_a_limit_bind(saved, keyword, parameter, value):
    text = re.sub("VEHICLES.*", keyword, (CASES / "two-vans.vrp").read_text())
    assert getattr(tk.read(saved(text, "vans.vrp")).parameters, parameter) == value


def test_what_is_left_out_is_named(solved):
    Path("vans.vrp").write_text("FIXED_COST : 5\n" + Path("two-vans.vrp").read_text())
    finished = solved("vans.vrp --problem tsp --json")
    assert finished.records[0]["ignored"] == ["demand", "vehicles", "capacity"]
    assert "give --problem cvrp" in finished.err
    assert "not used: 'FIXED_COST'" in finished.err


@pytest.mark.parametrize("metric", ["EUC_2D", "ATT", "MAX_2D"])
def test_every_rounding_that_swallows_the_legs_is_pointed_out(saved, caplog, metric):
    tk.read(saved((CASES / "unit-square.tsp").read_text().replace("EUC_2D", metric), "t.tsp"))
    assert "round" in caplog.text


def test_check_counts_the_customers_that_a_valid_plan_leaves_out(solved, command):
    solved("wide-windows.csv --vehicles 1 --out plan.json")
    assert command("check", "plan.json").out.endswith("cost 100, 3 not served\n")


@pytest.mark.parametrize(("closes", "ignored"), [(10, ["depot_close"]), (11, None)])
def test_a_return_after_the_depot_closes_is_pointed_out(solved, command, closes, ignored):
    Path("late.csv").write_text(f"x,y,open,close\n0,0,1,{closes}\n3,4,0,9\n")
    finished = solved("late.csv --vehicles 1 --json --out plan.json")
    assert finished.records[0].get("ignored") == ignored
    assert ("after the depot closes" in finished.err) == bool(ignored)
    assert command("check", "plan.json", "--json").records[0].get("ignored") == ignored
