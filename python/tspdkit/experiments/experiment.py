"""Reads the TOML file that describes an experiment."""

import os
import tomllib
from collections import Counter
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field, replace
from fnmatch import fnmatchcase
from pathlib import Path
from typing import Annotated, NamedTuple, Self

import msgspec

from tspdkit.errors import InputError, within
from tspdkit.experiments.options import MAX_SEEDS
from tspdkit.options import Bounds, parse, parse_part
from tspdkit.problems import Json

VERSION = 1
MAX_BYTES = 2**20
PRESETS = Path(__file__).parent / "presets"
SOURCES = ("files", "public", "generate")

Figure = Annotated[float, msgspec.Meta(gt=-1e300, lt=1e300)]
Patterns = str | list[str] | None


@dataclass(frozen=True)
class _FileKeys:
    version: int = VERSION
    title: str | None = None
    note: str = ""
    seeds: Annotated[int, Bounds(1, MAX_SEEDS)] = 1
    every_set: Json = field(default_factory=dict)
    set: list[Json] = field(default_factory=list)
    method: list[Json] = field(default_factory=list)


@dataclass(frozen=True)
class _SetKeys:
    """Every other key is an option of reading or generating."""

    name: str
    files: Patterns = None
    public: Patterns = None
    generate: Patterns = None
    published: dict[str, object] = field(default_factory=dict)
    variants: Annotated[int | None, Bounds(1, 1000)] = None


@dataclass(frozen=True)
class _MethodKeys:
    """Every other key is an option of the method."""

    run: str
    name: str | None = None
    sets: Patterns = None
    per_set: dict[str, Json] = field(default_factory=dict)


@dataclass(frozen=True)
class _TextOptions:
    """Options that take objects in Python, and so need a check of their own in a file."""

    problem: str = ""
    encoding: str = ""
    like: str = ""
    truck_times: str = ""
    checkpoint: str = ""
    start: str = ""
    tour: str | list[int] = ""


class Published(NamedTuple):
    cost: Figure
    seconds: Figure | None = None


@dataclass(frozen=True)
class InstanceSet:
    name: str
    source: str  # one of SOURCES
    what: list[str]  # file patterns, or the problem to generate
    options: Json
    published: dict[str, Published]
    variants: int | None  # draws of the truck-only customers


@dataclass(frozen=True)
class Entrant:
    """A method with its options, as one row of each set's table."""

    name: str
    run: str
    options: Json
    sets: list[str]
    per_set: dict[str, Json]

    def options_for(self, instances: InstanceSet) -> Json:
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
    with within(path):
        try:
            if path.stat().st_size > MAX_BYTES:
                raise InputError(f"an experiment may be at most {MAX_BYTES:,} bytes long")
            table = tomllib.loads(path.read_text(encoding="utf-8-sig"))
        except (OSError, ValueError, RecursionError) as error:
            raise InputError(f"cannot be read as TOML: {error}") from None
        return _experiment(path, table)


def _experiment(path: Path, table: Json) -> Experiment:
    if (version := table.get("version", VERSION)) != VERSION:
        raise InputError(f"has version {version!r}, and this tspdkit reads version {VERSION}")
    keys = parse(_FileKeys, table)
    sets = [_set(number, keys.every_set | entry) for number, entry in enumerate(keys.set, 1)]
    names = [each.name for each in sets]
    _require_distinct(names, "set")
    methods = [_entrant(number, entry, names) for number, entry in enumerate(keys.method, 1)]
    _require_distinct([each.name for each in methods], "method")
    title = path.stem if keys.title is None else keys.title
    return Experiment(path, title, keys.note.strip(), keys.seeds, sets, methods)


def _require_distinct(names: list[str], kind: str) -> None:
    if not names:
        raise InputError(f"needs at least one [[{kind}]]")
    name, uses = Counter(names).most_common(1)[0]
    if uses > 1:
        raise InputError(f"the {kind} name {name!r} is used twice")


def _set(number: int, entry: Json) -> InstanceSet:
    with within(f"set {entry.get('name', number)!r}"):
        keys, options = parse_part(_SetKeys, entry)
        if len(given := [source for source in SOURCES if getattr(keys, source)]) != 1:
            raise InputError(f"needs exactly one of {', '.join(SOURCES)}")
        if keys.variants and (keys.generate or "truck_only" not in options):
            raise InputError("variants needs truck_only, in a set that is read")
        what = listed(getattr(keys, given[0]))
        published = {method: _published(method, each) for method, each in keys.published.items()}
        return InstanceSet(keys.name, given[0], what, _checked(options), published, keys.variants)


def _published(method: str, figure: object) -> Published:
    try:
        return msgspec.convert(figure if isinstance(figure, list) else [figure], Published)
    except msgspec.ValidationError:
        raise InputError(
            f"the published figure of {method!r} must be a cost or [cost, seconds]"
        ) from None


def _entrant(number: int, entry: Json, sets: list[str]) -> Entrant:
    with within(f"method {entry.get('name', entry.get('run', number))!r}"):
        keys, options = parse_part(_MethodKeys, entry)
        if keys.sets == []:
            raise InputError("the key sets must name at least one set")
        per_set: dict[str, Json] = {}
        for pattern, own in keys.per_set.items():
            for each in _matching([pattern], sets, "set"):
                per_set[each] = per_set.get(each, {}) | _checked(own)
        name = keys.run if keys.name is None else keys.name
        chosen = _matching(listed(keys.sets), sets, "set")
        return Entrant(name, keys.run, _checked(options), chosen, per_set)


def _checked(options: Json) -> Json:
    """The types of the other options are checked by what takes them."""
    parse_part(_TextOptions, options)
    for name, value in options.items():
        if isinstance(value, str) and "\0" in value:
            raise InputError(f"the key {name} must be text, not {value!r}")
    return options


def listed(patterns: str | Iterable[str] | None) -> list[str]:
    return [patterns] if isinstance(patterns, str) else list(patterns or ())


def _matching(patterns: Sequence[str], names: list[str], kind: str) -> list[str]:
    found = set() if patterns else set(names)
    for pattern in patterns:
        matches = [pattern] if pattern in names else [n for n in names if fnmatchcase(n, pattern)]
        if not matches:
            raise InputError(f"there is no {kind} {pattern!r}; choose from {', '.join(names)}")
        found.update(matches)
    return [name for name in names if name in found]
