"""The TSP-D evaluator, on a 4 by 3 rectangle that can be checked by eye."""

import numpy as np
import pytest
from hypothesis import given

import tspdkit as tk
from drone_instances import instances
from tspdkit.problems.tspd import DroneSolution, Operation

RECTANGLE = [(0, 0), (0, 3), (4, 3), (4, 0)]


def plan(*operations):
    return DroneSolution(tuple(Operation(tuple(truck), drone) for truck, drone in operations))


# Each operation drives 5 and flies 3.5.
DIAGONALS = plan(([0, 2], 1), ([2, 0], 3))


@pytest.mark.parametrize(
    ("options", "cost"),
    [
        ({}, 10),
        ({"drone_speed": 1}, 14),
        ({"truck_speed": 0.5}, 20),
        ({"truck_metric": "manhattan"}, 14),
        ({"range": 3.5, "endurance": 5}, 10),
        ({"recharge": 2}, 12),
        ({"rules": "fstsp", "launch": 1, "recovery": 2}, 7 + 8),
        ({"rules": "recharge", "launch": 1, "recovery": 2}, 6.5 + 6.5),
        ({"rules": "recharge", "launch": 0.5, "recharge": 1, "endurance": 4}, 5 + 1 + 5),
    ],
)
def test_each_rule_set_times_the_flights_its_own_way(options, cost):
    assert tk.create(RECTANGLE, **options).evaluate(DIAGONALS) == pytest.approx(cost)


def test_the_drone_recharges_while_the_truck_drives():
    line = tk.create([(0, 0), (1, 0), (2, 0), (3, 0), (1, 0)], recharge=2.5)
    assert line.evaluate(plan(([0, 2], 1), ([2, 3], None), ([3, 0], 4))) == 2 + 2.5 + 3


def test_only_a_launch_at_the_very_start_is_free():
    instance = tk.create(RECTANGLE, rules="fstsp", launch=1)
    assert instance.evaluate(plan(([0, 1], None), ([1, 3, 0], 2))) == 3 + 1 + 9


def test_loops_and_revisits_cost_their_time():
    assert tk.create(RECTANGLE).evaluate(plan(([0], 1), ([0], 2), ([0], 3))) == 3 + 5 + 4
    back_and_forth = plan(([0, 1], None), ([1, 2, 1], 3), ([1, 0], None))
    assert tk.create(RECTANGLE, revisits=True).evaluate(back_and_forth) == 3 + 8 + 3


@pytest.mark.parametrize(
    ("options", "solution", "cause"),
    [
        ({}, plan(([0, 2], 1), ([2, 0], None)), "customer 3 is served by no one"),
        ({}, plan(([0, 2], 1), ([2, 3, 0], 1)), "customer 1 is served more than once"),
        ({}, plan(([0, 2], 1), ([2, 3, 0], 2)), "customer 2 is served more than once"),
        ({}, plan(([0, 2], 1), ([3, 0], None)), "must start at node 2"),
        ({}, plan(([0, 2], 1), ([2, 3], None)), "ends at node 3"),
        ({}, plan(([0, -1], 1)), "names node -1"),
        ({}, plan(([0, 1, 2, 3, 0], 0)), "may not serve"),
        ({}, plan(([0, 1, 2, 1], 3), ([1, 0], None)), "revisits=True"),
        ({}, plan(([0, 1, 0], None), ([0, 2, 0], 3)), "revisits=True"),
        ({"revisits": True}, plan(([0, 1, 2, 1, 0], 3)), "without meeting the drone"),
        ({"loops": False}, plan(([0], 1), ([0, 2, 0], 3)), "is a loop"),
        ({"loops": False}, plan(([0, 0], 1), ([0, 2, 0], 3)), "is a loop"),
        ({"flyable": [0, 0, 1, 1]}, DIAGONALS, "may not serve"),
        ({"range": 3.4}, DIAGONALS, "needs 3.5 of range"),
        ({"endurance": 4}, DIAGONALS, "needs 5 of endurance"),
        ({"rules": "fstsp", "recovery": 1, "endurance": 5.5}, DIAGONALS, "needs 6 of endurance"),
        ({"rules": "recharge"}, plan(([0, 2, 3, 0], 1)), "any_span=True"),
    ],
)
def test_a_broken_rule_is_named(options, solution, cause):
    with pytest.raises(tk.InvalidSolution, match=cause):
        tk.create(RECTANGLE, **options).evaluate(solution)


def test_the_timeline_shows_who_waits():
    timeline = tk.create(RECTANGLE).timeline(DIAGONALS)
    drone = [(each.kind, each.start, each.end) for each in timeline if each.vehicle == "drone"]
    expected = [("launch", 0, 0), ("fly", 0, 1.5), ("fly", 1.5, 3.5), ("wait", 3.5, 5)]
    assert drone[:5] == [*expected, ("land", 5, 5)]
    assert [each.kind for each in timeline if each.vehicle == "truck"] == ["drive", "drive"]


@given(instances(smallest=2))
def test_the_truck_is_accounted_for_from_start_to_finish(instance):
    result = tk.solve(instance, iterations=300)
    now, node = 0.0, 0
    for activity in result.timeline:
        assert activity.start <= activity.end <= result.cost * (1 + 1e-9)
        if activity.vehicle == "truck":
            assert (activity.start, activity.origin) == (pytest.approx(now), node)
            now, node = activity.end, activity.destination
    assert (now, node) == (pytest.approx(result.cost), 0)


def test_a_solution_survives_json():
    assert DroneSolution.from_json(DIAGONALS.to_json()) == DIAGONALS
    with pytest.raises(tk.InputError, match="operation 1"):
        DroneSolution.from_json({"operations": [{"truck": [0, "1"]}]})


def test_great_circle_distances_are_in_kilometres():
    equator = tk.create([(179.5, 0), (-179.5, 0)], geographic=True)
    assert equator.truck.time(0, 1) == pytest.approx(111.195, abs=1e-3)


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"points": [(0, 0), (np.nan, 1)]}, r"points\[1, 0\] is nan"),
        ({"points": [(0, 0), (1,)]}, "rows of equal length"),
        ({"points": []}, "has 0 stops"),
        ({}, "needs coordinates"),
        ({"truck_times": [[0, -1], [1, 0]]}, "zero or more"),
        ({"truck_times": [[0, 1, 2], [1, 0, 2]]}, "shape"),
        ({"truck_times": [[0, 1], [1, 0]], "truck_speed": 2}, "cannot be set"),
        ({"points": [(0, 91)], "geographic": True}, "latitude"),
        ({"points": RECTANGLE, "drone_speed": 0}, "`drone_speed` must be"),
        ({"points": RECTANGLE, "range": float("nan")}, "`range` must be"),
        ({"points": RECTANGLE, "rules": "other"}, "one of agatz"),
        ({"points": RECTANGLE, "launch": 1}, "need rules='fstsp'"),
        ({"points": RECTANGLE, "rules": "fstsp", "loops": True}, "agatz rules only"),
        ({"points": RECTANGLE, "problem": "tspd", "beta": 1}, "`beta` does not apply"),
        ({"points": RECTANGLE, "dronespeed": 1}, "unknown option"),
    ],
)
def test_bad_input_names_its_cause(arguments, cause):
    with pytest.raises(tk.InputError, match=cause):
        tk.create(**arguments)
