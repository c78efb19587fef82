"""Finds the way of rounding under which a solution from another program is right."""

from collections.abc import Callable
from copy import copy
from dataclasses import dataclass, replace

import numpy as np
from numpy.typing import ArrayLike

from tspdkit.errors import InvalidSolution, spell
from tspdkit.problems.instance import Instance, Solution
from tspdkit.problems.stops import Floats
from tspdkit.problems.travel import Travel

_UNROUNDED = "not rounded"
_CONVENTIONS: dict[str, Callable[[Floats], Floats]] = {
    _UNROUNDED: lambda times: times,
    "rounded to whole numbers": lambda times: np.floor(times + 0.5),
    "rounded up": np.ceil,
    "rounded down": np.floor,
    "cut to one decimal": lambda times: np.floor(10 * times) / 10,
    "rounded to one decimal": lambda times: np.floor(10 * times + 0.5) / 10,
    "rounded to two decimals": lambda times: np.floor(100 * times + 0.5) / 100,
}


@dataclass(frozen=True, eq=False)
class _Rounded(Travel):
    convention: str = _UNROUNDED

    def time(self, origins: ArrayLike, destinations: ArrayLike) -> Floats:
        return _CONVENTIONS[self.convention](super().time(origins, destinations))


def other_rounding(
    instance: Instance, solution: Solution, agrees: Callable[[float], bool]
) -> str | None:
    """A remark on the first convention under which `solution` is valid and its cost `agrees`."""
    for convention in _CONVENTIONS:
        other = copy(instance)
        other.truck = _Rounded(
            **vars(replace(instance.truck, rounding="none")), convention=convention
        )
        try:
            if agrees(other.evaluate(solution)):
                return f"it holds if each leg is {convention}; {_remedy(instance, convention)}"
        except InvalidSolution:
            continue
    return None


def _remedy(instance: Instance, convention: str) -> str:
    if convention == _UNROUNDED:
        return f"to check it that way, give {spell('truck_metric', instance.truck.metric)}"
    return f"to check it that way, give such times with {spell('truck_times')} or in a TSPLIB file"
