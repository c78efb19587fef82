import numpy as np
import pytest
import torch

import tspdkit as tk
from learning_gain import gain
from tspdkit import neural
from tspdkit.neural.checkpoints import Checkpoint, build_model, locate
from tspdkit.neural.devices import host_memory
from tspdkit.neural.layers.attention import masked
from tspdkit.neural.layers.decoders import Sight
from tspdkit.neural.models.simulated import Stepper
from tspdkit.neural.options import TrainOptions
from tspdkit.neural.rollout import draw, roll_out
from tspdkit.neural.training.defaults import new_config
from tspdkit.neural.training.muon import orthogonalised
from tspdkit.problems import Parameters


@pytest.mark.parametrize("problem", ["tspd", "mmcvrp", "tsp"])
@pytest.mark.parametrize("model", ["hm", "am", "nm"])
@pytest.mark.parametrize("design", ["fast", "paper"])
def test_every_model_learns_every_problem(tmp_path, tiny, problem, model, design):
    order, rate, steps = ("events", 3e-2, 40) if design == "paper" else ("sequential", 1e-2, 10)
    if (design, problem) == ("paper", "mmcvrp") and model != "hm":  # by far the slowest learners
        rate, steps = 1e-2, 120
    settings = tiny | {"design": design, "order": order, "batch": 12, "learning_rate": rate}
    options = {"model": model, "algorithm": "reinforce", "nodes": 7, "steps": steps}
    neural.train(problem, out=tmp_path, settings=settings, **options)
    assert gain(tmp_path) > 0.03


def test_a_run_that_learns_nothing_gains_nothing(tmp_path, tiny):
    settings = tiny | {"design": "paper", "batch": 4, "learning_rate": 0}
    neural.train(out=tmp_path, algorithm="reinforce", nodes=7, steps=3, settings=settings)
    assert gain(tmp_path) == 0


@pytest.mark.parametrize(
    ("problem", "algorithm", "settings"),
    [
        ("tspd", "reinforce", {"baseline": "rollout", "epoch": 8, "optimiser": "adam"}),
        ("tspd", "a2c", {}),
        ("tspd", "dfpg", {}),
        ("tspd", "imitate", {"teach": 0.1}),
        ("mmcvrp", "imitate", {"teach": 0.1, "finetune": 0, "effort": 0.2}),
        ("tsp", "imitate", {"teach": 0.1, "finetune": 0}),
    ],
)
def test_every_algorithm_lowers_the_cost(tmp_path, tiny, problem, algorithm, settings):
    settings = tiny | {"batch": 48, "learning_rate": 1e-2} | settings
    neural.train(
        problem, out=tmp_path, algorithm=algorithm, nodes=7, steps=18, workers=1, settings=settings
    )
    assert gain(tmp_path) > 0.07


@pytest.mark.parametrize("model", ["hm", "am", "nm"])
@pytest.mark.parametrize("design", ["fast", "paper"])
def test_scoring_whole_episodes_agrees_with_stepping(tiny, model, design):
    torch.manual_seed(0)
    policy = build_model(
        new_config(TrainOptions(model=model), Parameters(), tiny | {"design": design})
    ).eval()
    instances, stepped = tk.generate("tspd", nodes=8, count=3), []
    memory = policy.remember(instances)
    simulator = policy.task.simulate(instances, 2, host_memory(policy.device))
    with torch.no_grad():
        episodes = Stepper(policy.decoder, memory, simulator)
        seen = roll_out(episodes, lambda *shown: stepped.append(shown[0]) or draw(*shown), True)
        whole = Sight(
            *(torch.cat(parts, 2) for parts in zip(*(sight for sight, _ in seen), strict=True))
        )
        scores = masked(policy.decoder(memory, whole, ())[0], whole.mask)
    torch.testing.assert_close(scores, torch.cat(stepped, 2), atol=1e-4, rtol=1e-4)


@pytest.mark.parametrize(("temperature", "share"), [(1, 0.25), (0.5, 0.1)])
def test_draws_follow_the_probabilities_and_the_mask(temperature, share):
    torch.manual_seed(0)
    mask = torch.tensor([False, True, False, True, False]).expand(20_000, 5)
    scores = masked(torch.tensor([9, 1, 9, 3, 9.0]).log().repeat(20_000), mask)
    chosen = draw(scores, mask, temperature)
    assert (chosen.bincount(minlength=5) / 20_000).tolist() == [
        0,
        pytest.approx(share, abs=0.01),
        0,
        pytest.approx(1 - share, abs=0.01),
        0,
    ]


@pytest.mark.parametrize("shape", [(16, 48), (48, 16)])
def test_muon_keeps_the_singular_vectors_and_evens_out_the_values(shape):
    torch.manual_seed(0)
    matrices = torch.randn(2, *shape) * 1e-4
    left, _, right = torch.linalg.svd(matrices, full_matrices=False)
    assert (orthogonalised(matrices).float() - left @ right).norm(dim=(1, 2)).max() < 0.35 * 16**0.5


@pytest.mark.parametrize("problem", ["tspd", "mmcvrp", "tsp"])
def test_a_lesson_and_its_mirror_image_keep_the_teachers_cost(problem):
    task = build_model(new_config(TrainOptions(), Parameters(problem=problem), {})).task
    instances = tk.generate(problem, nodes=12, count=10)
    results, plans = task.teach(instances, effort=0.2), []
    for side in (1, -1):
        plans.append(
            [
                task.plan(each.instance, each.solution, each.instance.points * [1, side])
                for each in results
            ]
        )
        simulator = task.simulator(instances)
        simulator.record(plans[-1])
        assert simulator.costs == pytest.approx([result.cost for result in results])
    assert not any(map(np.array_equal, *plans))


@pytest.mark.parametrize("rules", [{}, {"range": 25}, {"endurance": 40}, {"rules": "fstsp"}])
def test_a_lesson_with_another_depot_keeps_the_teachers_cost(rules):
    task = build_model(new_config(TrainOptions(), Parameters(), {"reroot": 1})).task
    results = task.teach(tk.generate("tspd", nodes=9, count=30, **rules), effort=0.2)
    rng = np.random.default_rng(0)
    instances, plans = zip(
        *(
            task.vary(each.instance, task.simulator.plan(each.instance, each.solution), rng)
            for each in results
        ),
        strict=True,
    )
    simulator = task.simulator(instances)
    simulator.record(plans)
    assert simulator.costs == pytest.approx([result.cost for result in results])
    assert sum(instance.points[0].max() > 1 for instance in instances) > 15


def test_the_paper_preset_is_the_published_setting():
    config = new_config(TrainOptions(preset="paper"), Parameters(), {"batch": "100"})
    wanted = {
        "design": "paper",
        "order": "events",
        "width": 256,
        "layers": 3,
        "heads": 8,
        "learning_rate": 1e-4,
        "batch": 100,
    }
    assert (config.algorithm, {name: config.settings[name] for name in wanted}) == ("dfpg", wanted)
    assert (
        new_config(TrainOptions(preset="paper", model="am"), Parameters(), {}).settings["baseline"]
        == "rollout"
    )


def test_a_larger_size_starts_from_a_smaller_one(tmp_path, run_folder):
    settings = {"learning_rate": 0, "batch": 2}
    neural.train(
        out=tmp_path, init=run_folder, algorithm="reinforce", nodes=9, steps=1, settings=settings
    )
    parent, child = (Checkpoint.read(locate(folder)) for folder in (run_folder, tmp_path))
    torch.testing.assert_close(child.weights, parent.weights)
    assert child.training["parent"] == parent.training


def test_training_follows_the_density_of_a_users_stops(tmp_path):
    points = np.random.default_rng(0).normal([4.9, 52.4], 0.01, (30, 2))
    np.savetxt(tmp_path / "stops.csv", points, delimiter=",", header="lon,lat", comments="")
    config = new_config(TrainOptions(like=tmp_path / "stops.csv"), Parameters(), {})
    (instance,) = build_model(config).task.generate(config, 1, np.random.default_rng(0))
    assert instance.points.mean(axis=0) == pytest.approx([4.9, 52.4], abs=0.02)


def test_only_the_places_in_that_file_count(command, tmp_path):
    (tmp_path / "stops.csv").write_text("x,y,demand\n0,0,0\n1,0,3\n0,2,4\n3,3,5\n")
    options = ["--vehicles=2", "--nodes=5", "--steps=1", "--set=layers=0", "--set=effort=0.1"]
    options += ["--like", tmp_path / "stops.csv", "--out", tmp_path / "run"]
    finished = command("train", "--problem", "mmcvrp", *options)
    assert (finished.status, finished.err) == (0, "")


def test_each_instance_gets_its_own_range():
    config = new_config(TrainOptions(), Parameters(range=20), {"range_spread": 2})
    ranges = [
        each.rules.range
        for each in build_model(config).task.generate(config, 50, np.random.default_rng(0))
    ]
    assert 10 <= min(ranges) < 13
    assert 30 < max(ranges) <= 40
