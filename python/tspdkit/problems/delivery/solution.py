"""What each driver does, step by step."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Literal, NamedTuple, Self, get_args

from tspdkit.errors import InputError
from tspdkit.problems.fleet import FleetSolution, Route
from tspdkit.problems.instance import Json, Solution
from tspdkit.problems.stops import MAX_MAGNITUDE

Action = Literal["drive", "serve", "launch", "recover"]
ACTIONS: tuple[Action, ...] = get_args(Action)


class Step(NamedTuple):
    do: Action
    node: int  # where a drive goes, and otherwise the customer whose parcel or drone it is
    start: float | None = None  # on the clock of the windows; None is as early as possible


@dataclass(frozen=True)
class DeliverySolution(Solution):
    trucks: tuple[tuple[Step, ...], ...]
    unserved: tuple[int, ...] = ()

    @property
    def routes(self) -> tuple[Route, ...]:
        """Each truck's path from the depot. An idle truck's is `(0, 0)`."""
        paths = ([step.node for step in steps if step.do == "drive"] for steps in self.trucks)
        return tuple((0, *(path or [0])) for path in paths)

    @classmethod
    def from_json(cls, fields: Mapping[str, object]) -> Self:
        """Without "trucks", plain "routes" make a plan in which nothing flies."""
        trucks, unserved = fields.get("trucks"), fields.get("unserved", [])
        if not isinstance(unserved, list) or any(type(node) is not int for node in unserved):
            raise InputError('"unserved" must be a list of node numbers')
        if trucks is None and "routes" in fields:
            return cls(tuple(map(_driven, FleetSolution.from_json(fields).routes)), tuple(unserved))
        if not isinstance(trucks, list) or not all(isinstance(steps, list) for steps in trucks):
            raise InputError('a delivery solution needs "trucks", a list of steps for each truck')
        parsed = (
            tuple(_step(entry, truck, number) for number, entry in enumerate(steps, 1))
            for truck, steps in enumerate(trucks, 1)
        )
        return cls(tuple(parsed), tuple(unserved))

    def to_json(self) -> Json:
        return {
            "trucks": [[step._asdict() for step in steps] for steps in self.trucks],
            "routes": [list(route) for route in self.routes],
            "unserved": list(self.unserved),
        }

    def describe(self, labels: list[str]) -> list[str]:
        lines = []
        for number, (steps, route) in enumerate(zip(self.trucks, self.routes, strict=True), 1):
            path = " → ".join(labels[node] for node in route) if steps else "stays at the depot"
            lines.append(f"truck {number}: {path}")
            if flown := [labels[step.node] for step in steps if step.do == "launch"]:
                lines.append(f"  by drone: {', '.join(flown)}")
        return lines


def _driven(route: Route) -> tuple[Step, ...]:
    if not route or route[0] != 0:
        raise InputError("each route must start at the depot, node 0")
    steps = []
    for node in route[1:] if any(route) else ():
        steps += [Step("drive", node), Step("serve", node)] if node else [Step("drive", node)]
    return tuple(steps)


def _step(entry: object, truck: int, number: int) -> Step:
    match entry:
        case {"do": do, "node": node, **rest} if do in ACTIONS and type(node) is int:
            if (start := rest.get("start")) is None:
                return Step(do, node)
            if isinstance(start, int | float) and abs(start) <= MAX_MAGNITUDE:
                return Step(do, node, float(start))
    raise InputError(
        f'truck {truck}, step {number} must look like {{"do": "drive", "node": 4, "start": 12.5}}, '
        f"and do one of {', '.join(ACTIONS)}"
    )
