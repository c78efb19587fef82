import math

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tspdkit as tk
from tspdkit.envs import StochasticSimulator
from tspdkit.problems.svrp import Dispatch

RULES = {
    "random": tk.heuristics.random,
    "largest-demand": tk.heuristics.largest_demand,
    "max-reachable": tk.heuristics.max_reachable,
    "solve": tk.solve,
}


def day(*customers, horizon=20, capacity=10):
    """Each customer is x, demand, opening and closing time, on a road where the speed is 1."""
    rows = np.array([(0, 0, 0, horizon), *customers], float)
    points = np.column_stack([rows[:, 0], np.zeros(len(rows))])
    return tk.create(
        points, problem="svrp", demand=rows[:, 1], windows=rows[:, 2:], capacity=capacity
    )


@st.composite
def days(draw):
    """Whole numbers make arrivals, cancellations and the end of the day coincide."""
    size, unit = draw(st.integers(2, 12)), draw(st.sampled_from([1, 0.1, 1e6]))
    rng = np.random.default_rng(draw(st.integers(0, 999)))
    opens, weight = rng.integers(0, 14, size), draw(st.sampled_from([1, 0.1]))
    windows = np.column_stack([opens, opens + rng.choice([0, 1, 2, 3, 5, math.inf], size)])
    windows[0] = 0, 12
    return tk.create(
        unit * rng.integers(0, 4, (size, 2)),
        problem="svrp",
        demand=weight * rng.integers(1, 10, size),
        windows=unit * windows,
        capacity=weight * draw(st.sampled_from([9, 12, 90])),
    )


@given(days())
def test_random_play_costs_what_the_evaluator_says(instance):
    simulator, rng = StochasticSimulator([instance] * 8), np.random.default_rng(0)
    while not simulator.done:
        assert np.isfinite(simulator.features).all()
        simulator.step((simulator.mask * (1 + rng.random(simulator.mask.shape))).argmax(axis=1))
    costs = [instance.evaluate(simulator.solution(episode)) for episode in range(8)]
    assert simulator.costs == pytest.approx(costs, abs=1e-9)


def test_an_arrival_that_is_late_by_rounding_alone_delivers():
    instance = day((0.2, 5, 0.1, 0.3), (9, 1, 0.3, 1))  # 0.1 + 0.2 > 0.3
    assert tk.heuristics.max_reachable(instance).details["served"] == 5


def test_nothing_shows_of_a_customer_before_it_appears():
    pair = [day((3, 5, 1, 6), (x, demand, 8, 13)) for x, demand in ((1, 2), (-4, 9))]
    simulator = StochasticSimulator(pair)
    while simulator.clocks[0] * 5 < 8:
        np.testing.assert_array_equal(*simulator.features)
        simulator.step(simulator.mask.sum(axis=1) - 1)
    assert not np.array_equal(*simulator.features)


def test_a_masked_action_changes_nothing():
    simulator = StochasticSimulator([day((3, 5, 0, 6))] * 2)
    before = simulator.features.copy()
    with pytest.raises(tk.InputError, match="episode 1 has no choice 2"):
        simulator.step([1, 2])
    np.testing.assert_array_equal(simulator.features, before)


def test_largest_demand_chases_what_max_reachable_lets_go():
    instance = day((6, 9, 0, 5), (-2, 4, 0, 5))
    assert tk.heuristics.largest_demand(instance).details["served"] == 0
    result = tk.heuristics.max_reachable(instance)
    assert (result.details["served"], result.cost) == (4, 9)
    assert result.solution.routes == ((0, 2, 0),)


def test_the_vehicle_turns_between_stops_and_refills_when_empty():
    instance = day((4, 3, 0, 20), (-1, 9, 2, 20))
    result = tk.heuristics.largest_demand(instance)
    assert result.solution.turns == ((0, 1), (2, 2), (5, 1), (10, 0), (14, 1))
    assert [activity.end for activity in result.timeline] == [5, 10, 14, 18]
    assert result.cost == 0


def test_the_rules_rank_as_in_the_paper():
    instances = tk.generate("svrp", nodes=101, count=20)
    costs = [np.mean([rule(instance).cost for instance in instances]) for rule in RULES.values()]
    assert np.diff(costs).max() < -10


def test_a_day_too_large_for_the_rules_is_refused():
    with pytest.raises(tk.InputError, match="20,000"):
        tk.solve(tk.generate("svrp", nodes=20_001)[0])


def test_random_days_follow_the_paper():
    instances = tk.generate("svrp", nodes=101, count=50)
    gaps = np.concatenate([np.diff(instance.opens) for instance in instances])
    assert (gaps.mean(), gaps.std()) == pytest.approx((1, 1), abs=0.05)  # exponential, at rate 1
    first = instances[0]
    assert (first.points[0].tolist(), first.horizon, first.speed) == ([0.5, 0.5], 100, 0.1)
    assert first.closes[1:] - first.opens[1:] == pytest.approx(5)


@pytest.mark.parametrize(
    ("solution", "cause"),
    [
        (Dispatch(((0, 1, 0),), turns=((1, 1),)), "before it is known"),
        (Dispatch((), turns=((5, 1), (4, None))), "out of order"),
        (Dispatch((), turns=((3, 2),)), "has node 2"),
        (Dispatch(((0, 1, 0),), turns=((3, 1), (4, None))), "not the ones that the turns lead to"),
    ],
)
def test_the_evaluator_names_the_broken_rule(solution, cause):
    with pytest.raises(tk.InvalidSolution, match=cause):
        day((3, 5, 2, 9)).evaluate(solution)


def test_a_late_visit_delivers_nothing():
    instance = day((3, 5, 2, 9))
    costs = [instance.evaluate(Dispatch(((0, 1, 0),), turns=((time, 1),))) for time in (6, 6.5)]
    assert costs == [0, 5]


def test_a_day_in_a_spreadsheet_is_solved_saved_and_checked(command, tmp_path):
    stops, out = tmp_path / "day.csv", tmp_path / "day.json"
    stops.write_text(
        "x,y,demand,open,close\n0,0,,08:00,12:00\n3,4,5,09:00,10:00\n30,40,2,09:00,10:00\n"
    )
    options = "--problem", "svrp", "--capacity", 6, "--truck-speed", 10
    assert command("solve", stops, *options, "--out", out).status == 0
    assert command("check", out, "--json").records[0]["cost"] == 2
    refused = command("solve", stops, *options, "--out", tmp_path / "day.sol")
    assert (refused.status, "a VRPLIB solution needs" in refused.err) == (2, True)


@pytest.mark.parametrize("rule", ["random", "largest-demand", "max-reachable"])
def test_each_rule_runs_on_the_bundled_example(command, rule):
    records = command("heuristic", rule, "--json").records
    assert {record["problem"] for record in records} == {"svrp"}
