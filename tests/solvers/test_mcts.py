from itertools import pairwise, permutations

import pytest
from hypothesis import given

import tspdkit as tk
from small_drone_instances import small_instances
from tspdkit.errors import InputError


@given(small_instances(max_nodes=8))
def test_every_rule_is_kept_and_the_optimum_is_a_bound(instance):
    result = tk.heuristics.mcts(instance, rollouts=20)
    assert result.history[-1][1] == pytest.approx(result.cost)
    assert result.cost >= tk.heuristics.exact(instance).cost - 1e-9


def inserted_in_order(times, order):
    tour = [0, 0]
    for node in order:
        added = [times[a, node] + times[node, b] - times[a, b] for a, b in pairwise(tour)]
        tour.insert(added.index(min(added)) + 1, node)
    return tuple(tour)


def test_a_small_tree_is_searched_completely():
    for instance in tk.generate(nodes=6, count=3):
        times = instance.truck.matrix()
        tours = {inserted_in_order(times, order) for order in permutations(range(1, 6))}
        best = min(tk.heuristics.ep(instance, tour=tour).cost for tour in tours)
        assert tk.heuristics.mcts(instance, rollouts=1000).cost == pytest.approx(best)


def test_more_rollouts_find_better_routes():
    instances = tk.generate(nodes=25, count=5)
    few, many = (
        sum(result.cost for result in tk.heuristics.mcts.solve_all(instances, rollouts=rollouts))
        for rollouts in (2, 200)
    )
    assert many < few


def test_the_seed_decides_the_route():
    (instance,) = tk.generate(nodes=30)
    first, again, other = (tk.heuristics.mcts(instance, iterations=60, seed=s) for s in (1, 1, 2))
    assert first.solution == again.solution != other.solution


def test_the_split_bound_limits_an_operation():
    (instance,) = tk.generate(nodes=30, drone_speed=1)
    tight, loose = (tk.heuristics.mcts(instance, rollouts=5, split_bound=b) for b in (3, 10))
    assert max(len(operation.truck) for operation in tight.solution.operations) == 2
    assert 2 < max(len(operation.truck) for operation in loose.solution.operations) < 10


def test_no_time_gives_the_first_rollout():
    assert len(tk.heuristics.mcts(tk.generate(nodes=300)[0], time_limit=0).history) == 1


def test_a_short_time_limit_does_not_flatter_the_saving():
    (instance,) = tk.generate(nodes=300)
    alone = tk.heuristics.mcts(instance, time_limit=0).details["truck_alone"]
    assert alone < 1.3 * tk.heuristics.tour(instance).cost


@pytest.mark.parametrize("options", [{"rollouts": 0}, {"alpha": 0.9}, {"split_bound": 2}])
def test_bad_settings_are_refused(options):
    with pytest.raises(InputError, match="must be"):
        tk.heuristics.mcts(tk.generate(nodes=5)[0], **options)
