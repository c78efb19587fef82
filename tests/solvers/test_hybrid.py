import itertools
import math

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tspdkit as tk
from small_drone_instances import small_instances
from tspdkit.errors import InputError, InvalidSolution
from tspdkit.problems.tspd import DroneSolution, Operation
from tspdkit.solvers.tspd.hybrid import SCHEDULERS, TOUR_METHODS

PAPER = {"rules": "recharge", "endurance": 0.7, "recharge": 0.1, "launch": 0.01, "recovery": 0.01}


def hybrid(instance, **options):
    return tk.heuristics.hybrid(instance, **options)


def truck_tour(points, **options):
    """With the drone grounded, the route is the pipeline's tour."""
    result = hybrid(tk.create(points, range=0), **options)
    return result.solution.tour(), result.cost


@given(small_instances(max_nodes=8), st.sampled_from(TOUR_METHODS), st.sampled_from(SCHEDULERS))
def test_every_pipeline_keeps_every_rule(instance, tour, scheduler):
    if tour == "sweep" and instance.points is None:
        tour = "nearest"
    result = hybrid(instance, tour=tour, scheduler=scheduler, iterations=10)
    assert result.history[-1][1] == pytest.approx(result.cost)
    legs = [leg for each in result.solution.operations for leg in itertools.pairwise(each.truck)]
    driving = sum(instance.truck.time(*leg) for leg in legs)
    split = result.details["truck_time"], result.details["waiting"]
    assert split == pytest.approx((driving, result.cost - driving), abs=1e-9)
    assert result.cost >= tk.heuristics.exact(instance).cost - 1e-9


def forward_schedules(at, waiting):
    """Every way to fly to a customer who is still ahead, while the truck drives one edge."""
    if at == 0 and waiting is None:
        yield ()
        return
    for drone in (None, *waiting):
        stop, *rest = [*(node for node in waiting if node != drone), 0]
        for later in forward_schedules(stop, rest[:-1] if stop else None):
            yield (Operation((at, stop), drone), *later)


@given(small_instances(max_nodes=6))
def test_the_schedulers_lie_between_the_truck_alone_and_the_best_schedule(instance):
    order = list(range(1, instance.size))
    costs = {name: hybrid(instance, tour=order, scheduler=name).cost for name in SCHEDULERS}
    assert costs["vns"] <= costs["greedy"] + 1e-9
    assert max(costs.values()) <= instance.truck.legs([0, *order, 0]).sum() + 1e-9
    best = math.inf
    for chain in forward_schedules(0, order):
        try:
            best = min(best, instance.evaluate(DroneSolution(chain)))
        except InvalidSolution:
            continue
    assert best - 1e-9 <= hybrid(instance, tour=order, beam=1000).cost <= costs["greedy"] + 1e-9


def test_the_breakdown_of_a_route_that_can_be_checked_by_eye():
    options = {"rules": "recharge", "launch": 0.5, "recovery": 0.5, "flyable": [0, 1, 0]}
    result = hybrid(tk.create([[0, 0], [3, 4], [3, 0]], **options), tour=[1, 2], scheduler="greedy")
    assert result.solution.operations == (((0, 2), 1), ((2, 0), None))
    assert result.cost == 3 + 0.5 + (5 + 4) / 2 + 0.5
    assert [result.details[key] for key in ("truck_time", "waiting", "flights")] == [6, 2.5, 1]


def test_nearest_neighbour_and_sweep_without_local_search():
    points = [[0, 0], [0, 5], [1, 0], [2, 2], [-3, 1]]
    assert truck_tour(points, tour="nearest", local_search="none")[0] == [0, 2, 3, 1, 4]
    assert truck_tour(points[::-1], tour="sweep", local_search="none")[0] == [0, 4, 2, 1, 3]


def reversals(tour):
    for first, last in itertools.combinations(range(1, len(tour) + 1), 2):
        yield tour[:first] + tour[first:last][::-1] + tour[last:]


def relocations(tour):
    for first, count in itertools.product(range(1, len(tour)), (1, 2, 3)):
        rest = tour[:first] + tour[first + count :]
        for place in range(1, len(rest) + 1):
            yield rest[:place] + tour[first : first + count] + rest[place:]


def exchanges(tour):
    for a, b, c in itertools.combinations(range(1, len(tour) + 1), 3):
        yield tour[:a] + tour[b:c] + tour[a:b] + tour[c:]


@pytest.mark.parametrize(
    ("moves", "neighbours"), [("2-opt", reversals), ("or-opt", relocations), ("3-opt", exchanges)]
)
@pytest.mark.parametrize("seed", range(3))
def test_local_search_ends_in_a_local_optimum_of_asymmetric_times(moves, neighbours, seed):
    times = tk.generate(nodes=11, seed=seed)[0].truck.matrix()
    times[::2, 1::3] *= 3
    result = hybrid(tk.create(truck_times=times, range=0), tour="nearest", local_search=moves)
    for other in neighbours(result.solution.tour()):
        assert result.instance.truck.legs([*other, 0]).sum() >= result.cost - 1e-9


@pytest.mark.parametrize("method", ["annealing", "tabu", "genetic", "vns", "alns"])
def test_each_metaheuristic_comes_close_to_the_shortest_tour_by_itself(method):
    (instance,) = tk.generate("tsp", nodes=25)
    shortest = tk.solve(instance, iterations=200).cost
    assert truck_tour(instance.points, tour="nearest", local_search="none")[1] > 1.05 * shortest
    assert truck_tour(instance.points, tour=method, local_search="none")[1] < 1.02 * shortest


def test_the_default_is_alns_with_beam_search_and_beats_greedy():
    instances = tk.generate(nodes=31, count=6, **PAPER)
    default = tk.heuristics.hybrid.solve_all(instances)
    greedy = tk.heuristics.hybrid.solve_all(instances, scheduler="greedy")
    assert (default[0].details["tour"], default[0].details["scheduler"]) == ("alns", "beam")
    assert sum(result.cost for result in default) < sum(result.cost for result in greedy)


@pytest.mark.parametrize("tour", TOUR_METHODS)
def test_no_time_still_gives_a_route(tour):
    (instance,) = tk.generate(nodes=60, **PAPER)
    assert hybrid(instance, tour=tour, scheduler="vns", time_limit=0).details["flights"] > 0


@pytest.mark.parametrize(
    ("options", "cause"),
    [({"tour": "ants"}, "nearest, savings"), ({"tour": "sweep"}, "needs coordinates")],
)
def test_bad_options_are_refused(options, cause):
    with pytest.raises(InputError, match=cause):
        hybrid(tk.create(truck_times=[[0, 1], [1, 0]]), **options)
