"""The settings that turn a list of stops into an instance."""

from dataclasses import dataclass, replace
from typing import Annotated, Any, Literal, Self

from tspdkit.options import NOT_NEGATIVE, POSITIVE, Bounds, Options

DEFAULT_BETA = 100.0
MAX_VEHICLES = 10_000
_LIMIT = Bounds(0, finite=False)

# They describe a drone, so a problem without one drops no constraint by leaving them out.
OF_THE_DRONE = frozenset(
    {"drone_speed", "rules", "range", "endurance", "launch", "recovery", "recharge"}
    | {"any_span", "loops", "revisits", "drones", "payload", "drone_service", "drone_cost"}
)


@dataclass(frozen=True, kw_only=True)
class Parameters(Options):
    """`None` leaves a setting to the file, or else to the problem's default."""

    problem: Annotated[
        str | None, "tspd, delivery, tsp, mmcvrp, cvrp, mtsptwr or svrp. Inferred if not given."
    ] = None
    truck_metric: Annotated[
        Literal["euclidean", "manhattan", "great-circle"] | None, "How the truck measures distance."
    ] = None
    truck_speed: Annotated[float | None, "Distance per unit of time. Default 1.", POSITIVE] = None
    drone_speed: Annotated[
        float | None, "Distance per unit of time. Default 2, or 50 km/h on roads.", POSITIVE
    ] = None
    rules: Annotated[
        Literal["agatz", "fstsp", "recharge", "sacramento"] | None,
        "How a flight is timed. Default agatz; sacramento is for a delivery day.",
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
    vehicles: Annotated[int | None, "The size of the fleet.", Bounds(1, MAX_VEHICLES)] = None
    capacity: Annotated[float | None, "The load that one vehicle carries.", POSITIVE] = None
    split: Annotated[bool | None, "Let several trips share one customer's demand."] = None
    beta: Annotated[float | None, "The weight of rejections. Default 100.", NOT_NEGATIVE] = None
    objective: Annotated[
        Literal["makespan", "cost", "minmax", "overall"] | None,
        "For a delivery day makespan or cost, and for mtsptwr minmax (default) or overall.",
    ] = None
    drones: Annotated[int | None, "The drones on each truck.", Bounds(0, 100)] = None
    payload: Annotated[float | None, "The heaviest parcel that can fly.", _LIMIT] = None
    drone_service: Annotated[
        float | None, "The time a drone spends at its customer.", NOT_NEGATIVE
    ] = None
    shift: Annotated[float | None, "The longest day of a truck.", _LIMIT] = None
    open_routes: Annotated[bool | None, "A truck is done at its last stop."] = None
    truck_cost: Annotated[
        float | None, "The cost of a unit of driving time. Default 1.", NOT_NEGATIVE
    ] = None
    drone_cost: Annotated[
        float | None, "The cost of a unit of flying time. Default 0.1.", NOT_NEGATIVE
    ] = None

    def given(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if value is not None}

    def overridden_by(self, other: "Parameters") -> Self:
        return replace(self, **other.given())
