"""Options that are declared once, for Python, the command line and files.

An option is a field of an `Options` dataclass, typed `Annotated[type, "help"]`, with `Bounds` after
the help if it is a number. msgspec validates the values; it imports in a tenth of pydantic's time.
"""

import inspect
import math
import re
import sys
from collections.abc import Callable, Collection, Iterable, Mapping
from dataclasses import dataclass
from functools import cache, cached_property, wraps
from numbers import Integral, Real
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, ParamSpec, Self, TypeVar, Union, get_args, get_origin

import msgspec
import numpy as np

from tspdkit.errors import InputError, spell
from tspdkit.errors import flag as flag

P = ParamSpec("P")
T = TypeVar("T")
V = TypeVar("V")
O = TypeVar("O")  # noqa: E741
Group = Callable[..., object]  # a dataclass of options

_KINDS: dict[object, str] = {
    bool: "true or false",
    int: "a whole number",
    float: "a number",
    **dict.fromkeys([str, Path], "text"),
    **dict.fromkeys([list, tuple], "a list"),
    **dict.fromkeys([dict, Mapping], "a table"),
}


@dataclass(frozen=True)
class Bounds:
    """The numbers that an option accepts, as in `Annotated[int, "help", Bounds(1)]`."""

    low: float
    high: float = math.inf
    above: bool = False  # `low` itself is refused
    finite: bool = True

    def constraint(self, kind: type) -> msgspec.Meta:
        largest = sys.float_info.max if self.finite and kind is float else None
        high = largest if self.high == math.inf else self.high
        if self.above:
            return msgspec.Meta(gt=self.low, le=high)
        return msgspec.Meta(ge=self.low, le=high)

    def __str__(self) -> str:
        lower = f"above {self.low:g}" if self.above else f"at least {self.low:g}"
        if self.high < math.inf:
            return f"{lower} and at most {self.high:,}"
        return f"finite and {lower}" if self.finite else lower


POSITIVE = Bounds(0, above=True)
NOT_NEGATIVE = Bounds(0)


@dataclass(frozen=True)
class Option:
    """What the declaration of one field says."""

    name: str
    annotation: Any  # without its help and bounds
    default: object
    help: str
    bounds: Bounds | None

    @classmethod
    def declared_by(cls, field: inspect.Parameter) -> Self:
        annotated = get_origin(field.annotation) is Annotated
        kind, *extras = get_args(field.annotation) if annotated else (field.annotation,)
        text = next((extra for extra in extras if isinstance(extra, str)), "")
        bounds = next((extra for extra in extras if isinstance(extra, Bounds)), None)
        return cls(field.name, kind, field.default, text, bounds)

    @cached_property
    def types(self) -> tuple[type, ...]:
        """The members of its union, without None."""
        is_union = get_origin(self.annotation) in (Union, UnionType)
        members = get_args(self.annotation) if is_union else (self.annotation,)
        return tuple(member for member in members if member is not NoneType)

    @cached_property
    def optional(self) -> bool:
        return NoneType in get_args(self.annotation)

    def check(self, value: object) -> None:
        """Refuse a Python caller's value. Names, paths and objects are left to what uses them."""
        if len(self.types) == 1 and self.types[0] not in (str, Path):
            counted = isinstance(value, bool) and self.types[0] in (int, float)  # as Python does
            self.convert(int(bool(value)) if counted else value)

    def convert(self, value: object, *, text: bool = False, title: str | None = None) -> Any:
        """`value` as the declared type. With `text`, "3" is a number and "true" is true."""
        if value is None and self.optional:
            return None
        kind = str if Path in self.types else self.types[0] if self.bounds else self.annotation
        try:
            converted = msgspec.convert(_builtin(value), kind, strict=not text)
        except msgspec.ValidationError as error:
            wanted = " or ".join(dict.fromkeys(map(_described, self.types)))
            inside = " - at `" in str(error)
            fault = f": {error}" if inside else f" must be {wanted}, not {value!r}"
            raise InputError((title or spell(self.name)) + fault) from None
        try:
            return msgspec.convert(converted, self._bounded) if self.bounds else converted
        except msgspec.ValidationError:
            fault = f" must be {self.bounds}, not {value}"
            raise InputError((title or spell(self.name)) + fault) from None

    @cached_property
    def _bounded(self) -> object:
        assert self.bounds
        return Annotated[self.types[0], self.bounds.constraint(self.types[0])]


@dataclass(frozen=True, kw_only=True)
class Options:
    """A group of options, which are checked when it is built."""

    def __post_init__(self) -> None:
        for name, option in options_of(type(self)).items():
            if (value := getattr(self, name)) is not option.default:
                option.check(value)

    @classmethod
    def among(cls, options: Mapping[str, object]) -> Self:
        """Built from those of `options` that this group declares."""
        return cls(**{name: options[name] for name in options_of(cls) if name in options})


def options_of(owner: Group) -> dict[str, Option]:
    """The fields of a dataclass that have a help text."""
    return {name: field for name, field in _fields_of(owner).items() if field.help}


def parse(
    kind: Callable[..., T], fields: Mapping[str, object], *, text: bool = False, noun: str = "key"
) -> T:
    """The dataclass `kind` from what a file holds, with every field converted and checked.

    With `text`, values may be strings, as on a command line. Errors call a field a `noun`.
    """
    declared = _fields_of(kind)
    refuse_unknown(fields, declared, noun)
    for name, field in declared.items():
        if field.default is inspect.Parameter.empty and name not in fields:
            raise InputError(f"needs the {noun} {name}")
    return kind(
        **{
            name: declared[name].convert(value, text=text, title=f"the {noun} {name}")
            for name, value in fields.items()
        }
    )


def parse_part(kind: Callable[..., T], fields: Mapping[str, V]) -> tuple[T, dict[str, V]]:
    """Like `parse`, and the fields that `kind` does not declare are handed back."""
    rest = dict(fields)
    return parse(kind, {name: rest.pop(name) for name in _fields_of(kind) if name in rest}), rest


def refuse_unknown(names: Iterable[str], known: Collection[str], noun: str = "option") -> None:
    for name in names:
        if name not in known:
            raise InputError(f"unknown {noun} {name!r}; choose from {', '.join(known)}")


def built(kind: Callable[P, T], /, *arguments: P.args, **options: P.kwargs) -> T:
    """`kind(...)`, where a misspelt keyword is an `InputError`."""
    refuse_unknown(options, _fields_of(kind))
    return kind(*arguments, **options)


def takes(kind: Callable[P, O]) -> Callable[[Callable[[O], T]], Callable[P, T]]:
    """Make a public function, whose arguments are the fields of the dataclass `kind`.

    Type checkers, editors and `help` all see those fields. The body gets them as one object.
    """

    def decorate(function: Callable[[O], T]) -> Callable[P, T]:
        @wraps(function)
        def public(*arguments: P.args, **options: P.kwargs) -> T:
            return function(built(kind, *arguments, **options))

        fields = inspect.signature(kind).parameters.values()
        plain = [each.replace(annotation=_fields_of(kind)[each.name].annotation) for each in fields]
        vars(public)["__signature__"] = inspect.signature(function).replace(parameters=plain)
        public.__doc__ = documented(function, [kind])
        return public

    return decorate


def keywords(*groups: Group) -> Callable[[Callable[P, T]], Callable[P, T]]:
    """Mark a public function that takes the options of `groups` as keywords.

    `help` and Jupyter then show each with its type, default and meaning, and a misspelt one is an
    `InputError`. It suits a generic function or a method, whose signature `takes` cannot give.
    """

    def decorate(function: Callable[P, T]) -> Callable[P, T]:
        @wraps(function)
        def public(*arguments: P.args, **options: P.kwargs) -> T:
            refuse_unknown(options.keys() - signature.parameters.keys(), names)
            return function(*arguments, **options)

        signature = spelt_out(inspect.signature(function), groups)
        names = [p.name for p in signature.parameters.values() if p.kind is p.KEYWORD_ONLY]
        vars(public)["__signature__"] = signature
        public.__doc__ = documented(function, groups)
        return public

    return decorate


def spelt_out(signature: inspect.Signature, groups: Iterable[Group]) -> inspect.Signature:
    """`signature` with a keyword for each option of `groups`, in place of its `**options`."""
    starred = (inspect.Parameter.VAR_POSITIONAL, inspect.Parameter.VAR_KEYWORD)
    own = {name: each for name, each in signature.parameters.items() if each.kind not in starred}
    added = [
        inspect.Parameter(
            name, inspect.Parameter.KEYWORD_ONLY, default=each.default, annotation=each.annotation
        )
        for group in groups
        for name, each in options_of(group).items()
        if name not in own
    ]
    return signature.replace(parameters=[*own.values(), *added])


def documented(function: object, groups: Iterable[Group]) -> str:
    """The docstring of `function`, with a line for each option of `groups`."""
    lines = [f"    {name}: {o.help}" for group in groups for name, o in options_of(group).items()]
    text = "\n".join([inspect.getdoc(function) or "", "", "Options:", *lines])
    return re.sub(r"--(\w[\w-]*)", lambda flag: f"`{flag[1].replace('-', '_')}`", text)


@cache
def _fields_of(owner: Group) -> dict[str, Option]:
    fields = inspect.signature(owner, eval_str=True).parameters
    return {name: Option.declared_by(field) for name, field in fields.items()}


def _builtin(value: object) -> object:
    """msgspec takes only Python's own numbers and strings."""
    if isinstance(value, bool | np.bool_):
        return bool(value)
    if isinstance(value, Real):
        return int(value) if isinstance(value, Integral) else float(value)
    return str(value) if isinstance(value, Path | np.str_) else value


def _described(kind: object) -> str:
    if get_origin(kind) is Literal:
        return f"one of {', '.join(map(str, get_args(kind)))}"
    return _KINDS.get(get_origin(kind) or kind, "something else")
