"""Turns declared options into Typer's."""

import inspect
from collections.abc import Callable, Mapping, Sequence
from dataclasses import is_dataclass
from functools import wraps
from typing import Annotated, get_origin

import typer

from tspdkit.errors import InputError, flag
from tspdkit.options import Group, Option, options_of
from tspdkit.problems import Json

_PANELS = {
    "Parameters": "Problem",
    "Budget": "Budget",
    "ReadOptions": "Reading",
    "RoadOptions": "Reading",
    "Output": "Output",
}


def with_options(command: Callable[..., None], extra: Group | None = None) -> Callable[..., None]:
    """Spread each dataclass argument of `command` into one flag for each of its options.

    The options of `extra` become flags too, and reach `command` as keyword arguments.
    """
    groups: dict[str, Group] = {}
    arguments = []
    for name, argument in inspect.signature(command, eval_str=True).parameters.items():
        if isinstance(argument.annotation, type) and is_dataclass(argument.annotation):
            groups[name] = argument.annotation
        elif argument.kind is not argument.VAR_KEYWORD:
            arguments.append(argument.replace(kind=argument.KEYWORD_ONLY))
    for group in filter(None, [extra, *groups.values()]):
        arguments += [_argument(o, _panel(group, name)) for name, o in options_of(group).items()]

    @wraps(command)
    def expanded(**values: object) -> None:
        built = {name: _taken(group, values) for name, group in groups.items()}
        command(**built, **values)

    expanded.__signature__ = inspect.Signature(arguments)  # type: ignore[attr-defined]
    expanded.__annotations__ = {argument.name: argument.annotation for argument in arguments}
    return expanded


def named_values(name: str, pairs: Sequence[str]) -> dict[str, str]:
    """What a repeated flag such as `--column ROLE=TITLE` says."""
    values: dict[str, str] = {}
    for pair in pairs:
        key, equals, value = (part.strip() for part in pair.partition("="))
        if not equals:
            raise InputError(f"{flag(name)} takes NAME=VALUE, not {pair!r}")
        if values.setdefault(key, value) != value:
            raise InputError(f"{flag(name)} gives {key} twice")
    return values


def _taken(group: Group, values: Json) -> object:
    fields = {}
    for name, option in options_of(group).items():
        value = values.pop(name)
        fields[name] = named_values(name, value) if value and _is_repeated(option) else value
    return group(**fields)


def _panel(group: Group, name: str) -> str | None:
    """The panel of the class that first declares the option."""
    owners = [each for each in getattr(group, "__mro__", ()) if name in vars(each)]
    return _PANELS.get(owners[-1].__name__) if owners else None


def _is_repeated(option: Option) -> bool:
    return get_origin(option.types[0]) in (dict, Mapping)


def _argument(option: Option, panel: str | None) -> inspect.Parameter:
    repeated = _is_repeated(option)
    # Of a union, the command line takes the first member.
    kind = list[str] if repeated else option.types[0]
    declaration = typer.Option(
        *([flag(option.name)] if repeated or option.default is False else []),
        help=option.help,
        metavar="NAME=VALUE" if repeated else None,
        rich_help_panel=panel,
        show_default=option.default is not None and option.default is not False,
    )
    annotation = Annotated[kind | None if option.optional else kind, declaration]  # type: ignore[valid-type]
    return inspect.Parameter(
        option.name, inspect.Parameter.KEYWORD_ONLY, default=option.default, annotation=annotation
    )
