import itertools
import os
import sys

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import tspdkit as tk
from tspdkit.errors import EngineError, InputError, InvalidSolution
from tspdkit.problems.fleet import FleetSolution
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.tours import concorde, exact, starting_tours

SQUARE = [[0, 0], [1, 1], [1, 0], [0, 1]]


def uniform(nodes, seed=0):
    return tk.generate("tsp", nodes=nodes, seed=seed)[0]


def length(times, tour):
    return times[tour[:-1], tour[1:]].sum()


@st.composite
def small_matrices(draw):
    size = draw(st.integers(1, 7))
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    times = rng.integers(0, draw(st.sampled_from([1, 3, 1000])), (size, size)).astype(float)
    np.fill_diagonal(times, 0)
    return (times + times.T * draw(st.booleans())) * draw(st.sampled_from([1e-9, 1, 1e9]))


@settings(max_examples=30)
@given(small_matrices())
def test_the_proof_and_the_search_agree_with_brute_force(times):
    customers = range(1, len(times))
    best = min(length(times, [0, *order, 0]) for order in itertools.permutations(customers))
    proven, _ = exact.optimal_tour(times, [0, *customers, 0])
    assert sorted(proven[1:]) == list(range(len(times)))
    assert length(times, proven) == pytest.approx(best, rel=1e-9, abs=0)
    found = tk.solve(tk.create(truck_times=times, problem="tsp"), iterations=200)
    assert found.cost == pytest.approx(best, rel=1e-9, abs=0)


@pytest.mark.parametrize("forbidden", [1e9, 1e15, 1e100])
@pytest.mark.parametrize("symmetric", [True, False])
def test_forbidden_roads_do_not_swamp_the_sums(forbidden, symmetric):
    times = uniform(25).truck.matrix()
    closed = np.random.default_rng(0).random(times.shape) < 0.35
    times[closed | closed.T if symmetric else closed] = forbidden
    instance = tk.create(truck_times=times, problem="tsp")
    proven = tk.heuristics.tour(instance, tour="exact")
    assert tk.solve(instance, iterations=2000).cost == pytest.approx(proven.cost)
    assert proven.cost < 25


@pytest.mark.parametrize(("addresses", "stops_at_each"), [(2, 9), (30, 3), (30, 15), (30, 200)])
def test_many_stops_at_one_address_add_nothing(addresses, stops_at_each):
    instance = uniform(addresses)
    points = np.random.default_rng(0).permutation(instance.points.repeat(stops_at_each, 0))
    crowded = tk.heuristics.tour(tk.create(points), tour="search")
    assert crowded.cost == pytest.approx(tk.solve(instance, iterations=200).cost)


def test_the_proof_does_not_rest_on_a_good_incumbent():
    instance = uniform(30)
    times = instance.truck.matrix()
    proven, _ = exact.optimal_tour(times, [*range(30), 0])
    assert length(times, proven) == pytest.approx(tk.solve(instance, iterations=300).cost)


@pytest.mark.parametrize("source", ["search", "exact"])
@pytest.mark.parametrize(
    ("name", "optimum"), [("berlin52.tsp", 7542), ("gr17.tsp", 2085), ("br17.atsp", 39)]
)
def test_published_optima(command, public_data, source, name, optimum):
    run = command("heuristic", "tour", public_data / "tsplib" / name, "--tour", source, "--json")
    (record,) = run.records
    assert (record["problem"], record["cost"], record["tour"]) == ("tsp", optimum, source)


def test_a_tour_file_is_read_and_turned_to_the_depot(tmp_path):
    path = tmp_path / "square.tour"
    path.write_text("TYPE: TOUR\nDIMENSION: 4\nTOUR_SECTION\n2\n4\n1\n3\n-1\nEOF\n")
    result = tk.heuristics.tour(tk.create(SQUARE), tour=path)
    assert result.solution.routes == ((0, 2, 1, 3, 0),)
    assert (result.cost, result.details) == (4, {"tour": "file"})


@pytest.mark.parametrize(
    "order", [[0, 2, 1, 3], [0, 2, 1, 3, 0], [2, 1, 3], np.array([1, 3, 0, 2])]
)
def test_a_given_order_may_start_anywhere(order):
    (tour,) = starting_tours([tk.create(SQUARE)], order, Budget())
    assert (tour.order, tour.source) == ([0, 2, 1, 3, 0], "given")


@pytest.mark.parametrize(
    ("tour", "cause"),
    [
        ([0, 1, 2], "visits node 3 0 times"),
        ([0, 1, 2, 2, 3], "visits node 2 2 times"),
        ([0, 1, 2, 4], "the nodes are 0 to 3"),
        ([0, 1, 2, 3.5], "has 3.5"),
        (7, "a name, a file or a list"),
        ("serach", "must be auto, concorde, exact, search or a file"),
    ],
)
def test_bad_tours_are_refused(tour, cause):
    with pytest.raises(InputError, match=cause):
        tk.heuristics.tour(tk.create(SQUARE), tour=tour)


def test_the_truck_of_a_drone_instance_keeps_its_speed_and_metric():
    instance = tk.create([[0, 0], [3, 4]], truck_metric="manhattan", truck_speed=2, drone_speed=9)
    assert tk.heuristics.tour(instance).cost == 7


def test_a_proof_that_runs_out_of_time_is_not_called_exact():
    result = tk.heuristics.tour(uniform(30), tour="exact", time_limit=0)
    assert result.details == {"tour": "search"}


def test_a_proof_is_refused_for_a_large_instance():
    with pytest.raises(InputError, match="up to 500 nodes"):
        tk.heuristics.tour(uniform(501), tour="exact")


def test_ctrl_c_during_a_proof_keeps_a_tour(monkeypatch):
    def interrupt(*arguments):
        raise KeyboardInterrupt

    monkeypatch.setattr(exact, "optimal_tour", interrupt)
    (result,) = tk.heuristics.tour.solve_all([uniform(3), uniform(3)], tour="exact")
    assert result.interrupted
    assert result.details == {"tour": "search"}


def test_solve_repeats_exactly_and_never_worsens_its_start():
    instance = uniform(300)
    first, again = (tk.solve(instance, iterations=100, seed=3) for _ in range(2))
    assert first.solution == again.solution
    assert tk.solve(instance, iterations=0, start=first).cost <= first.cost + 1e-9
    assert first.cost < tk.solve(instance, iterations=0).cost


@pytest.mark.parametrize("routes", [[(0, 1, 2, 0)], [(0, 1, 0), (0, 2, 3, 0)], [(1, 2, 3, 1)]])
def test_the_evaluator_wants_one_whole_tour(routes):
    with pytest.raises(InvalidSolution):
        tk.create(SQUARE, problem="tsp").evaluate(FleetSolution(tuple(routes)))


# Stand-ins for Concorde, which answer with the nodes in order of their distance from node 0.
RANK_BY_DISTANCE = """
def rank(path):
    rows = open(path).read().split("EDGE_WEIGHT_SECTION")[1].split("\\n")
    weights = [int(word) for word in rows[1].split()]
    open("litter.mas", "w").close()
    return sorted(range(len(weights)), key=weights.__getitem__)[::-1]
"""
EXECUTABLE = """
import sys
tour = rank(sys.argv[-1])
with open(sys.argv[sys.argv.index("-o") + 1], "w") as file:
    print(len(tour), *tour, sep="\\n", file=file)
sys.exit(255)
"""
PACKAGE = """
class TSPSolver:
    found_tour = True
    @classmethod
    def from_tspfile(cls, path):
        cls.tour = rank(path)
        return cls()
    def solve(self, time_bound=-1, verbose=True, random_seed=0):
        return self
"""


def install_executable(folder, monkeypatch, body=RANK_BY_DISTANCE + EXECUTABLE):
    (folder / "concorde").write_text(f"#!{sys.executable}\n{body}")
    (folder / "concorde").chmod(0o755)
    monkeypatch.setenv("PATH", f"{folder}{os.pathsep}{os.environ['PATH']}")


def install_package(folder, monkeypatch):
    (folder / "concorde").mkdir()
    (folder / "concorde" / "tsp.py").write_text(RANK_BY_DISTANCE + PACKAGE)
    monkeypatch.setattr(concorde.shutil, "which", lambda name: None)
    monkeypatch.syspath_prepend(folder)
    monkeypatch.setenv("PYTHONPATH", str(folder))


@pytest.mark.parametrize("install", [install_executable, install_package])
def test_concorde_gets_enough_digits_and_leaves_no_files(tmp_path, monkeypatch, install):
    install(tmp_path, monkeypatch)
    monkeypatch.chdir(tmp_path)
    places = [0, 5, 3, 9, 1, 7, 2, 8, 4, 6]
    instance = tk.create([[place / 100, 0] for place in places])
    (tour,) = starting_tours([instance], "auto", Budget())
    assert tour.source == "concorde"
    assert [places[node] for node in tour.order] == [0, *range(9, -1, -1)]
    assert [path.name for path in tmp_path.iterdir()] == ["concorde"]


def on_a_line(places):
    return abs(np.subtract.outer(places, places)).astype(float)


@pytest.mark.parametrize("closed", [1e7, np.inf])
def test_a_closed_road_leaves_concorde_the_digits_of_the_others(tmp_path, monkeypatch, closed):
    install_executable(tmp_path, monkeypatch)
    times = on_a_line([0, 5, 3, 9, 1, 7, 2, 8, 4, 6]) / 100
    times[1, 2] = times[2, 1] = closed
    result = tk.heuristics.tour(tk.create(truck_times=times, problem="tsp"), tour="concorde")
    assert (result.cost, result.details["tour"]) == (pytest.approx(0.18), "concorde")


def test_a_tour_that_rounding_spoilt_is_not_called_concordes(tmp_path, monkeypatch):
    install_executable(tmp_path, monkeypatch)
    points = [(x, 0) for x in (-1e8, 5, 3, 9, 1, 7, 2, 8, 4, 6)]
    result = tk.heuristics.tour(tk.create(points, problem="tsp"), tour="concorde")
    assert (result.cost, result.details["tour"]) == (2e8 + 18, "search")


def test_concorde_is_spared_what_it_cannot_take(tmp_path, monkeypatch):
    install_executable(tmp_path, monkeypatch, "raise SystemExit('licence expired')")
    asymmetric = tk.create(truck_times=np.random.default_rng(0).random((12, 12)))
    assert starting_tours([asymmetric], "auto", Budget())[0].source == "search"
    assert starting_tours([uniform(3)], "concorde", Budget())[0].source == "exact"
    with pytest.raises(InputError, match="needs symmetric times"):
        starting_tours([asymmetric], "concorde", Budget())
    with pytest.raises(EngineError, match="licence expired"):
        starting_tours([uniform(12)], "concorde", Budget())


def test_without_concorde_auto_is_the_search(monkeypatch):
    monkeypatch.setattr(concorde, "_command", lambda: None)
    assert tk.heuristics.tour(uniform(12)).details == {"tour": "search"}
    with pytest.raises(InputError, match="needs pyconcorde"):
        tk.heuristics.tour(uniform(12), tour="concorde")
