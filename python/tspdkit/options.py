"""Options that are declared once, for Python and for the command line.

An option is a dataclass field or a keyword argument typed `Annotated[type, "help"]`.
"""

import inspect
import math
import types
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from functools import cache
from numbers import Integral, Real
from typing import Annotated, Any, Literal, Union, get_args, get_origin

import numpy as np

from tspdkit.errors import InputError


@dataclass(frozen=True)
class Bounds:
    """The numbers that an option accepts, as in `Annotated[int, "help", Bounds(1)]`."""

    low: float
    high: float = math.inf
    above: bool = False  # `low` itself is refused
    finite: bool = True

    def allow(self, value: float) -> bool:
        if self.finite and value == math.inf:
            return False
        return (value > self.low if self.above else value >= self.low) and value <= self.high

    def __str__(self) -> str:
        lower = f"above {self.low:g}" if self.above else f"at least {self.low:g}"
        if self.high < math.inf:
            return f"{lower} and at most {self.high:,}"
        return f"finite and {lower}" if self.finite else lower


POSITIVE = Bounds(0, above=True)
NOT_NEGATIVE = Bounds(0)


@dataclass(frozen=True)
class Option:
    name: str
    types: tuple[Any, ...]  # the members of its union, without None
    optional: bool
    default: Any
    help: str
    bounds: Bounds | None

    def check(self, value: Any) -> None:
        if value is None and self.optional:
            return
        if len(self.types) == 1 and (wanted := _mismatch(self.types[0], value)):
            raise InputError(f"{flag(self.name)} must be {wanted}, not {value!r}")
        if self.bounds and not self.bounds.allow(value):
            raise InputError(f"{flag(self.name)} must be {self.bounds}, not {value}")


def flag(name: str) -> str:
    return "--" + name.replace("_", "-")


@cache
def options_of(owner: Callable[..., Any]) -> dict[str, Option]:
    """The options among the arguments of a function or the fields of a dataclass."""
    options = {}
    for name, argument in inspect.signature(owner, eval_str=True).parameters.items():
        if get_origin(argument.annotation) is not Annotated:
            continue
        kind, text, *extras = get_args(argument.annotation)
        members = get_args(kind) if get_origin(kind) in (Union, types.UnionType) else (kind,)
        options[name] = Option(
            name=name,
            types=tuple(member for member in members if member is not types.NoneType),
            optional=types.NoneType in members,
            default=argument.default,
            help=text,
            bounds=next((extra for extra in extras if isinstance(extra, Bounds)), None),
        )
    return options


def check_options(owner: Callable[..., Any], values: Mapping[str, Any]) -> None:
    """Refuse names that `owner` does not declare, and values outside their type or bounds."""
    declared = options_of(owner)
    for name, value in values.items():
        if name not in declared:
            raise InputError(f"unknown option {name!r}; choose from {', '.join(declared)}")
        declared[name].check(value)


def take_options(owner: Callable[..., Any], values: dict[str, Any]) -> dict[str, Any]:
    """Remove from `values` those that `owner` declares, and return them."""
    return {name: values.pop(name) for name in options_of(owner) if name in values}


def _mismatch(kind: Any, value: Any) -> str | None:
    if get_origin(kind) is Literal:
        return None if value in get_args(kind) else f"one of {', '.join(map(str, get_args(kind)))}"
    if kind is bool and not isinstance(value, bool | np.bool_):
        return "true or false"
    if kind is int and not isinstance(value, Integral):
        return "a whole number"
    if kind is float and not isinstance(value, Real):
        return "a number"
    return None
