"""Reads the plans that Julia returns."""

from typing import Any

from tspdkit.problems.result import Result
from tspdkit.problems.tspd import DroneInstance, DroneSolution


def decode_plan(instance: DroneInstance, value: Any) -> tuple[DroneSolution, dict[str, Any]]:
    words, truck_alone = value
    return DroneSolution.from_flat(words.tolist()), {"truck_alone": truck_alone}


def with_savings(results: list[Result[DroneSolution]]) -> list[Result[DroneSolution]]:
    """Add the share of the truck's time alone that the drone saves."""
    for result in results:
        alone = result.details["truck_alone"]
        result.details["saving"] = 1 - result.cost / alone if alone else 0.0
    return results
