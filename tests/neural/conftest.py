import pytest
import torch

from tspdkit import neural
from tspdkit.neural.checkpoints import Checkpoint, build_model
from tspdkit.neural.options import TrainOptions
from tspdkit.neural.training import courses
from tspdkit.neural.training.defaults import new_config
from tspdkit.problems import Parameters

TINY = {"width": 32, "layers": 1, "heads": 2}


@pytest.fixture(autouse=True)
def course_cache(tmp_path_factory, monkeypatch):
    """Keeps the teacher's solutions out of the user's cache."""
    folder = tmp_path_factory.mktemp("cache")
    monkeypatch.setattr(courses, "cache_folder", lambda: folder)
    return folder / "courses"


@pytest.fixture(scope="session")
def tiny():
    """Settings under which a step takes a few milliseconds."""
    return TINY


@pytest.fixture(scope="session")
def run_folder(tmp_path_factory):
    """A finished TSP-D run that tests only read."""
    out = tmp_path_factory.mktemp("runs") / "small"
    return neural.train(
        out=out, algorithm="reinforce", nodes=6, steps=3, settings=TINY | {"batch": 8}
    )


@pytest.fixture(scope="session")
def untrained():
    """Makes a policy with random weights."""

    def make(problem, settings, **options):
        config = new_config(TrainOptions(**options), Parameters(problem=problem), settings)
        torch.manual_seed(0)
        return neural.Policy(Checkpoint(config, {}, build_model(config).state_dict()), "untrained")

    return make
