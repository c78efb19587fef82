"""Starting and resuming runs."""

import os
import shlex
from collections.abc import Mapping
from functools import partial
from pathlib import Path
from typing import Any

import numpy as np

from tspdkit.neural.checkpoints import Checkpoint, build_model, locate
from tspdkit.neural.config import Config
from tspdkit.neural.devices import choose_device, seeded
from tspdkit.neural.options import TrainOptions
from tspdkit.neural.training import runs
from tspdkit.neural.training.algorithms import ALGORITHMS
from tspdkit.neural.training.defaults import new_config, resumed_config
from tspdkit.neural.training.loop import Trainer, follow
from tspdkit.neural.training.team import assembled, launched_by_torchrun
from tspdkit.options import check_options, flag, take_options
from tspdkit.problems import Parameters
from tspdkit.progress import progress_bar


def train(
    problem: str | None = None,
    *,
    out: str | Path | None = None,
    resume: bool = False,
    device: str = "auto",
    settings: Mapping[str, Any] | None = None,
    progress: bool | None = None,
    **options: Any,
) -> Path | None:
    """Train a policy, and return the run's folder for `load_policy`.

    `options` are those of `tspdkit train`, such as `nodes`, `minutes` and `vehicles`, and
    `settings` those of `--set`. Ctrl-C or SIGTERM saves the run and raises `KeyboardInterrupt`.
    Under torchrun, the first process alone has the folder, and the others return None.
    """
    chosen, given = choose_device(device), dict(settings or {})
    if launched_by_torchrun() and os.environ["RANK"] != "0":
        with assembled(1, chosen) as team:
            follow(team, chosen)
        return None
    asked = TrainOptions(**take_options(TrainOptions, options))
    check_options(Parameters, options)
    parameters = Parameters(problem=problem, **options)
    state = (
        None
        if resume
        else _new_state(new_config(asked, parameters, given), _command(asked, parameters, given))
    )
    folder = Path(out) if out else _usual_folder(new_config(asked, parameters, given))
    with runs.claimed(folder, resume):
        if state is None:
            state = runs.load(folder)
            runs.publish(folder, state)
            state.config = resumed_config(state.config, asked, parameters, given)
            state.command += f" && {_command(asked, parameters, given)} --resume"
        with (
            assembled(state.config.workers, chosen) as team,
            progress_bar("train", progress) as show,
        ):
            team.gather(state)
            finished = Trainer(state, team, chosen).run(partial(runs.save, folder), show)
    if not finished:
        raise KeyboardInterrupt(
            f"saved step {state.metrics[-1]['step']}; --out "
            f"{shlex.quote(str(folder))} --resume continues"
        )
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


def _command(asked: TrainOptions, parameters: Parameters, settings: Mapping[str, Any]) -> str:
    """The command line that asks for the same, wherever the run is kept."""
    words = ["tspdkit", "train"]
    for name, value in (parameters.given() | vars(asked)).items():
        if isinstance(value, bool):
            words.append(flag(name if value else f"no_{name}"))
        elif value is not None:
            words += [
                flag(name),
                str(value).removesuffix(".0") if isinstance(value, float) else str(value),
            ]
    for name, value in settings.items():
        words += ["--set", f"{name}={value}"]
    return shlex.join(words)
