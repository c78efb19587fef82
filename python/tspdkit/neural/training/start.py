"""Starting and resuming runs."""

import os
import shlex
from collections.abc import Mapping
from functools import partial
from pathlib import Path

import numpy as np

from tspdkit.errors import flag, spell
from tspdkit.neural.checkpoints import Checkpoint, build_model, locate
from tspdkit.neural.config import Config
from tspdkit.neural.devices import choose_device, seeded
from tspdkit.neural.options import Training, TrainOptions
from tspdkit.neural.training import runs
from tspdkit.neural.training.algorithms import ALGORITHMS
from tspdkit.neural.training.defaults import new_config, resumed_config
from tspdkit.neural.training.loop import Trainer, follow
from tspdkit.neural.training.team import assembled, launched_by_torchrun
from tspdkit.options import takes
from tspdkit.problems import Parameters
from tspdkit.progress import progress_bar


@takes(Training)
def train(request: Training) -> Path | None:
    """Train a policy, and return the run's folder for `load_policy`.

    Ctrl-C or SIGTERM saves the run and raises `KeyboardInterrupt`. Under torchrun, the first
    process alone has the folder, and the others return None.
    """
    chosen, given = choose_device(request.device), dict(request.settings or {})
    if launched_by_torchrun() and os.environ["RANK"] != "0":
        with assembled(1, chosen) as team:
            follow(team, chosen)
        return None
    asked, parameters = TrainOptions.among(vars(request)), Parameters.among(vars(request))
    command = _command(asked, parameters, given)
    state = None if request.resume else _new_state(new_config(asked, parameters, given), command)
    folder = Path(request.out or _usual_folder(new_config(asked, parameters, given)))
    with runs.claimed(folder, bool(request.resume)):
        if state is None:
            state = runs.load(folder)
            runs.publish(folder, state)
            state.config = resumed_config(state.config, asked, parameters, given)
            state.command += f" && {command} --resume"
        with (
            assembled(state.config.workers, chosen) as team,
            progress_bar("train", request.progress) as show,
        ):
            team.gather(state)
            finished = Trainer(state, team, chosen).run(partial(runs.save, folder), show)
    if not finished:
        remedy = f"{spell('out', str(folder))} {spell('resume', True)}"
        raise KeyboardInterrupt(f"saved step {state.metrics[-1]['step']}; {remedy} continues")
    return folder


def _new_state(config: Config, command: str) -> runs.State:
    """Whatever can be wrong with a configuration shows here, before a folder is made."""
    with seeded(choose_device("cpu"), config.seed):
        model = build_model(config)
    ALGORITHMS[config.algorithm].check(config, model)
    for instance in model.task.generate(config, 1, np.random.default_rng(0)):
        model.task.check(instance)
    if config.init is None:
        return runs.State(config, command)
    parent = Checkpoint.read(locate(config.init))
    return runs.State(
        config, command, parent.training, weights=parent.load_into(model).state_dict()
    )


def _usual_folder(config: Config) -> Path:
    return Path("runs", f"{config.problem}-n{config.nodes}-{config.model}-{config.algorithm}")


def _command(asked: TrainOptions, parameters: Parameters, settings: Mapping[str, object]) -> str:
    """The command line that asks for the same, wherever the run is kept."""
    words = ["tspdkit", "train"]
    for name, value in (parameters.given() | vars(asked)).items():
        if isinstance(value, bool):
            words.append(flag(name if value else f"no_{name}"))
        elif value is not None:
            text = str(value).removesuffix(".0") if isinstance(value, float) else str(value)
            words += [flag(name), text]
    for name, value in settings.items():
        words += ["--set", f"{name}={value}"]
    return shlex.join(words)
