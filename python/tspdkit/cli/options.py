"""Turns declared options into Typer's."""

import inspect
from collections.abc import Callable
from dataclasses import is_dataclass
from functools import wraps
from typing import Annotated, Any

import typer

from tspdkit.options import Option, options_of, take_options

_PANELS = {
    "Parameters": "Problem",
    "Budget": "Budget",
    "ReadOptions": "Reading",
    "Output": "Output",
}


def with_options(
    command: Callable[..., None], extra: Callable[..., Any] | None = None
) -> Callable[..., None]:
    """Spread each dataclass argument of `command` into one flag for each of its options.

    The options of `extra` become flags too, and reach `command` as keyword arguments.
    """
    groups: dict[str, Any] = {}
    arguments = []
    for name, argument in inspect.signature(command, eval_str=True).parameters.items():
        if is_dataclass(argument.annotation):
            groups[name] = argument.annotation
        elif argument.kind is not argument.VAR_KEYWORD:
            arguments.append(argument.replace(kind=argument.KEYWORD_ONLY))
    if extra is not None:
        arguments += [_argument(option, None) for option in options_of(extra).values()]
    for group in groups.values():
        panel = _PANELS.get(group.__name__)
        arguments += [_argument(option, panel) for option in options_of(group).values()]

    @wraps(command)
    def expanded(**values: Any) -> None:
        built = {name: group(**take_options(group, values)) for name, group in groups.items()}
        command(**built, **values)

    expanded.__signature__ = inspect.Signature(arguments)  # type: ignore[attr-defined]
    expanded.__annotations__ = {argument.name: argument.annotation for argument in arguments}
    return expanded


def _argument(option: Option, panel: str | None) -> inspect.Parameter:
    kind = option.types[0]  # of a union, the command line takes the first member
    names = ["--" + option.name.replace("_", "-")] if option.default is False else []
    shown = option.default not in (None, False) or (option.default == 0 and kind is not bool)
    flag = typer.Option(*names, help=option.help, rich_help_panel=panel, show_default=shown)
    annotation: Any = Annotated[kind | None if option.optional else kind, flag]
    return inspect.Parameter(
        option.name, inspect.Parameter.KEYWORD_ONLY, default=option.default, annotation=annotation
    )
