"""Chooses the problem that some stops and parameters pose, from what each problem honours."""

from collections.abc import Sequence

from tspdkit.errors import InputError, spell
from tspdkit.problems.instance import Instance
from tspdkit.problems.parameters import Parameters
from tspdkit.problems.stops import COLUMNS, Stops


def infer(stops: Stops, asked: Parameters, kinds: Sequence[type[Instance]]) -> type[Instance]:
    """The one of `kinds` that drops no constraint and leaves the least out. Ties go by order."""
    covering = [kind for kind in kinds if kind.inferred and not _dropped(kind, stops, asked)]
    if not covering:
        raise InputError(_conflict(stops, asked, kinds))
    return _closest(covering, stops, asked)


def narrow(stops: Stops, asked: Parameters, kinds: Sequence[type[Instance]]) -> type[Instance]:
    """Like `infer`, where a method or a solution allows only `kinds`: one of them it must be."""
    willing = [kind for kind in kinds if not kind.refused(asked)] or kinds
    covering = [kind for kind in willing if not _dropped(kind, stops, asked)] or willing
    return _closest([kind for kind in covering if kind.inferred] or covering, stops, asked)


def remark(instance: Instance, kinds: Sequence[type[Instance]]) -> str:
    """Tell the user what `instance` leaves out, and what would make it count."""
    left = set(instance.ignored)
    remedies = [COLUMNS[name].called_for_by for name in instance.ignored if name in COLUMNS]
    stated = instance.stops.columns().keys() - {"points", "distances", "truck_times"} | left
    fuller = [kind for kind in kinds if kind.inferred and stated <= kind.honours]
    text = f"{instance.problem} leaves out the file's {_listed(instance.ignored)}"
    if len(remedies) == len(left) and all(remedies):
        return f"{text}; to use that, give {_listed(list(map(spell, dict.fromkeys(remedies))))}"
    return f"{text}; to use that, give {spell('problem', fuller[0].problem)}" if fuller else text


def _closest(kinds: Sequence[type[Instance]], stops: Stops, asked: Parameters) -> type[Instance]:
    stated = stops.columns().keys() | stops.parameters.given().keys() | asked.given().keys()
    return min(
        kinds,
        key=lambda kind: (
            not kind.needs <= stated,
            kind.last_resort,
            len(kind.left_out(stops, asked)),
        ),
    )


def _dropped(kind: type[Instance], stops: Stops, asked: Parameters) -> list[str]:
    """The options and constraints that `kind` would not honour."""
    left = [name for name in kind.left_out(stops, asked) if name not in kind.overlooks]
    stated = kind.refused(stops.parameters.overridden_by(asked))
    return stated + [name for name in left if name in COLUMNS and stops.binds(name)]


def _conflict(stops: Stops, asked: Parameters, kinds: Sequence[type[Instance]]) -> str:
    names = dict.fromkeys(name for kind in kinds for name in _dropped(kind, stops, asked))
    shown = [spell(name) if name in asked.given() else f"the file's {name}" for name in names]
    text = f"no problem takes {_listed(shown)} together"
    willing = [kind.problem for kind in kinds if kind.inferred and not kind.refused(asked)]
    if willing:
        return f"{text}; {spell('problem', willing[0])} leaves out what it cannot use"
    option, *others = sorted(asked.given(), key=lambda name: name not in names)
    nearest = next((kind for kind in kinds if option in kind.honours), None)
    if nearest and (foreign := [name for name in others if name in nearest.refused(asked)]):
        return f"{text}: {spell(foreign[0])} does not apply to a {nearest.problem} instance"
    return text


def _listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))
