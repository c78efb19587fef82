"""Random instances."""

from dataclasses import replace
from typing import Any

import numpy as np

from tspdkit.problems.instance import Instance
from tspdkit.problems.parameters import Parameters
from tspdkit.problems.registry import problem_type


def generate(
    problem: str = "tspd", *, nodes: int, count: int = 1, seed: int = 0, **options: Any
) -> list[Instance[Any]]:
    """Random instances with `nodes` nodes each, the depot included."""
    kind, parameters = problem_type(problem), Parameters.from_options(options)
    rng = np.random.default_rng(seed)
    drawn = (kind.random_stops(rng.random((nodes, 2)), rng, parameters) for _ in range(count))
    return [
        kind(replace(stops, name=f"{problem}-n{nodes}-{index}"), parameters)
        for index, stops in enumerate(drawn)
    ]
