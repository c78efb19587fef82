import pytest
import torch

import tspdkit as tk
from learning_gain import gain
from tspdkit import neural
from tspdkit.neural.checkpoints import build_model
from tspdkit.neural.models.online import Experience
from tspdkit.neural.options import TrainOptions
from tspdkit.neural.training import runs
from tspdkit.neural.training.algorithms.a3c import AsynchronousSettings, CentralWeights, advantages
from tspdkit.neural.training.defaults import new_config
from tspdkit.neural.training.team import Team
from tspdkit.problems import Parameters

TINY = {"width": 32, "layers": 1, "heads": 2, "learning_rate": 1e-2}


@pytest.mark.parametrize(
    ("model", "algorithm", "settings"),
    [
        ("nm", "a2c", {"batch": 32}),
        ("nm", "imitate", {"teach": 0.05, "effort": 0.2, "batch": 32}),
        ("hm", "reinforce", {"batch": 8}),
        ("am", "reinforce", {"design": "paper", "batch": 8}),
    ],
)
def test_every_model_learns_the_cvrp(tmp_path, model, algorithm, settings):
    options = {"model": model, "algorithm": algorithm, "settings": TINY | settings}
    neural.train("cvrp", out=tmp_path, nodes=8, steps=20, **options)
    assert gain(tmp_path) > 0.05


def test_the_paper_preset_trains_nm_against_its_own_critic(tmp_path):
    neural.train("cvrp", out=tmp_path, preset="paper", nodes=6, steps=1)
    state = runs.load(tmp_path)
    assert (state.config.model, state.config.algorithm) == ("nm", "a2c")
    layers = {name.split(".")[1] for name in state.algorithm["critic"] if "." in name}
    assert layers == {"embed", "head"}


def test_a3c_learns_with_two_processes_that_both_change_the_central_weights(tmp_path, monkeypatch):
    own, published, local = [], [], CentralWeights._local
    publish, updating = CentralWeights.publish, CentralWeights.updating

    class Watched:
        def __init__(self, central):
            self.central, self.inner = central, updating(central)

        def __enter__(self):
            self.inner.__enter__()
            self.before = local(self.central)

        def __exit__(self, *error):
            own.append(local(self.central) - self.before)
            return self.inner.__exit__(*error)

    monkeypatch.setattr(CentralWeights, "updating", lambda self: Watched(self))
    monkeypatch.setattr(
        CentralWeights, "publish", lambda self: published.append(local(self)) or publish(self)
    )
    settings = {"width": 16, "batch": 16, "updates": 2, "learning_rate": 1e-2}
    neural.train("svrp", out=tmp_path, nodes=16, steps=8, device="cpu", settings=settings)
    by_leader = sum(own[:2])
    by_follower = published[1] - published[0] - by_leader
    assert 0.3 < by_follower.norm() / by_leader.norm() < 3
    assert gain(tmp_path) > 0.03  # a loose bound, since the workers race


def test_an_update_adds_to_what_other_workers_did_meanwhile():
    layer = torch.nn.Linear(1, 1, bias=False).requires_grad_(False)
    layer.weight.fill_(1)
    central = CentralWeights(layer, Team())
    central.publish()
    with central.updating():
        layer.weight += 10
        central._flat += 100
    central.fetch()
    assert layer.weight.item() == 111


@pytest.mark.parametrize(
    ("settings", "expected"),
    [
        ({"reward": "rate", "discount": 1, "trace": 0}, [4 / 2 + 5 - 3, 1 / 1 - 5]),
        ({"discount": 0.5, "trace": 1}, [4 + 0.25 * 1 - 3, 1 - 5]),
    ],
)
def test_advantages_by_hand(settings, expected):
    days = Experience(None, None, None, torch.tensor([[2.0, 1]]), torch.tensor([[4.0, 1]]), None)
    found = advantages(days, torch.tensor([[3.0, 5]]), AsynchronousSettings(**settings))
    assert found[0].tolist() == pytest.approx(expected)


def test_the_papers_online_model_scores_whole_days_as_it_does_step_by_step():
    config = new_config(TrainOptions(preset="paper"), Parameters(problem="svrp"), {"width": 16})
    model = build_model(config).eval()
    days, hidden = model.experience(tk.generate("svrp", nodes=8, count=3)), ()
    whole = model(days.features, days.mask)[0]
    for step in range(whole.shape[1]):
        scores, hidden = model(days.features[:, [step]], days.mask[:, [step]], hidden)
        torch.testing.assert_close(scores[:, 0], whole[:, step], atol=1e-5, rtol=1e-4)


def test_the_papers_a3c_runs_and_resumes(tmp_path):
    options = {"out": tmp_path, "workers": 1, "device": "cpu"}
    neural.train("svrp", preset="paper", nodes=6, steps=1, settings={"width": 16}, **options)
    before = runs.load(tmp_path).weights["embed.weight"].clone()
    neural.train(resume=True, steps=2, **options)
    change = (runs.load(tmp_path).weights["embed.weight"] - before).abs().max()
    assert 0 < change < 1e-3


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ("--problem cvrp --algorithm a3c", "only svrp gives"),
        ("--problem svrp --algorithm imitate", "no teacher"),
        ("--problem svrp --model hm", "choose from nm-online"),
        ("--problem svrp --algorithm a2c --set critic=weighted", "hm, am or nm"),
    ],
)
def test_what_does_not_fit_is_refused(command, tmp_path, arguments, cause):
    finished = command("train", *arguments.split(), "--out", tmp_path / "run")
    assert finished.status == 2
    assert cause in finished.err
