"""Turns what the user asked for into a run's configuration, or says why it cannot be had."""

from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path

from tspdkit.errors import InputError, spell
from tspdkit.neural.checkpoints import Checkpoint, locate
from tspdkit.neural.config import Config, Settings
from tspdkit.neural.models import MODELS
from tspdkit.neural.options import TrainOptions
from tspdkit.neural.tasks import TASKS
from tspdkit.neural.training.algorithms import ALGORITHMS
from tspdkit.problems import Json, Parameters

DEFAULT_MINUTES = 10.0


def new_config(
    options: TrainOptions, parameters: Parameters, settings: Mapping[str, object]
) -> Config:
    """The defaults come from the checkpoint to start from, then the preset, then the task."""
    parent = Checkpoint.read(locate(options.init), weights=False).config if options.init else None
    task = TASKS[parameters.problem or (parent.problem if parent else "tspd")]
    model = MODELS[options.model or (parent.model if parent else task.default_model)]
    usual_algorithm = (
        (options.preset and model.paper_algorithm) or model.own_algorithm or task.default_algorithm
    )
    algorithm = ALGORITHMS[options.algorithm or usual_algorithm]
    if not model.fits(task):
        fitting = [name for name, kind in MODELS.all().items() if kind.fits(task)]
        raise InputError(
            f"the model {model.name} cannot learn {task.name}; choose from {', '.join(fitting)}"
        )
    if parent and (parent.problem, parent.model) != (task.name, model.name):
        raise InputError(
            f"{spell('init', str(options.init))} is {parent.model} for {parent.problem}, "
            f"not {model.name} for {task.name}"
        )
    kinds = (task.Settings, model.Settings, algorithm.Settings)
    defaults = task.default_settings | {
        name: v for kind in kinds if options.preset for name, v in kind.PAPER.items()
    }
    if parent:
        defaults |= vars(model.Settings.pick(parent.settings)) | {
            name: parent.settings[name] for name in task.inherited if name in parent.settings
        }
    return Config(
        problem=task.name,
        model=model.name,
        algorithm=algorithm.name,
        nodes=options.nodes or task.default_nodes,
        minutes=options.minutes or (None if options.steps else DEFAULT_MINUTES),
        clock=options.clock or "wall",
        steps=options.steps,
        workers=options.workers or algorithm.default_workers,
        seed=options.seed or 0,
        preset=options.preset,
        init=_text(options.init),
        layout=options.layout or "uniform",
        like=_absolute(options.like),
        parameters=task.default_parameters | _of_instances(parameters),
        settings=_complete(kinds, defaults, settings),
    )


def resumed_config(
    saved: Config, options: TrainOptions, parameters: Parameters, settings: Mapping[str, object]
) -> Config:
    """The run's own configuration. Only its budget and its workers can change."""
    changes: Json = {"workers": options.workers or saved.workers}
    if options.minutes or options.steps:
        changes |= {"minutes": options.minutes, "steps": options.steps}
    config = replace(saved, **changes)
    parts = TASKS[saved.problem], MODELS[saved.model], ALGORITHMS[saved.algorithm]
    kinds = tuple(part.Settings for part in parts)
    paths = {"init": _text(options.init), "like": _absolute(options.like)}
    asked = vars(options) | paths | parameters.given() | _complete(kinds, saved.settings, settings)
    actual = vars(config) | config.parameters | config.settings
    for name, value in asked.items():
        if value is not None and value != actual.get(name):
            shown = f"the setting {name}" if name in config.settings else spell(name)
            raise InputError(
                f"a resumed run keeps its options: {shown} was {actual.get(name)}, not {value}"
            )
    return config


def _complete(
    kinds: tuple[type[Settings], ...], defaults: Mapping[str, object], given: Mapping[str, object]
) -> Json:
    known = [name for kind in kinds for name in kind.options()]
    if unknown := sorted(given.keys() - known):
        raise InputError(
            f"there is no setting {unknown[0]!r} for this run; choose from {', '.join(known)}"
        )
    picked = (kind.pick({**defaults, **given}) for kind in kinds)
    return {name: value for settings in picked for name, value in vars(settings).items()}


def _of_instances(parameters: Parameters) -> Json:
    given = {name: value for name, value in parameters.given().items() if name != "problem"}
    # NumPy's numbers have no JSON form.
    return {
        name: value.item() if hasattr(value, "item") else value for name, value in given.items()
    }


def _text(path: str | Path | None) -> str | None:
    return None if path is None else str(path)


def _absolute(path: str | Path | None) -> str | None:
    return None if path is None else str(Path(path).absolute())
