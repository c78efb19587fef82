import numpy as np
import pytest
import torch
from hypothesis import given

import tspdkit as tk
from fleet_oracle import optimum, tiny_instances
from tspdkit.envs.rejection_pass import RejectionPass
from tspdkit.neural import train
from tspdkit.neural.checkpoints import Checkpoint, locate
from tspdkit.neural.layers.manager import Manager

TINY = {"width": 8, "layers": 1, "heads": 2, "batch": 4, "copies": 2}


def trained(folder, steps=6, settings=None, **options):
    options = {"nodes": 10, "vehicles": 2} | options
    return train("mtsptwr", out=folder, steps=steps, settings=TINY | (settings or {}), **options)


def weights(folder, part):
    everything = Checkpoint.read(folder / "latest.safetensors").weights
    return torch.cat([w.flatten().float() for name, w in everything.items() if part in name])


@pytest.fixture(scope="module")
def shipped():
    return tk.load_policy("mtsptwr-n50-m5")


def test_the_rejection_pass_skips_whom_it_would_reach_late():
    line, windows = [(0, 0), (1, 0), (2, 0), (3, 0)], [(0, 9), (0, 2), (5, 9), (0, 9)]
    instance = tk.create(line, windows=windows, vehicles=2, beta=30)
    outcome = RejectionPass(
        [instance], np.array([[[2, 1, 3], [1, 2, 3]]]), np.array([[[3, 0], [2, 1]]])
    )
    assert outcome.solution(0, 0).to_json() == {
        "routes": [[0, 2, 3, 0], [0, 0]],
        "rejected": [[1], []],
    }
    assert outcome.shares.tolist() == [[[9 + 10, 0], [7, 6]]]
    assert outcome.costs.tolist() == [[19, 7]]
    with pytest.raises(tk.InputError, match="exactly one vehicle"):
        RejectionPass([instance], np.array([[[1, 2, 7]]]), np.array([[[3, 0]]]))


@given(tiny_instances("mtsptwr"))
def test_the_rejection_pass_agrees_with_the_evaluator(instance):
    rng, count = np.random.default_rng(0), instance.size - 1
    counts = rng.multinomial(count, [1 / instance.vehicles] * instance.vehicles)
    outcome = RejectionPass([instance], 1 + rng.permutation(count)[None, None], counts[None, None])
    assert outcome.costs[0, 0] == pytest.approx(instance.evaluate(outcome.solution(0, 0)))


@pytest.mark.parametrize(
    ("settings", "options"),
    [
        ({"manager": "mlp"}, {"objective": "overall", "beta": 10}),
        ({"manager": "kmeans"}, {}),
        ({"single_head": True}, {}),
        ({"worker": "search"}, {}),
        ({"epoch": 100}, {"preset": "paper"}),
        ({}, {"algorithm": "imitate"}),
    ],
)
def test_each_variant_trains_and_reports_true_costs(tmp_path, settings, options):
    folder = trained(tmp_path / "run", settings=settings, **options)
    parameters = {key: options[key] for key in ("objective", "beta") if key in options}
    instances = tk.generate("mtsptwr", nodes=14, vehicles=2, count=3, **parameters)
    costs = [result.cost for result in tk.load_policy(folder).solve_all(instances)]
    assert Checkpoint.read(locate(folder)).model().eval().greedy_costs(instances) == pytest.approx(
        costs
    )


def test_each_stage_trains_its_own_network(tmp_path):
    worker_only = trained(tmp_path / "a", settings={"worker_share": 1})
    manager_only = trained(tmp_path / "b", settings={"worker_share": 0})
    longer = trained(tmp_path / "c", steps=9, settings={"worker_share": 0})
    assert torch.equal(weights(manager_only, "worker"), weights(longer, "worker"))
    assert not torch.equal(weights(manager_only, "worker"), weights(worker_only, "worker"))
    assert not torch.equal(weights(manager_only, "queries"), weights(worker_only, "queries"))


def validation_costs(folder):
    return np.genfromtxt(folder / "metrics.csv", delimiter=",", names=True)["validation_cost"]


@pytest.mark.parametrize("algorithm", ["imitate", "reinforce"])
def test_the_worker_learns(tmp_path, algorithm):
    settings = {"manager": "kmeans", "worker_algorithm": algorithm, "baseline": "rollout"}
    settings |= {"width": 16, "batch": 16, "epoch": 20, "learning_rate": 0.01}
    costs = validation_costs(trained(tmp_path / "run", 60, settings, nodes=12))
    assert costs[-1] < 0.8 * costs[0]


def test_the_manager_learns_by_policy_gradient_and_from_sectors(tmp_path):
    def cost(name, **settings):
        settings |= {"worker": "search", "batch": 8, "copies": 8}
        return validation_costs(trained(tmp_path / name, 80, settings, nodes=12, vehicles=3))[-1]

    # Batch normalisation adapts even without gradients, so the start is no fair comparison.
    idle = cost("idle", sector_share=1, learning_rate=0)
    assert cost("gradient", sector_share=0) < 0.98 * idle
    assert cost("sectors", sector_share=1) < 0.98 * idle


def test_vehicles_that_share_a_head_cannot_be_told_apart():
    features = torch.randn(1, 9, 4)
    assert torch.allclose(Manager(4, 1, True)(features, 3).exp(), torch.tensor(1 / 3))


@pytest.mark.parametrize("messages", [True, False])
def test_the_manager_ignores_the_order_of_the_customers(messages):
    manager, features = Manager(4, 3, messages).eval(), torch.randn(1, 5, 4)
    shuffled = manager(features[:, [0, 3, 1, 4, 2]], 3)
    assert torch.allclose(shuffled, manager(features, 3)[:, [2, 0, 3, 1]], atol=1e-5)


def test_vehicles_beyond_the_trained_fleet_stay_idle(shipped):
    routes = shipped.solve(tk.generate("mtsptwr", nodes=50, vehicles=7)[0]).solution.routes
    assert [any(route) for route in routes] == [True] * 5 + [False] * 2


def test_the_command_line_picks_the_policy_for_the_fleet(command, public_data):
    path = public_data / "mtsptwr" / "50" / "instance_1.txt"
    for vehicles in (5, 10):
        (record,) = command("evaluate", path, "--vehicles", vehicles, "--json").records
        assert record["method"] == f"mtsptwr-n50-m{vehicles} greedy"
        assert len(record["routes"]) == len(record["rejected"]) == vehicles


def test_the_shipped_policies_are_near_the_search():
    for vehicles in (5, 10):
        instances = tk.generate("mtsptwr", nodes=50, vehicles=vehicles, count=20)
        results = tk.load_policy(f"mtsptwr-n50-m{vehicles}").solve_all(instances)
        searched = tk.solve_all(instances, iterations=1000)
        ours, theirs = (np.mean([each.cost for each in found]) for found in (results, searched))
        assert ours < 1.1 * theirs


@given(tiny_instances("mtsptwr", kinds=("plane", "grid")))
def test_any_instance_gets_a_valid_solution(shipped, instance):
    assert shipped.solve(instance, samples=2).cost >= optimum(instance) - 1e-9


def test_units_do_not_matter(shipped):
    (instance,) = tk.generate("mtsptwr", nodes=50)
    minutes = tk.create(
        8 * instance.points + 64, windows=32 * instance.stops.windows, vehicles=5, truck_speed=0.25
    )
    assert shipped.solve(minutes).solution == shipped.solve(instance).solution


def test_polishing_keeps_the_assignment(shipped):
    (instance,) = tk.generate("mtsptwr", nodes=150)
    pure, polished = shipped.solve(instance), shipped.solve(instance, polish=True)
    assert polished.cost < pure.cost
    for vehicle in range(5):
        before, after = (
            {*s.routes[vehicle], *s.rejected[vehicle]} for s in (pure.solution, polished.solution)
        )
        assert before == after


def test_a_beam_is_refused(shipped):
    with pytest.raises(tk.InputError, match="no beam"):
        shipped.solve(tk.generate("mtsptwr", nodes=5)[0], beam=3)
