import math

import numpy as np
import pytest

import tspdkit as tk
from tspdkit.problems.fleet import FleetSolution

LINE = [(0, 0), (1, 0), (2, 0), (-3, 0)]
DEMAND = [0, 4, 5, 6]
WINDOWS = [(0, 1), (3, 4), (0, 4), (0, 2)]  # customer 3 is out of reach


def routes(*trips, rejected=None):
    return FleetSolution(tuple((0, *trip, 0) for trip in trips), rejected)


@pytest.mark.parametrize(
    ("options", "problem"),
    [
        ({"vehicles": 2}, "mmcvrp"),
        ({"demand": DEMAND, "capacity": 9}, "cvrp"),
        ({"demand": DEMAND, "capacity": 9, "vehicles": 2}, "mmcvrp"),
        ({"windows": WINDOWS, "vehicles": 2}, "mtsptwr"),
    ],
)
def test_the_problem_is_inferred(options, problem):
    assert tk.create(LINE, **options).problem == problem


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"demand": DEMAND}, "`capacity`"),
        ({"capacity": 9}, "needs a demand"),
        ({"capacity": 9, "vehicles": 2}, "needs a demand"),
        ({"windows": WINDOWS, "problem": "mtsptwr"}, "`vehicles`"),
        ({"beta": 5, "vehicles": 2}, "opening and a closing"),
        ({"windows": WINDOWS, "demand": DEMAND, "split": True}, "leaves out the file's windows"),
        ({"demand": DEMAND, "capacity": 5}, "customer 3 has a demand of 6.*split=True"),
        ({"demand": DEMAND, "capacity": 7, "vehicles": 2}, "too few vehicles.*total demand of 15"),
        ({"demand": DEMAND, "capacity": 8, "vehicles": 2}, "too few vehicles.*no 2 of them fit"),
    ],
)
def test_an_incomplete_or_infeasible_instance_says_why(options, message):
    with pytest.raises(tk.InputError, match=message):
        tk.create(LINE, **options)


def test_costs_include_the_return_to_the_depot():
    solution = routes([1, 2], [3])
    assert tk.create(LINE, demand=DEMAND, capacity=9).evaluate(solution) == 10
    assert tk.create(LINE, demand=DEMAND, capacity=9, vehicles=2).evaluate(solution) == 6


@pytest.mark.parametrize(
    ("solution", "message"),
    [
        (routes([1, 2]), "customer 3 is not served"),
        (routes([1, 2], [3, 1]), "customer 1 appears 2 times"),
        (routes([1], [2, 3]), "route 2 carries 11"),
        (routes([1], [2], [3]), "3 routes for 2 vehicles"),
        (routes([1, 0, 2], [3]), "returns to the depot"),
        (routes([1, 2], [3, -1]), "has node -1"),
        (routes([1, 2], [], rejected=((), (3,))), "cannot reject"),
        (FleetSolution(((0, 1, 2), (0, 3, 0))), "start and end at the depot"),
    ],
)
def test_a_broken_rule_is_named(solution, message):
    with pytest.raises(tk.InvalidSolution, match=message):
        tk.create(LINE, demand=DEMAND, capacity=9, vehicles=2).evaluate(solution)


def test_rounding_does_not_overload_a_vehicle():
    instance = tk.create(LINE[:3], demand=[0, 0.1, 0.2], capacity=0.3)
    assert instance.evaluate(routes([1, 2])) == 4


def test_split_deliveries_may_need_an_early_trip_to_hold_back():
    instance = tk.create(LINE[:3], demand=[0, 6, 4], capacity=5, split=True)
    first, second = instance.deliveries(routes([1, 2], [1]))
    assert [*first, *second] == pytest.approx([1, 4, 5])
    with pytest.raises(tk.InvalidSolution, match="only 9 of the demand of 10"):
        instance.evaluate(routes([1], [2]))


def test_waiting_counts_and_a_rejection_is_shared_among_the_assigned():
    solution = routes([1, 2], [], rejected=((3,), ()))
    instance = tk.create(LINE, windows=WINDOWS, vehicles=2, beta=30)
    assert instance.evaluate(solution) == 6 + 30 / 3
    assert [step.kind for step in instance.timeline(solution)] == [
        "drive",
        "wait",
        "drive",
        "drive",
    ]
    overall = tk.create(LINE, windows=WINDOWS, vehicles=2, beta=30, objective="overall")
    assert overall.evaluate(solution) == 6 / 2 + 30 / 4


def test_vehicles_leave_when_the_depot_opens():
    instance = tk.create(LINE[:2], windows=[(8, 18), (10, 11)], vehicles=1)
    assert instance.evaluate(routes([1])) == 3


@pytest.mark.parametrize(
    ("solution", "message"),
    [
        (routes([1, 2], [3]), "reaches customer 3 at 3, after its window closes at 2"),
        (routes([1, 2], rejected=((3,), ())), "each route needs one"),
        (routes([1, 2], rejected=((3, 2),)), "appears 2 times"),
        (routes([1, 2], rejected=((3, 9),)), "has node 9"),
    ],
)
def test_a_broken_window_or_rejection_is_named(solution, message):
    with pytest.raises(tk.InvalidSolution, match=message):
        tk.create(LINE, windows=WINDOWS, vehicles=2).evaluate(solution)


def test_solutions_survive_json():
    for solution in (routes([1, 2], [3]), routes([1], [], rejected=((2,), (3,)))):
        assert FleetSolution.from_json(solution.to_json()) == solution
    for fields in ({}, {"routes": [0, 1, 0]}, {"routes": [[0, True, 0]]}):
        with pytest.raises(tk.InputError, match="node numbers"):
            FleetSolution.from_json(fields)


def test_a_walk_is_cut_at_the_depot():
    assert FleetSolution.from_walk([0, 2, 1, 0, 0, 3]) == routes([2, 1], [3])


def test_random_instances_follow_the_papers():
    (fleet,) = tk.generate("mmcvrp", nodes=30)
    assert (fleet.vehicles, fleet.capacity) == (3, math.ceil(0.4 * fleet.demand.sum()))
    assert fleet.truck.time(0, 1) == math.ceil(2000 * math.dist(*fleet.points[:2]))
    assert [tk.generate("cvrp", nodes=n)[0].capacity for n in (11, 21, 51, 101)] == [20, 30, 40, 50]
    (timed,) = tk.generate("mtsptwr", nodes=30)
    assert timed.points[0].tolist() == [0.5, 0.5]
    assert np.allclose((timed.closes - timed.opens)[1:], 3)
