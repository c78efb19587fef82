import itertools

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tspdkit as tk
from tspdkit.envs import CapacitySimulator
from tspdkit.neural.tasks.cvrp import without_needless_splits
from tspdkit.problems.fleet import FleetSolution

LINE = [(0, 0), (1, 0), (2, 0), (3, 0), (4, 0)]


@st.composite
def instances(draw):
    """On a grid so coarse that ties are common, with loads that often fit exactly."""
    size, unit, split = (
        draw(st.integers(1, 10)),
        draw(st.sampled_from([1, 0.1])),
        draw(st.booleans()),
    )
    rng = np.random.default_rng(draw(st.integers(0, 999)))
    return tk.create(
        rng.integers(0, 5, (size, 2)),
        problem="cvrp",
        truck_times=rng.integers(0, 5, (size, size)) if draw(st.booleans()) else None,
        demand=unit * rng.integers(0, 20 if split else 8, size),
        capacity=unit * draw(st.integers(7, 12)),
        split=split,
    )


def allowed(simulator):
    return np.flatnonzero(simulator.frames.mask[0]).tolist()


@given(instances())
def test_random_play_is_feasible_and_costs_what_the_evaluator_says(instance):
    simulator, rng = CapacitySimulator([instance], copies=8), np.random.default_rng(0)
    frames = simulator.frames
    while not simulator.done:
        assert np.isfinite(frames.nodes).all()
        assert np.isfinite(frames.state).all()
        simulator.step((frames.mask * (1 + rng.random(frames.mask.shape))).argmax(axis=1))
    costs = [instance.evaluate(simulator.solution(episode)) for episode in range(8)]
    assert simulator.costs == pytest.approx(costs)
    if instance.split:
        tidied = (without_needless_splits(instance, simulator.solution(k)) for k in range(8))
        assert (np.array([*map(instance.evaluate, tidied)]) <= np.array(costs) + 1e-9).all()


def test_the_three_masks():
    simulator = CapacitySimulator([tk.create(LINE, demand=[0, 4, 7, 6, 3], capacity=10)])
    assert allowed(simulator) == [1, 2, 3, 4]
    simulator.step([1])
    assert allowed(simulator) == [0, 3, 4]  # 1 is served, and 2 wants more than the load
    simulator.step([3])
    assert simulator.frames.positions[0, 0] == 0  # empty, it had to go home
    assert allowed(simulator) == [2, 4]


def test_split_deliveries_relax_only_the_third_mask():
    instance = tk.create(LINE, demand=[0, 4, 7, 6, 3], capacity=10, split=True)
    simulator = CapacitySimulator([instance])
    simulator.step([1])
    assert allowed(simulator) == [0, 2, 3, 4]
    for node in (2, 2, 3, 4):
        simulator.step([node])
    solution = simulator.solution(0)
    assert solution.routes == ((0, 1, 2, 0), (0, 2, 3, 4, 0))
    assert instance.deliveries(solution) == [[4, 6], [1, 6, 3]]


@pytest.mark.parametrize(("last", "first_trip"), [(3, (0, 1, 0)), (4, (0, 1, 2, 0))])
def test_a_split_stays_only_if_the_later_trip_lacks_the_room(last, first_trip):
    instance = tk.create(LINE[:4], demand=[0, 4, 7, last], capacity=10, split=True)
    solution = FleetSolution(((0, 1, 2, 0), (0, 2, 3, 0)))
    assert without_needless_splits(instance, solution).routes == (first_trip, (0, 2, 3, 0))


def test_the_masks_allow_exactly_the_solutions_that_the_evaluator_accepts():
    instance, verdicts = tk.create(LINE, demand=[0, 4, 7, 6, 3], capacity=10), set()
    for order in itertools.permutations(range(1, 5)):
        for refills in itertools.product([[], [0]], repeat=3):
            walk = itertools.chain(*([n, *r] for n, r in zip(order, [*refills, []], strict=True)))
            solution = FleetSolution.from_walk(walk)
            plans = [CapacitySimulator.plan(instance, solution)]
            verdicts.add(
                (
                    accepts(instance.evaluate, solution),
                    accepts(CapacitySimulator([instance]).record, plans),
                )
            )
    assert verdicts == {(True, True), (False, False)}


def accepts(function, argument):
    try:
        function(argument)
    except tk.InputError:
        return False
    return True


def test_features_do_not_depend_on_the_units():
    (instance,) = tk.generate("cvrp", nodes=9)
    scaled = tk.create(
        1e6 * instance.points, demand=instance.demand / 8, capacity=instance.capacity / 8
    )
    simulator = CapacitySimulator([instance, scaled])
    while not simulator.done:
        for part in (simulator.frames.nodes, simulator.frames.state):
            np.testing.assert_allclose(*part, atol=1e-4)
        simulator.step((simulator.frames.mask * np.arange(9)).argmax(axis=1))


def test_an_endless_number_of_trips_is_refused():
    with pytest.raises(tk.InputError, match="at most 10,000 full loads"):
        CapacitySimulator([tk.create(LINE[:2], demand=[0, 1e9], capacity=1, split=True)])
