"""The errors that tspdkit raises on purpose, and how their messages name an option."""

from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from contextvars import ContextVar
from typing import Literal

Dialect = Literal["keywords", "flags"]

_dialect: ContextVar[Dialect] = ContextVar("dialect", default="keywords")
# A flag that may be repeated is named for one of its values.
_REPEATED = {"columns": "column", "settings": "set", "sets": "set", "methods": "method"}


class InputError(ValueError):
    """A file, an argument or an option cannot be used. The message names the cause."""


class InvalidSolution(InputError):
    """A solution breaks a rule of its instance."""


class NoRoad(InvalidSolution):
    """A solution goes between two stops that the matrix does not connect."""


class TooManyRoutes(InvalidSolution):
    """A solution needs more vehicles than there are."""


class NoSolutionFound(RuntimeError):
    """The budget ran out before a feasible solution was found. One may still exist."""


class EngineError(RuntimeError):
    """Julia could not be started, or raised an error."""


def flag(name: str) -> str:
    return "--" + _REPEATED.get(name, name).replace("_", "-")


def spell(name: str, value: object = None) -> str:
    """An option as the user would type it: `--time-limit 3`, or in Python `time_limit=3`."""
    if _dialect.get() == "keywords":
        return f"`{name}`" if value is None else f"{name}={value!r}"
    if value is None or isinstance(value, bool):
        return flag(f"no_{name}" if value is False else name)
    if isinstance(value, Mapping):
        return " ".join(f"{flag(name)} {key}={item}" for key, item in value.items())
    return f"{flag(name)} {value}"


@contextmanager
def speaking(dialect: Dialect) -> Iterator[None]:
    """Have `spell` use flags for the command line, or keywords for what a file states."""
    token = _dialect.set(dialect)
    try:
        yield
    finally:
        _dialect.reset(token)


@contextmanager
def within(place: object) -> Iterator[None]:
    """Name `place` in any `InputError`."""
    try:
        yield
    except InputError as error:
        raise type(error)(f"{place}: {error}") from None
