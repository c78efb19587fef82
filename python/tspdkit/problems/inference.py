"""Chooses the problem that some stops and parameters pose, from what each problem honours."""

from collections.abc import Sequence

from tspdkit.errors import InputError, spell
from tspdkit.problems.instance import Instance
from tspdkit.problems.parameters import Parameters
from tspdkit.problems.stops import COLUMNS, Stops


def infer(stops: Stops, asked: Parameters, kinds: Sequence[type[Instance]]) -> type[Instance]:
    """The `closest` of `kinds`, which must drop no constraint since the user has not named it."""
    kind = closest(stops, asked, kinds)
    if not kind.refused(asked) and (dropped := _dropped(kind, stops, asked)):
        raise InputError(
            f"no problem honours all that is stated; {spell('problem', kind.problem)} "
            f"leaves out the file's {_listed(dropped)}"
        )
    return kind


def closest(stops: Stops, asked: Parameters, kinds: Sequence[type[Instance]]) -> type[Instance]:
    """The one of `kinds` that fits best, or the first of those that fit equally well."""
    stated = stops.columns().keys() | stops.parameters.given().keys() | asked.given().keys()

    def misfit(kind: type[Instance]) -> tuple[int, ...]:
        return (
            len(kind.refused(asked)),
            not kind.inferred,
            len(_dropped(kind, stops, asked)),
            not kind.needs <= stated,
            kind.last_resort,
            len(kind.left_out(stops, asked)),
        )

    return min(kinds, key=misfit)


def remark(instance: Instance, kinds: Sequence[type[Instance]]) -> str:
    """Tell the user what `instance` leaves out, and what would make it count."""
    stops, left = instance.stops, instance.ignored
    text = f"{instance.problem} leaves out the file's {_listed([_shown(stops, n) for n in left])}"
    options = [COLUMNS[name].called_for_by if name in COLUMNS else "" for name in left]
    remedies = [spell(option) for option in options if option]
    if instance.parameters.problem or not all(options):
        given = instance.parameters.given().keys() - {"problem", "truck_metric", "truck_speed"}
        stated = stops.columns().keys() - {"points", "distances", "truck_times"} | {*left, *given}
        fuller = [kind for kind in kinds if kind.inferred and kind.needs <= stated <= kind.honours]
        fuller.sort(key=lambda kind: kind.problem != stops.parameters.problem)
        needed = [spell("capacity")] if "demand" in left and "capacity" not in stated else []
        remedies = [spell("problem", fuller[0].problem), *needed] if fuller else []
    return f"{text}; to use that, give {_listed(remedies)}" if remedies else text


def _shown(stops: Stops, name: str) -> str:
    if name in stops.offers:
        return f"{name} ({', '.join(map(repr, stops.offers[name].titles.values()))})"
    return "drone column" if name == "flyable" else name


def _dropped(kind: type[Instance], stops: Stops, asked: Parameters) -> list[str]:
    """The options and constraints that `kind` would not honour."""
    left = [name for name in kind.left_out(stops, asked) if name not in kind.overlooks]
    stated = kind.refused(stops.parameters.overridden_by(asked))
    return stated + [name for name in left if name in COLUMNS and stops.binds(name)]


def _listed(words: Sequence[str]) -> str:
    return " and ".join(filter(None, [", ".join(words[:-1]), words[-1]]))
