"""Means, standard errors, gaps and paired tests of methods on one set of instances."""

import math
from collections.abc import Mapping
from dataclasses import dataclass
from itertools import combinations

import numpy as np

from tspdkit.problems.stops import Floats

TIE = 1e-9  # costs that are this close, relatively, differ only by rounding


@dataclass(frozen=True, kw_only=True)
class Row:
    """One method on one set. What was not measured, or not published, is None."""

    set: str
    method: str
    instances: int = 0
    seeds: int = 0
    mean: float | None = None
    standard_error: float | None = None
    gap_percent: float | None = None
    seconds: float | None = None
    p_value: float | None = None  # against the set's method with the lowest mean
    published: float | None = None
    published_seconds: float | None = None
    failure: str | None = None


@dataclass(frozen=True, kw_only=True)
class Pair:
    """Two methods on the same instances. Wins, ties and losses are those of `method`."""

    set: str
    method: str
    against: str
    wins: int
    ties: int
    losses: int
    p_value: float | None


def compare(
    name: str, costs: Mapping[str, Floats], seconds: Mapping[str, Floats]
) -> tuple[list[Row], list[Pair]]:
    """Summarise each method's (instance, seed) arrays, which all have the same shape."""
    if not costs:
        return [], []
    samples = {method: _independent(values) for method, values in costs.items()}
    pairs = [_pair(name, *methods, samples) for methods in combinations(costs, 2)]
    p_values = {frozenset((pair.method, pair.against)): pair.p_value for pair in pairs}
    leader = min(costs, key=lambda method: costs[method].mean())
    best = np.min([values.mean(axis=1) for values in costs.values()], axis=0)
    rows = [
        Row(
            set=name,
            method=method,
            instances=values.shape[0],
            seeds=values.shape[1],
            mean=float(values.mean()),
            standard_error=standard_error(samples[method]),
            gap_percent=mean_gap(values.mean(axis=1), best),
            seconds=float(seconds[method].mean()),
            p_value=p_values.get(frozenset((method, leader))),
        )
        for method, values in costs.items()
    ]
    return rows, pairs


def standard_error(sample: Floats) -> float | None:
    return float(sample.std(ddof=1) / math.sqrt(len(sample))) if len(sample) > 1 else None


def mean_gap(costs: Floats, best: Floats) -> float | None:
    """Equation 17 of Bogyrbayeva et al., in per cent. There is none to a best cost of zero."""
    behind = costs > best
    if (best[behind] == 0).any():
        return None
    return float(100 * ((costs - best)[behind] / np.abs(best[behind])).sum() / len(costs))


def _independent(costs: Floats) -> Floats:
    """Runs on one instance are alike, so seeds count separately only if there is one instance."""
    return costs.mean(axis=1) if len(costs) > 1 else costs[0]


def _pair(name: str, method: str, against: str, samples: Mapping[str, Floats]) -> Pair:
    from scipy.stats import wilcoxon

    differences = samples[method] - samples[against]
    decided = differences[np.abs(differences) > TIE * np.abs(samples[against])]
    p_value = float(wilcoxon(decided).pvalue) if len(decided) > 1 else 1.0
    return Pair(
        set=name,
        method=method,
        against=against,
        wins=int((decided < 0).sum()),
        ties=len(differences) - len(decided),
        losses=int((decided > 0).sum()),
        p_value=p_value if len(differences) > 1 else None,
    )
