"""VRPLIB solutions: a line of customers for each route, then the cost."""

import re
from collections.abc import Sequence

from tspdkit.formats.source import Source
from tspdkit.problems import Instance, Json, Result
from tspdkit.problems.delivery import DeliveryInstance
from tspdkit.problems.fleet import FleetSolution

_LIST = re.compile(r"(route|rejected)\s*#?\s*\d+\s*:(.*)", re.IGNORECASE)
_COST = re.compile(r"cost(?:\s*:\s*|\s+)(\S+)", re.IGNORECASE)
_UNSERVED = re.compile(r"unserved\s*:(.*)", re.IGNORECASE)


def suits(instance: Instance) -> bool:
    """Whether lists of customers say all that there is to a solution."""
    if isinstance(instance, DeliveryInstance):
        return not instance.day.drones.count and not instance.day.open_routes
    return instance.solution_type is FleetSolution


def is_solution(source: Source) -> bool:
    return any(_LIST.match(text) or _COST.fullmatch(text) for _, text in source.lines())


def read_solution(source: Source) -> Json:
    """The solution's JSON fields."""
    routes: list[list[int]] = []
    rejected: list[list[int]] = []
    fields: Json = {"routes": routes}
    for line, text in source.lines():
        if listed := _LIST.match(text):
            nodes = [source.integer(word, line) for word in listed[2].split()]
            if listed[1].lower() == "route":
                routes.append([0, *nodes, 0])
                rejected.append([])
            elif rejected:
                rejected[-1] += nodes
                fields["rejected"] = rejected
            else:
                raise source.error("rejected customers must follow their route", line)
        elif unserved := _UNSERVED.match(text):
            nodes = [source.integer(word, line) for word in unserved[1].split()]
            fields["unserved"] = fields.get("unserved", []) + nodes
        elif cost := _COST.fullmatch(text):
            fields["cost"] = source.number(cost[1], line)
        elif text.lower().startswith("route"):
            raise source.error("a route must look like Route #1: 4 2 7", line)
    return fields


def solution_text(results: Sequence[Result]) -> str:
    (result,) = results
    fields, lines = result.solution.to_json(), []
    for index, route in enumerate(fields["routes"]):
        lines.append(" ".join([f"Route #{index + 1}:", *map(str, route[1:-1])]))
        if fields.get("rejected"):
            lines.append(
                " ".join([f"Rejected #{index + 1}:", *map(str, fields["rejected"][index])])
            )
    if fields.get("unserved"):
        lines.append(" ".join(["Unserved:", *map(str, fields["unserved"])]))
    return "\n".join([*lines, f"Cost {result.cost:.15g}", ""])
