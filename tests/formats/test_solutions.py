import csv
import json
import math

import pytest
import vrplib

import tspdkit as tk
from tspdkit import formats
from tspdkit.problems.fleet import FleetSolution
from tspdkit.problems.tspd import DroneSolution, Operation

SQUARE = [[0, 0], [0, 3], [4, 3], [4, 0]]
STOPS = "x,y\n0,0\n0,3\n4,3\n4,0\n"
PLAN = DroneSolution((Operation((0,), 1), Operation((0, 3, 0), 2)))  # a loop of 3, then 8


def drone_result(**options):
    return tk.Result(tk.create(SQUARE, **options), "by hand", PLAN, 0.5)


def fleet_result():
    instance = tk.create(SQUARE, demand=[0, 2, 2, 2], capacity=4)
    return tk.Result(instance, "by hand", FleetSolution(((0, 1, 2, 0), (0, 3, 0))), 0.5)


def rejecting_result():
    windows = [[0, math.inf], [0, 1], [0, 9], [0, math.inf]]
    instance = tk.create(SQUARE, windows=windows, vehicles=2)
    return tk.Result(instance, "by hand", FleetSolution(((0, 2, 3, 0), (0, 0)), ((1,), ())), 0.5)


@pytest.mark.parametrize(
    ("make", "ending"),
    [
        *((make, ".json") for make in (drone_result, fleet_result, rejecting_result)),
        (drone_result, ".txt"),
        (fleet_result, ".sol"),
        (rejecting_result, ".sol"),
    ],
)
def test_a_solution_survives_its_file(tmp_path, make, ending):
    result = make()
    formats.write(path := tmp_path / f"out{ending}", result)
    assert formats.read_solution(path, result.instance) == result.solution
    (back,) = formats.read_saved(path, result.instance.parameters, [result.instance.stops])
    assert back.cost == pytest.approx(result.cost)


@pytest.mark.parametrize(
    "result",
    [drone_result(drone_speed=3, range=math.inf, labels="abcd"), rejecting_result()],
    ids=["drone", "windows"],
)
def test_our_json_is_strict_and_holds_the_instance(tmp_path, result):
    formats.write(path := tmp_path / "out.json", result)
    assert json.loads(path.read_text(), parse_constant=pytest.fail)["version"] == 1
    back = formats.read_saved(path)[0].result()
    assert (back.to_json(), back.instance.labels) == (result.to_json(), result.instance.labels)


def test_the_vrplib_package_reads_our_solutions(tmp_path):
    formats.write(path := tmp_path / "out.sol", fleet_result())
    assert vrplib.read_solution(path) == {"routes": [[1, 2], [3]], "cost": 20}


@pytest.mark.parametrize(
    "content",
    ["2 0 3 1", "3,1,4,2,3\n", "TOUR_SECTION\n3 1\n4 2\n-1\n", '{"routes": [[0, 3, 1, 2, 0]]}'],
)
def test_a_tour_starts_at_the_depot_whatever_its_form(saved, content):
    assert formats.read_tour(saved(content, "tour"), 4) == [0, 3, 1, 2]
    with pytest.raises(tk.InputError, match="each of the 5 nodes"):
        formats.read_tour(saved(content, "tour"), 5)


def test_a_written_tour_is_read_back(tmp_path):
    instance = tk.create(SQUARE, problem="tsp")
    solution = instance.solution_type.from_json({"routes": [[0, 3, 2, 1, 0]]})
    formats.write(path := tmp_path / "out.tour", tk.Result(instance, "by hand", solution, 0))
    assert formats.read_tour(path, 4) == [0, 3, 2, 1]


def test_an_itinerary_has_names_and_times_and_no_formulas(tmp_path):
    result = drone_result(name="@set", labels=["Yard", "=1+1", " -2", "a;=b"])
    formats.write(path := tmp_path / "out.csv", result)
    rows = list(csv.DictReader(path.read_text("utf-8-sig").splitlines()))
    legs = [(row["to"], row["end"]) for row in rows if row["activity"] in ("drive", "fly")]
    assert {("'=1+1", "1.5"), ("' -2", "5.5"), ("a;'=b", "7"), ("Yard", "11")} <= set(legs)
    assert {row["instance"] for row in rows} == {"'@set"}


def test_geojson_has_the_longitude_first_and_cuts_at_the_date_line(tmp_path):
    instance = tk.create([[179, 10], [181, 20]], geographic=True)
    result = tk.Result(instance, "by hand", DroneSolution((Operation((0,), 1),)), 0)
    formats.write(path := tmp_path / "out.geojson", result)
    _, stop, out, _ = json.loads(path.read_text())["features"]
    assert (stop["geometry"]["coordinates"], stop["properties"]["vehicle"]) == ([-179, 20], "drone")
    assert out["geometry"]["coordinates"] == [[[179, 10], [180, 15]], [[-180, 15], [-179, 20]]]


@pytest.mark.parametrize(
    ("name", "count", "cause"),
    [
        ("out.xyz", 1, "must end in one of"),
        ("out.geojson", 1, "needs lat and lon"),
        ("out.sol", 1, "needs plain routes, without a drone"),
        ("out.txt", 2, "is for one instance"),
        ("stops.csv", 1, "holds stops"),
        ("stops.csv/out.json", 1, "cannot be written"),
    ],
)
def test_an_unsuitable_output_is_refused(saved, tmp_path, name, count, cause):
    stops = saved(STOPS)
    with pytest.raises(tk.InputError, match=cause):
        formats.write(tmp_path / name, [drone_result()] * count)
    assert (list(tmp_path.iterdir()), stops.read_text()) == ([stops], STOPS)


@pytest.mark.parametrize("ending", [".json", ".csv", ".txt"])
def test_earlier_results_are_replaced(tmp_path, ending):
    formats.write(path := tmp_path / f"out{ending}", drone_result(drone_speed=1))
    before = path.read_text()
    formats.write(path, drone_result())
    assert path.read_text() != before


def test_check_costs_a_solution_under_the_parameters_it_was_solved_with(command, saved, tmp_path):
    formats.write(path := tmp_path / "out.json", drone_result(drone_speed=3))
    for files in ([path], [saved(STOPS), path]):
        finished = command("check", *files, "--json")
        assert (finished.status, finished.records[0]["cost"]) == (0, 10)
    stricter = command("check", path, "--no-loops")
    assert (stricter.status, "loops are not allowed" in stricter.out) == (1, True)


def test_check_pairs_printed_lines_with_their_instances(command, saved):
    stops = saved("0 0 3 4\n0 0 6 8\n", "set.txt")
    trip = [{"truck": [0, 1, 0], "drone": None}]
    lines = [json.dumps({"name": f"set-{i}", "cost": 20, "operations": trip}) for i in (1, 0)]
    finished = command("check", stops, saved("\n".join(lines), "out.jsonl"), "--json")
    assert [(record["valid"], record["cost"]) for record in finished.records] == [
        (True, 20),
        (False, 10),
    ]
    assert "states a cost of 20" in finished.records[1]["fault"]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ('{"operations": [', "line 1: is not valid JSON"),
        ("[" * 100_000, "nested too deeply"),
        ('{"version": 9, "results": []}', "has version 9"),
        ('{"operations": [{"truck": "0"}]}', "operation 1 must look like"),
        ('{"operations": [], "cost": NaN}', '"cost" must be a finite number'),
        ("2\n0 1 -1 0\n", "line 1: announces 2 operations"),
        ("1\n0 0 -1 2 1\n", "line 2: an operation is"),
        ("Route #1: 1 two\n", "line 1: 'two' is not a number"),
    ],
    ids=range(8),
)
def test_check_refuses_a_malformed_solution(command, saved, content, cause):
    finished = command("check", saved(STOPS), saved(content, "solution"))
    assert (finished.status, finished.out) == (2, "")
    assert cause in finished.err


def test_check_runs_on_the_bundled_example(command):
    finished = command("check")
    assert (finished.status, "bundled example" in finished.err) == (0, True)
