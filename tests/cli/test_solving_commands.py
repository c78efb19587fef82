import json

import pytest

RECTANGLE = "name,x,y\nDepot,0,0\nA,0,3\n\x1b[31mB,4,3\nC,4,0\n"


@pytest.fixture
def stops(tmp_path):
    path = tmp_path / "stops.csv"
    path.write_text(RECTANGLE)
    return path


def test_json_is_one_object_for_each_instance_in_order(command, stops, tmp_path):
    other = tmp_path / "other.csv"
    other.write_text("x,y\n0,0\n3,4\n")
    done = command("solve", stops, other, "--json", "--no-loops", "--iterations", 2000)
    first, second = done.records
    assert (first["name"], first["problem"], first["method"]) == ("stops", "tspd", "solve")
    assert (first["truck_alone"], first["saving"]) == pytest.approx((14, 1 - first["cost"] / 14))
    assert second["operations"] == [
        {"truck": [0, 1], "drone": None},
        {"truck": [1, 0], "drone": None},
    ]
    assert second["cost"] == 10


def test_text_names_the_stops_and_drops_control_characters(command, stops):
    done = command("heuristic", "ep", stops, "--tour", "search")
    assert "truck Depot → " in done.out
    assert "cost: 10 by ep" in done.out
    assert "\x1b" not in done.out


def test_without_a_file_the_bundled_example_is_solved(command):
    done = command("heuristic", "dps", "--g", 25, "--json")
    assert "bundled example" in done.err
    assert done.records[0]["tour"] in ("search", "concorde")


def test_a_saved_result_is_a_warm_start(command, stops, tmp_path):
    saved = tmp_path / "best.json"
    (first,) = command("solve", stops, "--iterations", 2000, "--out", saved, "--json").records
    (again,) = command("solve", stops, "--iterations", 0, "--start", saved, "--json").records
    assert again["operations"] == first["operations"]


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["solve", "missing.csv"], "missing.csv"),
        (["solve", "--drone-speed", "nan"], "--drone-speed"),
        (["solve", "--problem", "other"], "unknown problem"),
        (["heuristic", "dps", "--g", 0], "--g must be"),
        (["heuristic", "dps", "--problem", "cvrp"], "dps solves tspd"),
        (["heuristic", "unheard-of"], "unheard-of"),
    ],
)
def test_bad_input_exits_with_2(command, arguments, cause):
    done = command(*arguments)
    assert (done.status, done.out) == (2, "")
    assert cause in done.err


def test_doctor_reports_the_runtime(command):
    facts = json.loads(command("doctor", "--json").out)
    assert facts["julia"].startswith("1.")
    assert command("doctor", "--julia-path").out.strip() == facts["executable"]


@pytest.mark.parametrize(("ending", "status"), [(".json", 0), (".tour", 0), (".txt", 2)])
def test_a_truck_tour_is_saved_as_a_tour(command, stops, tmp_path, ending, status):
    out, speed = tmp_path / f"saved{ending}", ("--truck-speed", 2)
    assert command("heuristic", "tour", stops, *speed, "--out", out).status == status
    if status == 0:
        files = [out] if ending == ".json" else [stops, out, *speed]
        assert command("check", *files, "--json").records[0]["cost"] == 7


def test_exact_says_how_far_from_the_optimum_it_may_be(command, stops):
    assert "proven optimal" in command("heuristic", "exact", stops).out
    hurried = ("heuristic", "exact", stops, "--time-limit", 0)
    (record,) = command(*hurried, "--json").records
    # Either vehicle needs 3 to reach each of three customers, and the two share that.
    assert (record["lower_bound"], record["optimal"], record["cost"]) == (4.5, False, 10)
    assert "at most 122.23% above the optimum" in command(*hurried).out
