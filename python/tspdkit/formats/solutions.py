"""Reads solutions back, whatever their format, and pairs them with their instances."""

import math
from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path
from typing import NamedTuple, TypeVar, cast

import numpy as np

from tspdkit.errors import InputError, spell, within
from tspdkit.formats import agatz, records, results_json, tsplib, vrplib_solution
from tspdkit.formats.keywords import Keywords, has_keywords
from tspdkit.formats.source import Source, quoted
from tspdkit.problems import (
    Instance,
    Json,
    Parameters,
    Result,
    Solution,
    Stops,
    build,
    problem_types,
)
from tspdkit.problems.clock import SECONDS, TimeUnit
from tspdkit.problems.tspd import DroneSolution

S = TypeVar("S", bound=Solution)
Entry = Json  # a solution in any format, as the fields of a result's JSON object


class Saved(NamedTuple):
    """A solution as a file has it, not yet checked against its instance."""

    instance: Instance
    solution: Solution
    method: str
    seconds: float
    cost: float | None  # as the file states it
    details: Mapping[str, float] = {}  # the saving, and what it is measured against

    def result(self) -> Result:
        """Raises `InvalidSolution` if the solution breaks a rule."""
        result = Result(self.instance, self.method, self.solution, self.seconds)
        if self.cost is not None and math.isclose(self.cost, result.cost):  # or the rules changed
            result.details |= self.details
        return result


def read_solution(path: Path, instance: Instance[S]) -> S:
    """The file's solution of `instance`."""
    entries = _entries(path)
    with within(path):
        return cast(S, instance.solution_type.from_json(_entry_for(instance.name, entries)))


def read_tour(path: Path, size: int, name: str = "the instance") -> list[int]:
    """The order in which a tour or a solution serves `size` nodes, from the depot on."""
    entries = _entries(path)
    with within(path):
        entry = _entry_for(name, entries)
        if "operations" in entry:
            order = DroneSolution.from_json(entry).tour()
        else:
            order = _single_route(entry)
        if sorted(order) != list(range(size)):
            raise InputError(f"must visit each of the {size} nodes of {name} once")
    return order


def read_saved(
    path: Path,
    parameters: Parameters | None = None,
    stops: Sequence[Stops] | None = None,
    first: int | None = None,
) -> list[Saved]:
    """Each solution in a file, with its instance.

    That is the one of `stops` with its name, or else the one that our JSON holds. The parameters
    that the JSON was solved with apply, unless `parameters` override them. With `first`, only
    the leading solutions, or those of `stops`, are wanted.
    """
    entries = _entries(path)
    if first and stops:
        taken = {entry.name for entry in stops}
        entries = [entry for entry in entries if str(entry.get("name")) in taken] or entries[:first]
    elif first:
        entries = entries[:first]
    named = None if stops is None else _by_name(stops)
    with within(path):
        return [
            _saved(entry, _stops_for(entry, named, len(entries)), parameters or Parameters())
            for entry in entries
        ]


def saved_unit(path: Path) -> TimeUnit | None:
    """The unit of time that our JSON was solved in, and so that its stops are to be read in."""
    if not path.is_file():  # a pipe can be read only once
        return None
    units = [entry.get("instance", {}).get("time_unit") for entry in _entries(path)]
    return next((unit for unit in SECONDS if all(each == unit for each in units)), None)


def _entries(path: Path) -> list[Entry]:
    source = Source(path, renewable=True)
    if results_json.is_json(source):
        return results_json.read_entries(source)
    if has_keywords(source):
        return [_tour_entry(tsplib.read_tour(Keywords(source)))]
    if vrplib_solution.is_solution(source):
        return [vrplib_solution.read_solution(source)]
    if order := _bare_order(source):
        return [_tour_entry(order)]
    return [agatz.read_solution(source)]


def _bare_order(source: Source) -> list[int] | None:
    """The nodes, if the file only lists each once, counting from 0 or from 1."""
    words = source.text.replace(",", " ").split()
    if not all(word.isdecimal() and len(word) < 9 for word in words) or not words:
        return None
    nodes = [int(word) for word in words]
    nodes = nodes[:-1] if len(nodes) > 1 and nodes[0] == nodes[-1] else nodes
    base = min(nodes)
    is_tour = base <= 1 and sorted(nodes) == list(range(base, base + len(nodes)))
    return [node - base for node in nodes] if is_tour else None


def _tour_entry(order: list[int]) -> Entry:
    depot = order.index(0)
    route = [*order[depot:], *order[:depot], 0]
    return {"routes": [route], "operations": [{"truck": route, "drone": None}]}


def _single_route(entry: Entry) -> list[int]:
    match entry.get("routes"):
        case [[0, *customers, 0]] if all(type(node) is int for node in customers):
            return [0, *customers]
    raise InputError("must hold a single route from the depot back to it")


def _entry_for(name: str, entries: list[Entry]) -> Entry:
    if len(entries) == 1:
        return entries[0]
    if len(matching := [entry for entry in entries if entry.get("name") == name]) != 1:
        raise InputError(f"has {len(matching) or 'no'} solutions for {quoted(name)}, and needs one")
    return matching[0]


def _by_name(stops: Sequence[Stops]) -> dict[str, Stops]:
    named: dict[str, Stops] = {}
    for entry in stops:
        if named.setdefault(entry.name, entry) is not entry:
            raise InputError(f"two instances are called {quoted(entry.name)}; give one at a time")
    return named


def _stops_for(entry: Entry, named: dict[str, Stops] | None, solutions: int) -> Stops:
    if named is None:
        if "instance" not in entry:
            raise InputError("does not hold its instance, so name the instance's file before it")
        return results_json.stored_stops(entry)
    if len(named) == solutions == 1:
        (stops,) = named.values()
    elif "name" not in entry:
        remedy = f"{spell('first', 1)} takes the first"
        raise InputError(f"is one solution, for {len(named)} instances; {remedy}")
    elif (name := str(entry["name"])) in named:
        stops = named[name]
    else:
        raise InputError(f"has a solution for {quoted(name)}, which is not among the instances")
    if "streets" in entry and "instance" in entry and stops.truck_times is None:
        stops = _on_saved_roads(stops, results_json.stored_stops(entry))
    solved_with = records.parameters_from(entry.get("instance", {}))
    return replace(stops, parameters=stops.parameters.overridden_by(solved_with))


def _on_saved_roads(stops: Stops, stored: Stops) -> Stops:
    """The plan's own road times, which hold as long as the stops are where they were."""
    if (
        stops.points is None
        or stored.points is None
        or not np.array_equal(stops.points, stored.points)
    ):
        raise InputError(
            f"was planned on the roads between other places than those of {stops.name}; "
            f"give {spell('roads')} again"
        )
    if stops.clock.unit not in (None, unit := stored.clock.unit):
        raise InputError(f"is in {unit}, so read {stops.name} with {spell('time_unit', unit)}")
    clock = replace(stops.clock, unit=unit)
    return replace(stops, truck_times=stored.truck_times, streets=stored.streets, clock=clock)


def _saved(entry: Entry, stops: Stops, parameters: Parameters) -> Saved:
    instance = build(stops, parameters, _problems(entry))
    solution = instance.solution_type.from_json(entry)
    cost, seconds = (_number(entry, name) for name in ("cost", "seconds"))
    stated = ((name, entry.get(name)) for name in ("truck_alone", "saving"))
    details = {name: v for name, v in stated if isinstance(v, int | float) and abs(v) < 1e300}
    method = str(entry.get("method", "file"))
    return Saved(instance, solution, method, seconds or 0.0, cost, details)


def _problems(entry: Entry) -> list[str]:
    """The problems that the entry could be a solution of."""
    if "problem" in entry:
        return [str(entry["problem"])]
    fitting = []
    for name, kind in problem_types().items():
        try:
            kind.solution_type.from_json(entry)
            fitting.append(name)
        except InputError:
            continue
    return fitting


def _number(entry: Entry, name: str) -> float | None:
    value = entry.get(name)
    if value is not None and not (type(value) in (int, float) and abs(value) < 1e300):
        raise InputError(f'"{name}" must be a finite number')
    return None if value is None else float(value)
