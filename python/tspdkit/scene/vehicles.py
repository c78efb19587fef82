"""The vehicles of a plan, each with its own colour and activities."""

import colorsys
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

from tspdkit.problems.outline import Activity, Outline

# Neighbours in this list stay apart for colour-blind readers and in grey.
PALETTE = (
    *("#1f5fa8", "#e8710a", "#12957f", "#b83280", "#7a5bd0"),
    *("#c9a100", "#3aa7dd", "#8c5a3c", "#6b9a1f", "#596775"),
)
# Dashes and gaps, in widths of the line, for a truck's first, second and further drones.
DASHES = ((3.2, 2.0), (1.2, 1.6), (5.0, 1.6, 1.2, 1.6), (7.0, 2.5))
_SHADES = (0.12, -0.1, 0.22, -0.17)  # how much lighter than their truck those drones are
IDLE_SHOWN = 24  # more idle vehicles than this are only counted


class Flight(NamedTuple):
    launch: Activity
    out: Activity
    served: float  # when the customer's service starts
    land: Activity


@dataclass(frozen=True, eq=False)
class Vehicle:
    name: str
    colour: str
    activities: list[Activity]
    carrier: "Vehicle | None" = None
    dashes: tuple[float, ...] = ()

    @property
    def flies(self) -> bool:
        return self.carrier is not None

    @cached_property
    def legs(self) -> list[Activity]:
        return self.doing("drive", "fly")

    @cached_property
    def flights(self) -> list[Flight]:
        if not self.flies:
            return []
        served = {each.destination: each.start for each in self.doing("serve")}
        parts = zip(self.doing("launch"), self.legs[::2], self.doing("land"), strict=True)
        return [
            Flight(launch, out, served.get(out.destination, out.end), land)
            for launch, out, land in parts
        ]

    @property
    def end(self) -> float:
        return max((each.end for each in self.activities), default=0.0)

    def doing(self, *kinds: str) -> list[Activity]:
        return [each for each in self.activities if each.kind in kinds]

    def time_spent(self, *kinds: str) -> float:
        return sum(each.end - each.start for each in self.doing(*kinds))


def colour(index: int) -> str:
    return PALETTE[index % len(PALETTE)]


def crews(outline: Outline, timeline: list[Activity]) -> dict[Vehicle, list[Vehicle]]:
    """Each truck with its drones. Those of a fleet take after their truck's colour."""
    done: dict[str, list[Activity]] = {name: [] for name in outline.vehicles}
    for activity in timeline:
        done[activity.vehicle].append(activity)
    working = {name for name in done if done[name]}
    working |= {carrier for name in working if (carrier := outline.vehicles[name])}
    everyone = len(done) - len(working) <= IDLE_SHOWN
    carried: dict[str | None, list[str]] = {}
    for name, carrier in outline.vehicles.items():
        if everyone or name in working:
            carried.setdefault(carrier, []).append(name)
    trucks = [Vehicle(name, colour(i), done[name]) for i, name in enumerate(carried.get(None, ()))]

    def drone(truck: Vehicle, index: int, name: str) -> Vehicle:
        if len(trucks) == 1:
            return Vehicle(name, colour(1 + index), done[name], truck, DASHES[0])
        shade = _lighter(truck.colour, _SHADES[index % len(_SHADES)])
        return Vehicle(name, shade, done[name], truck, DASHES[index % len(DASHES)])

    return {
        truck: [drone(truck, *each) for each in enumerate(carried.get(truck.name, ()))]
        for truck in trucks
    }


def _lighter(code: str, by: float) -> str:
    hue, light, saturation = colorsys.rgb_to_hls(*(part / 255 for part in bytes.fromhex(code[1:])))
    parts = colorsys.hls_to_rgb(hue, light + by, saturation)
    return "#" + bytes(round(255 * part) for part in parts).hex()
