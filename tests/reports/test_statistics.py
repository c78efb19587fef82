from itertools import product

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from tspdkit.reports.statistics import compare, mean_gap


def compared(**costs):
    arrays = {name: np.array(values, float, ndmin=2) for name, values in costs.items()}
    rows, pairs = compare("set", arrays, {name: np.ones_like(a) for name, a in arrays.items()})
    return {row.method: row for row in rows}, pairs


def test_the_gap_is_to_the_best_method_on_each_instance():
    rows, _ = compared(a=[[100], [30]], b=[[110], [20]], c=[[150], [40]])
    assert [row.gap_percent for row in rows.values()] == pytest.approx([25, 5, 75])


def test_the_gap_reproduces_table_1_of_bogyrbayeva_et_al():
    optimal = [221.19, 205.76, 192.96, 241.26, 248.14, 217.69, 237.34, 214.77, 256.34, 227.90]
    greedy = [223.41, 205.76, 193.99, 241.26, 249.85, 217.69, 240.47, 226.64, 256.83, 227.90]
    assert round(mean_gap(np.array(greedy), np.array(optimal)), 2) == 0.93


def test_a_gap_is_positive_for_rewards_and_absent_for_a_best_of_zero():
    assert mean_gap(np.array([-50.0]), np.array([-100.0])) == 50
    assert mean_gap(np.zeros(1), np.zeros(1)) == 0
    assert mean_gap(np.ones(1), np.zeros(1)) is None


def test_seeds_are_averaged_before_the_error_unless_there_is_one_instance():
    assert compared(a=[[0, 2], [2, 4]])[0]["a"].standard_error == pytest.approx(1)
    assert compared(a=[[0, 4]])[0]["a"].standard_error == pytest.approx(2)
    assert compared(a=[[3]])[0]["a"].standard_error is None


@given(st.lists(st.integers(-40, 40).filter(bool), min_size=2, max_size=9, unique_by=abs))
def test_the_p_value_equals_a_count_over_all_signs(differences):
    ranks = np.argsort(np.argsort(np.abs(differences))) + 1
    seen = abs(ranks @ np.sign(differences))
    extreme = [abs(ranks @ signs) >= seen for signs in product((-1, 1), repeat=len(ranks))]
    _, (pair,) = compared(a=[[100 + each] for each in differences], b=[[100]] * len(differences))
    assert pair.p_value == pytest.approx(np.mean(extreme))
    assert pair.wins == sum(each < 0 for each in differences)


def test_rounding_is_a_tie_and_each_row_is_tested_against_the_leader():
    base = np.arange(1.0, 7)[:, None]
    rows, pairs = compared(worse=2 * base, leader=base, same=base * (1 + 1e-13))
    assert [row.p_value for row in rows.values()] == [2 / 64, None, 1]
    assert (pairs[-1].wins, pairs[-1].ties, pairs[-1].losses) == (0, 6, 0)
