"""A model's weights, with the configuration and the training that made them."""

from dataclasses import dataclass, replace
from pathlib import Path
from typing import Self

import torch
from torch import Tensor

from tspdkit.errors import InputError
from tspdkit.neural.config import Config
from tspdkit.neural.models import MODELS
from tspdkit.neural.models.base import Model
from tspdkit.neural.storage import read_state, write_state
from tspdkit.neural.tasks import TASKS
from tspdkit.paths import bundled
from tspdkit.problems import Json

SUFFIX = ".safetensors"


@dataclass(frozen=True)
class Checkpoint:
    config: Config
    # command, seed, steps, cpu_seconds and validation_cost, and under `parent` those of `--init`
    training: Json
    weights: dict[str, Tensor]
    path: Path | None = None

    @classmethod
    def read(cls, path: Path, weights: bool = True) -> Self:
        state = read_state(path, "checkpoint", weights)
        try:
            config = Config.from_json(state["config"])
            return cls(config, dict(state["training"]), dict(state["weights"]), path)
        except (KeyError, TypeError, ValueError) as error:
            raise InputError(f"{path}: the checkpoint is damaged ({error})") from error

    def write(self, path: Path) -> None:
        described = {"config": self.config.to_json(), "training": self.training}
        write_state(path, "checkpoint", described | {"weights": self.weights})

    def halved(self) -> Self:
        """With its matrices in half precision, which is finer than training computes in."""
        floats = {name: w for name, w in self.weights.items() if w.is_floating_point()}
        halves = {name: w.half() for name, w in floats.items() if w.ndim > 1}
        return replace(self, weights=self.weights | halves)

    def load_into(self, model: Model) -> Model:
        try:
            model.load_state_dict(self.weights)
        except (RuntimeError, AttributeError) as error:
            raise InputError(
                f"{self.path}: its weights do not fit a model with these settings"
            ) from error
        if not all(weight.isfinite().all() for weight in self.weights.values()):
            raise InputError(f"{self.path}: its weights are not all finite")
        return model

    def model(self) -> Model:
        try:
            with torch.random.fork_rng(devices=[]):
                model = build_model(self.config)
        except (InputError, TypeError) as error:
            raise InputError(f"{self.path}: {error}") from error
        return self.load_into(model)


def build_model(config: Config) -> Model:
    """A model with random weights."""
    task, model = TASKS[config.problem], MODELS[config.model]
    return model(task(task.Settings.pick(config.settings)), model.Settings.pick(config.settings))


def shipped() -> dict[str, Path]:
    """The checkpoints that come with tspdkit."""
    return {path.stem: path for path in sorted(bundled("checkpoints").glob(f"*{SUFFIX}"))}


def locate(source: str | Path) -> Path:
    """The file that a shipped name, a run folder or a file name stands for, in that order."""
    if isinstance(source, str) and source in shipped():
        return shipped()[source]
    path = Path(source)
    try:
        found = path / f"best{SUFFIX}" if path.is_dir() else path
        if found.is_file():
            return found
    except OSError as error:
        raise InputError(f"{source}: {error.strerror}") from error
    names = ", ".join(shipped()) or "none"
    raise InputError(f"{source}: not a run folder, a checkpoint file or a shipped name ({names})")
