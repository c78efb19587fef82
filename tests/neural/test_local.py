"""The local model, its teacher and its two algorithms."""

import numpy as np
import pytest
import torch

import tspdkit as tk
from learning_gain import gain
from tspdkit import neural
from tspdkit.envs.views import Walks
from tspdkit.neural.checkpoints import Checkpoint, locate
from tspdkit.neural.tasks.mixtures import mixed_drone_instance, mixed_fleet_instance
from tspdkit.neural.training import courses, loop
from tspdkit.neural.training.algorithms import fork

LENS = {"near": 5, "far": 1}


@pytest.mark.parametrize(
    ("problem", "algorithm", "settings"),
    [
        ("tspd", "study", {"lessons": 40, "effort": 0.05, "batch": 48}),
        ("mmcvrp", "study", {"lessons": 40, "effort": 0.5, "batch": 48}),
        ("tspd", "fork", {"batch": 8}),
        ("tspd", "reinforce", {"batch": 6}),
    ],
)
def test_it_learns(tmp_path, monkeypatch, tiny, problem, algorithm, settings):
    monkeypatch.setattr(loop, "VALIDATION_INSTANCES", 4)
    settings = tiny | LENS | {"learning_rate": 1e-2} | settings
    options = {
        "model": "local",
        "algorithm": algorithm,
        "nodes": 9,
    }
    steps = 36 if problem == "mmcvrp" else 12
    neural.train(problem, out=tmp_path, steps=steps, settings=settings, **options)
    assert gain(tmp_path) > 0.1


def test_the_teacher_solves_each_instance_once_for_each_effort(monkeypatch, course_cache):
    instances = tk.generate("tspd", nodes=7, count=3)
    first = courses.course_for(instances, 0.05)
    courses.course_for(instances, 0.01)
    courses.course_for(tk.generate("tspd", nodes=7, count=3, drone_speed=3), 0.05)
    assert len(list(course_cache.iterdir())) == 3
    monkeypatch.setattr(courses, "solve", None)
    again = courses.course_for(instances, 0.05)
    assert again.costs == first.costs
    assert all(map(np.array_equal, again.moves, first.moves))


@pytest.mark.parametrize("problem", ["tspd", "mmcvrp"])
@torch.no_grad()
def test_a_forks_regret_is_what_playing_it_out_costs(problem):
    """Though the vine parks the walks that meet."""
    model = Checkpoint.read(locate(problem)).model()
    instance = tk.generate(problem, nodes=24)[0]
    torch.manual_seed(0)
    vine = fork.Vine(model, [instance], temperature=8)
    forks = vine.grow()

    def cost(state=None, move=None):
        walks = Walks([instance], 1, model.lens)
        while not walks.done:
            here = np.array_equal(walks.views.state[0], state)
            walks.step([move] if here else model.scores(model.tensors(walks.views)).argmax(1))
        return walks.costs[0]

    states, greedy = forks.views.state.numpy(), cost()
    played = np.array(list(map(cost, states, forks.moves[:, 1].tolist())))
    assert len(played) > 2
    assert vine.greedy_costs() == pytest.approx([greedy])
    assert forks.regrets == pytest.approx((played - greedy) / (greedy / instance.size))


def test_the_mixtures_cover_what_the_policies_are_meant_for():
    rng = np.random.default_rng(0)
    drones = [mixed_drone_instance(10, rng) for _ in range(150)]
    speeds = [each.parameters.drone_speed for each in drones]
    assert 1 <= min(speeds) < 1.2 < 2.8 < max(speeds) <= 3
    assert {each.rules.timing for each in drones} == {"agatz", "fstsp", "recharge"}
    assert {each.rules.range < np.inf for each in drones} == {True, False}
    assert {each.flyable[1:].all() for each in drones} == {True, False}
    assert {mixed_fleet_instance(20, rng).vehicles for _ in range(200)} == set(range(2, 11))


@pytest.mark.parametrize("problem", ["tspd", "mmcvrp"])
@pytest.mark.parametrize("decoding", [{}, {"samples": 130}, {"beam": 3}])
def test_one_batch_takes_any_sizes(problem, decoding):
    policy = tk.load_policy(problem)
    instances = [tk.generate(problem, nodes=nodes)[0] for nodes in (1, 2, 3, 12, 3)]
    results = policy.solve_all(instances, **decoding)
    assert [each.instance for each in results] == instances
    assert results[3].cost <= 1.02 * policy.solve(instances[3]).cost


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"algorithm": "study"}, "study trains only"),
        ({"algorithm": "fork"}, "fork trains only"),
        ({"model": "local", "algorithm": "imitate"}, "study"),
        ({"model": "local", "revisits": True}, "never revisits"),
        ({"model": "local", "range": 9, "settings": {"mixed": True}}, "draws its own"),
        ({"model": "local", "settings": {"heads": 5}}, "multiple of heads"),
        ({"model": "local", "problem": "tsp"}, "cannot learn"),
    ],
)
def test_what_cannot_be_trained_is_refused_before_a_folder_is_made(tmp_path, options, message):
    with pytest.raises(tk.InputError, match=message):
        neural.train(out=tmp_path / "run", **options)
    assert not (tmp_path / "run").exists()
