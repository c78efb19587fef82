"""The settings that turn a list of stops into an instance."""

from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal, Self

from tspdkit.options import NOT_NEGATIVE, POSITIVE, Bounds, Options

DEFAULT_BETA = 100.0
_LIMIT = Bounds(0, finite=False)

# They describe a drone, so a problem without one drops no constraint by leaving them out.
OF_THE_DRONE = frozenset(
    {"drone_speed", "rules", "range", "endurance", "launch", "recovery", "recharge"}
    | {"any_span", "loops", "revisits"}
)


@dataclass(frozen=True, kw_only=True)
class Parameters(Options):
    """`None` leaves a setting to the file, or else to the problem's default."""

    problem: Annotated[
        str | None, "tspd, tsp, mmcvrp, cvrp, mtsptwr or svrp. Inferred if not given."
    ] = None
    truck_metric: Annotated[
        Literal["euclidean", "manhattan", "great-circle"] | None, "How the truck measures distance."
    ] = None
    truck_speed: Annotated[float | None, "Distance per unit of time. Default 1.", POSITIVE] = None
    drone_speed: Annotated[float | None, "Distance per unit of time. Default 2.", POSITIVE] = None
    rules: Annotated[
        Literal["agatz", "fstsp", "recharge"] | None, "How a flight is timed. Default agatz."
    ] = None
    range: Annotated[float | None, "The longest time in the air, hovering aside.", _LIMIT] = None
    endurance: Annotated[float | None, "The longest time away from the truck.", _LIMIT] = None
    launch: Annotated[float | None, "The time a launch takes.", NOT_NEGATIVE] = None
    recovery: Annotated[float | None, "The time a recovery takes.", NOT_NEGATIVE] = None
    recharge: Annotated[float | None, "The pause between two flights.", NOT_NEGATIVE] = None
    any_span: Annotated[
        bool | None, "Under recharge rules, let the truck make stops during a flight."
    ] = None
    loops: Annotated[bool | None, "Let the drone land where it started. On under agatz rules."] = (
        None
    )
    revisits: Annotated[bool | None, "Let the truck return to a stop to meet the drone."] = None
    vehicles: Annotated[int | None, "The size of the fleet.", Bounds(1, 10_000)] = None
    capacity: Annotated[float | None, "The load that one vehicle carries.", POSITIVE] = None
    split: Annotated[bool | None, "Let several trips share one customer's demand."] = None
    beta: Annotated[float | None, "The weight of rejections. Default 100.", NOT_NEGATIVE] = None
    objective: Annotated[
        Literal["minmax", "overall"] | None, "The cost of an mtsptwr solution. Default minmax."
    ] = None

    def given(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if value is not None}

    def overridden_by(self, other: "Parameters") -> Self:
        return replace(self, **other.given())
