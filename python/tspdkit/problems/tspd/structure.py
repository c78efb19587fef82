"""The rules that a solution must keep whatever the times are."""

from collections import Counter

import numpy as np
from numpy.typing import NDArray

from tspdkit.errors import InvalidSolution, spell
from tspdkit.problems.tspd.rules import Rules
from tspdkit.problems.tspd.solution import DroneSolution, Operation


def check_structure(solution: DroneSolution, flyable: NDArray[np.bool_], rules: Rules) -> None:
    position = 0
    for number, operation in enumerate(solution.operations, 1):
        if cause := _fault(operation, position, flyable, rules):
            raise InvalidSolution(f"operation {number} {cause}")
        position = operation.truck[-1]
    if position != 0:
        raise InvalidSolution(f"the route ends at node {position}, not at the depot")
    _check_service(solution, len(flyable), rules)


def _fault(
    operation: Operation, position: int, flyable: NDArray[np.bool_], rules: Rules
) -> str | None:
    truck, drone = operation
    for node in truck if drone is None else (*truck, drone):
        if not 0 <= node < len(flyable):
            return f"names node {node}, and the nodes are 0 to {len(flyable) - 1}"
    if not truck or truck[0] != position:
        return f"must start at node {position}, where the truck is"
    if drone is None:
        return None
    if not flyable[drone]:
        return f"flies to node {drone}, which the drone may not serve"
    if operation.is_loop and not rules.loops:
        return "is a loop, and loops are not allowed"
    if rules.single_edge and len(truck) > 2:
        return f"lets the truck make a stop during a flight, which needs {spell('any_span', True)}"
    return None


def _check_service(solution: DroneSolution, size: int, rules: Rules) -> None:
    arrivals = [
        (node, index == len(truck) - 1)
        for truck, _ in solution.operations
        for index, node in enumerate(truck)
        if index > 0 and node != truck[index - 1]
    ]
    driven = {0}
    for node, ends_operation in arrivals[:-1]:  # the last is the return to the depot
        if node in driven and not rules.revisits:
            option = spell("revisits", True)
            raise InvalidSolution(f"the truck returns to node {node}, which needs {option}")
        if node in driven and not ends_operation:
            raise InvalidSolution(f"the truck returns to node {node} without meeting the drone")
        driven.add(node)
    served = Counter(driven)
    served.update(drone for _, drone in solution.operations if drone is not None)
    for node in range(1, size):
        if served[node] != 1:
            fault = "more than once" if served[node] else "by no one"
            raise InvalidSolution(f"customer {node} is served {fault}")
