"""Reads the TOML file that describes an experiment."""

import os
import tomllib
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Any, NamedTuple, Self

from tspdkit.errors import InputError
from tspdkit.experiments.options import MAX_SEEDS

VERSION = 1
MAX_BYTES = 2**20
PRESETS = Path(__file__).parent / "presets"
SOURCES = ("files", "public", "generate")
TEXT_OPTIONS = ("problem", "encoding", "like", "truck_times", "checkpoint")

Table = dict[str, Any]


class Published(NamedTuple):
    cost: float
    seconds: float | None = None


@dataclass(frozen=True)
class InstanceSet:
    name: str
    source: str  # one of SOURCES
    what: list[str]  # file patterns, or the problem to generate
    options: Table
    published: dict[str, Published]


@dataclass(frozen=True)
class Entrant:
    """A method with its options, as one row of each set's table."""

    name: str
    run: str
    options: Table
    sets: list[str]
    per_set: dict[str, Table]

    def options_for(self, instances: InstanceSet) -> Table:
        return self.options | self.per_set.get(instances.name, {})


@dataclass(frozen=True)
class Experiment:
    path: Path
    title: str
    note: str
    seeds: int
    sets: list[InstanceSet]
    methods: list[Entrant]

    def entrants(self, instances: InstanceSet) -> list[Entrant]:
        return [method for method in self.methods if instances.name in method.sets]

    def only(self, sets: Sequence[str], methods: Sequence[str]) -> Self:
        """The part whose names match the patterns. No patterns match everything."""
        kept_sets = _matching(sets, [each.name for each in self.sets], "set")
        kept = _matching(methods, [each.name for each in self.methods], "method")
        dropped = {each.name for each in self.methods} - set(kept)
        return replace(
            self,
            sets=[
                replace(
                    each, published={k: v for k, v in each.published.items() if k not in dropped}
                )
                for each in self.sets
                if each.name in kept_sets
            ],
            methods=[each for each in self.methods if each.name in kept],
        )


def preset_names() -> list[str]:
    return sorted(path.stem for path in PRESETS.glob("*.toml"))


def load_experiment(name: str | Path) -> Experiment:
    """The preset called `name`, or else the experiment in that file."""
    path = PRESETS / f"{name}.toml" if name in preset_names() else Path(name)
    if not os.path.isfile(path):  # noqa: PTH113, never raises
        raise InputError(f"{name} is neither a file nor a preset: {', '.join(preset_names())}")
    with within(str(path)):
        try:
            if path.stat().st_size > MAX_BYTES:
                raise InputError(f"an experiment may be at most {MAX_BYTES:,} bytes long")
            table = tomllib.loads(path.read_text(encoding="utf-8-sig"))
        except (OSError, ValueError, RecursionError) as error:
            raise InputError(f"cannot be read as TOML: {error}") from None
        return _experiment(path, table)


@contextmanager
def within(place: str) -> Iterator[None]:
    """Name `place` in any `InputError`."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


def _experiment(path: Path, table: Table) -> Experiment:
    if (version := _take(table, "version", int, VERSION)) != VERSION:
        raise InputError(f"has version {version}, and this tspdkit reads version {VERSION}")
    title, note = _take(table, "title", str, path.stem), _take(table, "note", str, "")
    if not 1 <= (seeds := _take(table, "seeds", int, 1)) <= MAX_SEEDS:
        raise InputError(f"seeds must be 1 to {MAX_SEEDS:,}, not {seeds}")
    shared = _take(table, "every_set", dict, {})
    sets = [_set(name, shared | entry) for name, entry in _named(table, "set").items()]
    names = [each.name for each in sets]
    methods = [_entrant(name, entry, names) for name, entry in _named(table, "method").items()]
    if table:
        known = "version, title, note, seeds, every_set, set, method"
        raise InputError(f"unknown key {next(iter(table))!r}; choose from {known}")
    return Experiment(path, title, note.strip(), seeds, sets, methods)


def _named(table: Table, key: str) -> dict[str, Table]:
    entries = table.pop(key, None)
    if not entries or not isinstance(entries, list) or not all(type(e) is dict for e in entries):
        raise InputError(f"needs at least one [[{key}]]")
    named = {}
    for number, entry in enumerate(entries, 1):
        with within(f"{key} {number}"):
            if (name := _take(entry, "name", str, entry.get("run"))) in named:
                raise InputError(f"the name {name!r} is used twice")
        named[name] = entry
    return named


def _set(name: str, entry: Table) -> InstanceSet:
    with within(f"set {name!r}"):
        if len(given := [source for source in SOURCES if source in entry]) != 1:
            raise InputError(f"needs exactly one of {', '.join(SOURCES)}")
        what = _texts(entry, given[0])
        figures = _take(entry, "published", dict, {})
        published = {method: _published(method, figure) for method, figure in figures.items()}
        return InstanceSet(name, given[0], what, _checked(entry), published)


def _published(method: str, figure: Any) -> Published:
    numbers = figure if isinstance(figure, list) else [figure]
    finite = all(type(number) in (int, float) and abs(number) < 1e300 for number in numbers)
    if not finite or len(numbers) not in (1, 2):
        raise InputError(f"the published figure of {method!r} must be a cost or [cost, seconds]")
    return Published(*map(float, numbers))


def _entrant(name: str, entry: Table, sets: list[str]) -> Entrant:
    with within(f"method {name!r}"):
        run = _take(entry, "run", str, None)
        chosen = _matching(_texts(entry, "sets") if "sets" in entry else [], sets, "set")
        overrides = _take(entry, "per_set", dict, {})
        per_set: dict[str, Table] = {}
        for pattern in list(overrides):
            options = _take(overrides, pattern, dict, None)
            for each in _matching([pattern], sets, "set"):
                per_set[each] = per_set.get(each, {}) | _checked(options)
        return Entrant(name, run, _checked(entry), chosen, per_set)


def _checked(options: Table) -> Table:
    """The types of the other options are checked by what takes them."""
    for name in TEXT_OPTIONS:
        if not isinstance(text := options.get(name, ""), str) or "\0" in text:
            raise InputError(f"{name} must be text, not {text!r}")
    return options


def _matching(patterns: Sequence[str], names: list[str], kind: str) -> list[str]:
    found = set() if patterns else set(names)
    for pattern in patterns:
        matches = [pattern] if pattern in names else [n for n in names if fnmatchcase(n, pattern)]
        if not matches:
            raise InputError(f"there is no {kind} {pattern!r}; choose from {', '.join(names)}")
        found.update(matches)
    return [name for name in names if name in found]


def _texts(table: Table, key: str) -> list[str]:
    texts = value if isinstance(value := table.pop(key), list) else [value]
    if not texts or not all(isinstance(text, str) for text in texts):
        raise InputError(f"{key} must be text, or a list of texts")
    return texts


def _take(table: Table, key: str, kind: type, default: Any) -> Any:
    if type(value := table.pop(key, default)) is not kind:
        wanted = {int: "a whole number", str: "text", dict: "a table"}[kind]
        raise InputError(f"needs a {key}" if value is None else f"{key} must be {wanted}")
    return value
