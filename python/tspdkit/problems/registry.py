"""The table of problems, and how a list of stops becomes an instance of one."""

import logging
from collections.abc import Iterable, Sequence

from tspdkit.errors import within
from tspdkit.options import refuse_unknown
from tspdkit.problems.cvrp import CVRPInstance
from tspdkit.problems.delivery import DeliveryInstance
from tspdkit.problems.inference import closest, infer, remark
from tspdkit.problems.instance import Instance
from tspdkit.problems.mmcvrp import MinMaxInstance
from tspdkit.problems.mtsptwr import TimeWindowInstance
from tspdkit.problems.offers import with_called_for, with_honoured
from tspdkit.problems.parameters import Parameters
from tspdkit.problems.stops import Stops
from tspdkit.problems.svrp import StochasticInstance
from tspdkit.problems.tsp import TourInstance
from tspdkit.problems.tspd import DroneInstance

# Of the problems that fit equally well, inference takes the first.
_KINDS: list[type[Instance]] = [
    DroneInstance,
    TourInstance,
    TimeWindowInstance,
    MinMaxInstance,
    CVRPInstance,
    StochasticInstance,
    DeliveryInstance,
]
PROBLEMS = {kind.problem: kind for kind in _KINDS}


def problem_types() -> dict[str, type[Instance]]:
    return PROBLEMS


def problem_type(name: str) -> type[Instance]:
    refuse_unknown([name], PROBLEMS, "problem")
    return PROBLEMS[name]


def build(stops: Stops, parameters: Parameters, among: Sequence[str] = ()) -> Instance:
    """The instance of the problem that is named, or else of the one `among` that fits best."""
    named = parameters.problem or stops.parameters.problem
    stops = with_called_for(stops, parameters)
    with within(stops.name):
        if named and (parameters.problem or not among or named in among):
            kind = problem_type(named)
        elif among:
            kind = closest(stops, parameters, sorted(map(problem_type, among), key=_KINDS.index))
        else:
            kind = infer(stops, parameters, _KINDS)
    stops = with_honoured(stops, kind.honours, named=parameters.problem is not None)
    with within(stops.name):
        return kind(stops, parameters)


def warn_of_ignored(instances: Iterable[Instance]) -> None:
    """Say what the instances leave out, once for all that are alike."""
    told = set()
    for instance in instances:
        if instance.ignored and (instance.problem, instance.ignored) not in told:
            told.add((instance.problem, instance.ignored))
            logging.getLogger("tspdkit").warning("%s: %s", instance.name, remark(instance, _KINDS))
