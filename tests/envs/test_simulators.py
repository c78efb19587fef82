import itertools
import math

import numpy as np
import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

import tspdkit as tk
from grid_instances import drone_instances, fleet_instances, grid_points
from tspdkit.envs import DroneSimulator, FleetSimulator, TourSimulator
from tspdkit.problems.fleet import FleetSolution
from tspdkit.problems.tspd import DroneSolution, Operation

ORDERS = st.sampled_from(["sequential", "events"])


def play_at_random(simulator, seed=0):
    rng, frames = np.random.default_rng(seed), simulator.frames
    while not simulator.done:
        assert frames.mask.any(axis=1).all()
        assert np.isfinite(frames.nodes).all()
        assert np.isfinite(frames.state).all()
        simulator.step(((rng.random(frames.mask.shape) + 1) * frames.mask).argmax(axis=1))
    return [simulator.solution(episode) for episode in range(len(simulator))]


def check_random_rollouts(kind, instance, order):
    simulator = kind([instance], copies=16, order=order)
    solutions = play_at_random(simulator)
    assert [instance.evaluate(solution) for solution in solutions] == pytest.approx(
        simulator.costs, rel=1e-12
    )
    replay = kind([instance], copies=16, order=order)
    replay.record([kind.plan(instance, solution) for solution in solutions])
    if not getattr(instance.parameters, "revisits", False) or not instance.parameters.recharge:
        assert replay.costs == pytest.approx(simulator.costs, rel=1e-12)


@settings(max_examples=200)
@given(drone_instances(), ORDERS)
def test_random_drone_rollouts_cost_what_the_evaluator_says(instance, order):
    check_random_rollouts(DroneSimulator, instance, order)


@settings(max_examples=100)
@given(fleet_instances(), ORDERS)
def test_random_fleet_rollouts_cost_what_the_evaluator_says(instance, order):
    check_random_rollouts(FleetSimulator, instance, order)


@given(grid_points(12))
def test_random_tours_cost_what_the_evaluator_says(points):
    check_random_rollouts(TourSimulator, tk.create(points, problem="tsp"), "sequential")


def every_rollout(kind, instance, order):
    """The solutions at the end of every path that the masks allow."""
    prefixes, solutions = np.zeros((1, 0), int), set()
    while len(prefixes):
        simulator = kind([instance], copies=len(prefixes), order=order)
        for actions in prefixes.T:
            simulator.step(actions)
        running = simulator.frames.mask.sum(axis=1) > 1
        solutions |= {simulator.solution(episode) for episode in np.flatnonzero(~running)}
        episodes, nodes = np.nonzero(simulator.frames.mask & running[:, None])
        prefixes = np.column_stack([prefixes[episodes], nodes])
    return solutions


def is_feasible(instance, solution):
    try:
        return instance.evaluate(solution) >= 0
    except tk.InvalidSolution:
        return False


def operation_chains(here, left, driven):
    """Every chain that serves `left` and then ends at the depot, whatever the rules say."""
    if not left:
        yield (Operation((here, 0)),) if here else ()
        return
    starts = [Operation((here, node)) for node in left]
    for drone in left:
        for count in range(len(left)):
            for path in itertools.permutations(left - {drone}, count):
                ends = [(), *((node,) for node in {*driven, *path} if node != (here, *path)[-1])]
                starts += [Operation((here, *path, *end), drone) for end in ends]
    for first in starts:
        for rest in operation_chains(
            first.truck[-1], left - {*first.truck, first.drone}, driven | {*first.truck}
        ):
            yield (first, *rest)


@given(drone_instances(most=4), ORDERS)
def test_the_drone_masks_allow_exactly_the_feasible_solutions(instance, order):
    chains = map(DroneSolution, operation_chains(0, set(range(1, instance.size)), {0}))
    feasible = {solution for solution in chains if is_feasible(instance, solution)}
    if not instance.rules.revisits:  # a loop at the depot can as well come first as last
        feasible = {
            DroneSimulator.decode(instance, DroneSimulator.plan(instance, each))
            for each in feasible
        }
    assert every_rollout(DroneSimulator, instance, order) == feasible


@given(fleet_instances(most=5), ORDERS)
def test_the_fleet_masks_allow_exactly_the_feasible_solutions(instance, order):
    assume(instance.vehicles <= min(3, instance.size))
    walks = set(itertools.permutations([*range(1, instance.size), *[0] * (instance.vehicles - 1)]))
    cuts = (
        (walk, [-1, *(at for at, node in enumerate(walk) if node == 0), len(walk)])
        for walk in walks
    )
    solutions = {
        FleetSolution(tuple((0, *walk[a + 1 : b], 0) for a, b in itertools.pairwise(ends)))
        for walk, ends in cuts
    }
    assert every_rollout(FleetSimulator, instance, order) == {
        each for each in solutions if is_feasible(instance, each)
    }


def test_a_large_fleet_with_no_room_to_spare_never_gets_stuck():
    rng = np.random.default_rng(0)
    demand = np.concatenate([[0], *(rng.dirichlet(np.ones(5)) for _ in range(6))])
    instance = tk.create(
        rng.random((31, 2)), problem="mmcvrp", vehicles=6, demand=demand, capacity=1.01
    )
    for solution in play_at_random(FleetSimulator([instance], copies=3, order="events")):
        assert is_feasible(instance, solution)


def test_demands_that_cannot_be_packed_are_refused():
    instance = tk.create(
        np.eye(5, 2), problem="mmcvrp", vehicles=2, demand=[0, 7, 5, 4, 4], capacity=10
    )
    with pytest.raises(tk.InputError, match="no way to fit the demands into 2 vehicles"):
        FleetSimulator([instance])


@pytest.mark.parametrize("order", ["sequential", "events"])
def test_the_published_optima_replay_at_their_published_costs(public_data, order):
    files = sorted((public_data / "agatz" / "solutions").glob("*-DP.txt"))
    assert len(files) > 100
    for path in files:
        instance = tk.read(
            public_data / "agatz" / "uniform" / path.name.replace("-DP", ""), revisits=True
        )
        simulator = DroneSimulator([instance], order=order)
        simulator.record([simulator.plan(instance, tk.formats.read_solution(path, instance))])
        published = float(path.read_text().split("Total cost :")[1].split()[0])
        assert simulator.costs[0] == pytest.approx(published, rel=1e-12)


LINE = [(0, 0), (4, 0), (8, 0), (0, 2)]


def test_the_drone_picks_its_landing_when_it_arrives_first():
    simulator = DroneSimulator([tk.create(LINE)], order="events")
    for node, position in [(3, 0), (1, 0), (2, 3)]:  # launch to 3, drive to 1, land at 2
        assert simulator.frames.positions[0, 0] == position
        simulator.step([node])
    assert simulator.done
    assert simulator.solution(0).operations == (Operation((0, 1, 2), 3), Operation((2, 0)))
    assert simulator.costs[0] == 16


def test_the_vehicle_with_the_earliest_clock_moves_next():
    simulator = FleetSimulator([tk.create([*LINE, (1, 1)], vehicles=2)], order="events")
    simulator.step([2])
    simulator.step([3])
    assert simulator.frames.positions.tolist() == [[3, 2]]


def test_recording_shows_what_stepping_shows():
    instances = tk.generate("tspd", nodes=9, count=4, range=40)
    plans = map(DroneSimulator.plan, instances, play_at_random(DroneSimulator(instances)))
    frames, actions = DroneSimulator(instances).record(list(plans))
    simulator = DroneSimulator(instances)
    for step, chosen in enumerate(actions.T):
        for name, shown in simulator.frames.payload().items():
            assert (getattr(frames, name).reshape(4, -1, *shown.shape[1:])[:, step] == shown).all()
        simulator.step(chosen)
    assert simulator.done


def test_features_do_not_depend_on_the_units():
    points = np.random.default_rng(0).random((10, 2))
    small, large = (
        DroneSimulator([tk.create(points * unit, range=0.4 * unit)]) for unit in (1e-6, 1e9)
    )
    assert large.frames.nodes == pytest.approx(small.frames.nodes, abs=1e-5)


def test_episodes_branch_without_sharing_state():
    simulator = TourSimulator([tk.create(LINE, problem="tsp")], copies=2)
    simulator.step([1, 3])
    simulator.step([2, 3], sources=[0, 0])
    assert [simulator.solution(episode).routes for episode in (0, 1)] == [
        ((0, 1, 2, 3, 0),),
        ((0, 1, 3, 2, 0),),
    ]
    assert simulator.costs[0] == pytest.approx(10 + math.hypot(8, 2))


@pytest.mark.parametrize(
    ("actions", "cause"),
    [
        ([1, 0], "episode 1 may not choose node 0"),
        ([1, 99], "node 99"),
        ([1, -1], "node -1"),
        ([1], "2 whole numbers"),
        ([1.0, 2.0], "whole numbers"),
    ],
)
def test_a_bad_step_changes_nothing(actions, cause):
    simulator = TourSimulator([tk.create(LINE, problem="tsp")], copies=2)
    with pytest.raises(tk.InputError, match=cause):
        simulator.step(actions)
    simulator.step([1, 1])
    assert simulator.costs.tolist() == [4, 4]


def test_misuse_is_refused():
    instance = tk.create(LINE, range=1)
    with pytest.raises(tk.InputError, match="this simulates mmcvrp"):
        FleetSimulator([instance])
    with pytest.raises(tk.InputError, match="must be alike"):
        DroneSimulator([instance, tk.create(LINE[:3])])
    with pytest.raises(tk.InputError, match="has not finished"):
        DroneSimulator([instance]).solution(0)
    with pytest.raises(tk.InputError, match="same instance"):
        DroneSimulator([instance, instance]).step([1, 1], sources=[1, 0])
    too_far = DroneSolution((Operation((0, 1, 3, 0), 2),))
    with pytest.raises(tk.InputError, match="breaks a rule"):
        DroneSimulator([instance]).record([DroneSimulator.plan(instance, too_far)])
