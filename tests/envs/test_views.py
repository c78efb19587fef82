import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tspdkit as tk
from grid_instances import drone_instances, fleet_instances
from tspdkit.envs.views import PARK, UNKNOWN, Lens, Walks, lessons, moves_of, quiz

NARROW, WIDE = Lens(2, 1), Lens(12, 0)


def random_moves(walks, rng):
    mask = walks.views.mask.reshape(len(walks), -1)
    assert mask.any(1).all()
    return ((rng.random(mask.shape) + 1) * mask).argmax(1)


@given(drone_instances() | fleet_instances(), st.sampled_from([NARROW, WIDE]))
def test_any_moves_end_in_a_feasible_solution_at_the_evaluators_cost(instance, lens):
    walks, rng = Walks([instance], 8, lens), np.random.default_rng(0)
    while not walks.done:
        assert all(np.isfinite(part).all() for part in walks.views)
        sources = rng.integers(len(walks), size=len(walks))
        walks.step(random_moves(walks, rng)[sources], sources=sources)
    costs = [instance.evaluate(walks.solution(row)) for row in range(len(walks))]
    assert costs == pytest.approx(walks.costs, rel=1e-12)


def test_a_view_has_no_position_rotation_handedness_or_scale():
    points = np.random.default_rng(0).random((30, 2))
    moved = 1e3 * points @ [[0.6, 0.8], [0.8, -0.6]] + 50
    walks = Walks([tk.create(points, range=0.3), tk.create(moved, range=300)], 1, Lens(6, 3))
    for _ in range(8):
        for part in walks.views:
            np.testing.assert_allclose(part[0], part[1], atol=1e-3)
        walks.step(random_moves(walks, np.random.default_rng(0))[[0, 0]])


def test_a_flight_leaves_from_the_stop_that_delays_the_truck_least():
    # From the depot, the flight to (2, 4) would be out of range.
    instance = tk.create([(0, 0), (1, 0), (2, 0), (2, 4)], range=4.1)
    walks, entries = Walks([instance], 1, WIDE), WIDE.entries
    walks.step([2 * entries])  # to the nearest customer
    walks.step([2 * entries + 3])  # to the next, where the drone lands from the last
    assert walks.done
    assert walks.solution(0).operations == (((0, 1), None), ((1, 2), 3), ((2, 0), None))


def test_a_masked_move_is_refused_and_a_parked_walk_has_no_solution():
    instance = tk.generate("tspd", nodes=6)[0]
    with pytest.raises(tk.InputError, match="masked"):
        Walks([instance], 1, WIDE).step([0])
    walks = Walks([instance], 1, WIDE)
    walks.step([PARK])
    assert walks.done
    with pytest.raises(tk.InputError, match="not finished"):
        walks.solution(0)


@pytest.mark.parametrize("problem", ["tspd", "mmcvrp"])
@pytest.mark.parametrize("seed", range(4))
def test_the_answers_of_a_lesson_add_up_to_the_teachers_cost(problem, seed):
    instance = tk.generate(problem, nodes=11, seed=seed)[0]
    taught = tk.solve(instance, iterations=3000, threads=1)
    lesson = lessons([instance], [moves_of(instance, taught.solution)])
    # One seed gives one variant of the lesson, whatever the moment.
    quizzes = [quiz(lesson, [moment], WIDE, 0, seed) for moment in np.arange(0, 1, 0.04)]
    answers = {views.state.tobytes(): known.moves for views, known in quizzes}
    walks = Walks([instance], 1, WIDE)
    while not walks.done:
        move = answers[walks.views.state.tobytes()]
        assert move != UNKNOWN
        walks.step(move)
    assert walks.costs[0] == pytest.approx(taught.cost)
