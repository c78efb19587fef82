"""Reads the plans that Julia returns."""

from tspdkit.problems import Json
from tspdkit.problems.result import Result
from tspdkit.problems.tspd import DroneInstance, DroneSolution
from tspdkit.solvers.batch import Words

Plan = tuple[Words, float]  # the operations, and the time that the truck takes alone


def decode_plan(instance: DroneInstance, value: Plan) -> tuple[DroneSolution, Json]:
    words, truck_alone = value
    return DroneSolution.from_flat(words.tolist()), {"truck_alone": truck_alone}


def with_savings(results: list[Result[DroneSolution]]) -> list[Result[DroneSolution]]:
    """Add the share of the truck's time alone that the drone saves."""
    for result in results:
        alone = result.details["truck_alone"]
        if alone >= result.instance.truck.no_road:  # the truck alone has no route
            del result.details["truck_alone"]
        else:
            result.details["saving"] = 1 - result.cost / alone if alone else 0.0
    return results
