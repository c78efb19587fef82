import statistics

import pytest
from hypothesis import given
from hypothesis import strategies as st

import tspdkit as tk
from drone_instances import best_partition_cost, instances
from tspdkit import heuristics


@given(instances(smallest=3, largest=7), st.randoms())
def test_ep_is_the_best_of_all_partitions(instance, random):
    order = random.sample(range(1, instance.size), instance.size - 1)
    result = heuristics.ep(instance, tour=[0, *order])
    assert result.cost == pytest.approx(best_partition_cost(instance, order))


@given(instances(largest=25), st.sampled_from(["ep_1p", "ep_2p", "ep_2opt", "ep_all"]))
def test_a_descent_improves_on_ep_and_knows_its_own_cost(instance, name):
    result = getattr(heuristics, name)(instance, tour="search")
    assert result.cost <= heuristics.ep(instance, tour="search").cost * (1 + 1e-9)
    assert result.history[-1][1] == pytest.approx(result.cost)
    assert not any(operation.is_loop for operation in result.solution.operations)


@given(instances(largest=25), st.integers(1, 30))
def test_dps_knows_its_own_cost(instance, g):
    result = heuristics.dps(instance, g=g, tour="search")
    assert result.history[-1][1] == pytest.approx(result.cost)


def test_dps_with_one_group_is_ep_all():
    (instance,) = tk.generate(nodes=30)
    assert heuristics.dps(instance, g=30).solution == heuristics.ep_all(instance).solution


def test_results_depend_on_neither_the_threads_nor_the_place_in_the_set():
    listed = tk.generate(nodes=40, count=5)
    alone = [heuristics.dps(instance, g=10, threads=1).solution for instance in listed]
    assert [each.solution for each in heuristics.dps.solve_all(listed, g=10, threads=2)] == alone


def test_no_time_at_all_still_gives_a_route():
    (instance,) = tk.generate(nodes=60)
    result = heuristics.ep_all(instance, time_limit=0)
    assert result.cost <= result.details["truck_alone"]


def test_a_descent_too_large_to_finish_is_refused():
    (instance,) = tk.generate(nodes=2_001)
    with pytest.raises(tk.InputError, match="at most 2,000 nodes"):
        heuristics.ep_all(instance)


@pytest.mark.parametrize(
    ("size", "g", "published"),
    [(20, 20, 281.62), (20, 10, 292.23), (50, 10, 420.51), (50, 25, 404.78), (100, 25, 548.23)],
)
def test_table_2_of_bogyrbayeva_et_al(public_data, size, g, published):
    listed = tk.read_all(public_data / "bogyrbayeva" / f"Random-n{size}.txt")
    results = heuristics.dps.solve_all(listed, g=g, tour="search")
    assert statistics.fmean(each.cost for each in results) == pytest.approx(published, rel=0.005)
