import signal
from statistics import fmean

import numpy as np
import pytest

import tspdkit as tk
from delivery_oracle import optimum, tiny_day
from tspdkit import heuristics
from tspdkit.solvers import batch


@pytest.mark.parametrize("seed", range(80))
def test_tiny_days_that_mix_every_rule_match_brute_force(seed):
    day = tiny_day(seed, customers=3 + seed % 2)
    result = tk.solve(tk.create(**day), iterations=3000)
    assert (len(result.solution.unserved), result.cost) == pytest.approx(optimum(day))


@pytest.mark.parametrize("seed", range(6))
@pytest.mark.parametrize("rules", [{}, {"endurance": 40}])
def test_one_truck_with_one_drone_matches_the_exact_method(seed, rules):
    points = np.random.default_rng(seed).uniform(0, 100, (8, 2))
    proven = heuristics.exact(tk.create(points, problem="tspd", loops=False, **rules))
    day = tk.create(points, problem="delivery", drones=1, **rules)
    assert tk.solve(day, iterations=8000).cost == pytest.approx(proven.cost)


@pytest.mark.parametrize(("problem", "options"), [("cvrp", {}), ("mmcvrp", {"vehicles": 4})])
def test_trucks_alone_are_within_a_percent_of_the_fleet_solver(problem, options):
    ratios = []
    for rng in map(np.random.default_rng, range(4)):
        stops = {"points": rng.random((41, 2)), "demand": [0, *rng.integers(1, 10, 40)]}
        ours, theirs = (
            tk.solve(tk.create(**stops, capacity=65, problem=each, **options), iterations=10_000)
            for each in ("delivery", problem)
        )
        assert not ours.solution.unserved
        ratios.append(ours.cost / theirs.cost)
    assert fmean(ratios) == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize(("objective", "ceiling"), [("makespan", 328), ("cost", 377)])
def test_the_search_keeps_its_quality(objective, ceiling):
    days = tk.generate("delivery", nodes=41, count=4, drones=2, objective=objective)
    results = tk.solve_all(days, iterations=6000)
    assert not any(result.solution.unserved for result in results)
    assert fmean(result.cost for result in results) < ceiling


@pytest.mark.parametrize("options", [{}, {"open_routes": True}, {"rules": "sacramento"}])
def test_a_route_that_is_searched_in_sections_stays_valid_and_improves(options):
    (day,) = tk.generate("delivery", nodes=260, vehicles=1, drones=2, **options)
    result = tk.solve(day, iterations=1500)
    assert not result.solution.unserved
    assert result.cost < 0.97 * tk.solve(day, iterations=1).cost


def test_the_work_is_shared_when_one_truck_decides_the_makespan():
    points = [[0, 0], [100, 0], [0, 10], [0, -10], [-10, 0]]
    day = tk.create(points, problem="delivery", vehicles=4)
    assert sorted(day.lengths(tk.solve(day, iterations=3000).solution)) == [20, 20, 20, 200]


def test_the_saving_is_against_the_same_day_without_drones():
    day = tiny_day(0, customers=4)
    day = {key: day[key] for key in ("problem", "truck_times", "drone_times", "demand")}
    day |= {"vehicles": 1, "drones": 2, "objective": "makespan"}
    result, (_, alone) = tk.solve(tk.create(**day), iterations=3000), optimum(day | {"drones": 0})
    assert result.details["truck_alone"] == alone > result.cost
    assert result.details["saving"] == pytest.approx(1 - result.cost / alone)


def test_an_iteration_limit_repeats_on_any_number_of_threads():
    days = tk.generate("delivery", nodes=40, count=3)
    alone = tk.solve(days[2], iterations=200, seed=5, threads=2)
    assert tk.solve_all(days, iterations=200, seed=5, threads=1)[2].solution == alone.solution


def test_threads_give_a_whole_plan_and_a_history_that_ends_with_it():
    result = tk.solve(tk.generate("delivery", nodes=30)[0], time_limit=0.3, threads=2)
    costs = [cost for _, cost in result.history]
    assert costs == sorted(costs, reverse=True)
    assert costs[-1] == pytest.approx(result.cost)


@pytest.mark.parametrize("options", [{}, {"open_routes": True}, {"rules": "sacramento"}])
def test_a_start_is_never_made_worse(options):
    (day,) = tk.generate("delivery", nodes=30, drones=2, **options)
    good = tk.solve(day, iterations=3000)
    assert tk.solve(day, iterations=20).cost > good.cost + 1e-9
    assert tk.solve(day, iterations=20, start=good).cost <= good.cost + 1e-9


def test_progress_is_shown_and_ctrl_c_keeps_the_best_plan(monkeypatch):
    shown = []

    def interrupt_once_there_is_a_plan(status):
        if np.isfinite(status[0, 1]) and not shown:
            shown.extend([status[0, 1], status[0, 0]])
            signal.raise_signal(signal.SIGINT)
        return ""

    monkeypatch.setattr(batch, "_remark", interrupt_once_there_is_a_plan)
    result = tk.solve(tk.generate("delivery", nodes=30)[0], time_limit=60, threads=1)
    assert result.interrupted
    assert not result.solution.unserved
    assert result.cost <= shown[0] + 1e-9
    assert 0 < shown[1] < 0.1  # while the trucks are still planned alone


def test_too_many_customers_are_refused():
    with pytest.raises(tk.InputError, match="5,001"):
        tk.solve(tk.create(np.zeros((5002, 2)), problem="delivery"))
