"""What a plan adds up to."""

import math
from typing import NamedTuple

from tspdkit.scene.ground import lengths
from tspdkit.scene.scene import Scene
from tspdkit.scene.vehicles import Vehicle
from tspdkit.scene.words import counted, number


class Total(NamedTuple):
    title: str
    value: str
    remark: str = ""


def summary(scene: Scene) -> str:
    """The line under a picture's title."""
    facts = [f"{scene.instance.size:,} stops"]
    if scene.times.of_day:
        facts.append(f"{scene.times.at(0)} to {scene.times.at(scene.duration)}")
    if not _cost_is_time(scene) or not scene.times.clock.unit:
        facts.append(f"cost {number(scene.result.cost)}")
    elif not scene.times.of_day:
        facts.append(scene.times.span(scene.duration))
    if (saving := scene.result.details.get("saving")) and saving > 0:
        facts.append(f"{saving:.0%} {_comparison(scene)}")
    return "  ·  ".join([*facts, f"by {scene.result.method}"])


def totals(scene: Scene) -> list[Total]:
    times, details = scene.times, scene.result.details
    found = [Total("Duration", times.span(scene.duration), "until all are done")]
    if times.of_day:
        remark = f"{times.span(scene.duration)} from {times.at(0)}"
        found = [Total("Done at", times.at(scene.duration), remark)]
    if not _cost_is_time(scene):
        found.append(Total("Cost", number(scene.result.cost)))
    if (saving := details.get("saving")) is not None:
        remark = _comparison(scene)
        if (alone := details.get("truck_alone")) is not None:
            remark += f" ({times.span(alone) if _cost_is_time(scene) else number(alone)})"
        found.append(Total("Saving", f"{saving:.0%}", remark))
    return [*found, _customers(scene), _fleet(scene)]


def kilometres(scene: Scene, truck: Vehicle) -> float | None:
    """How far the truck drives, if all its streets are known."""
    legs = [(leg.origin, leg.destination) for leg in truck.legs]
    if not legs or not all(leg in scene.paths for leg in legs):
        return None
    return float(sum(lengths(scene.ground.flat(scene.paths[leg]))[-1] for leg in legs))


def _customers(scene: Scene) -> Total:
    everybody, missed = scene.instance.size - 1, len(scene.outline.unserved)
    served = f"{everybody - missed:,} of {everybody:,}" if missed else f"{everybody:,}"
    flown = sum(len(vehicle.flights) for vehicle in scene.vehicles)
    return Total("Customers", served, f"{flown:,} by drone" if flown else "served")


def _fleet(scene: Scene) -> Total:
    working = [vehicle for vehicle in scene.vehicles if vehicle.activities]
    drones = sum(vehicle.flies for vehicle in working)
    remarks = [f"with {counted(drones, 'drone')}"] if drones else []
    trucks, carried = len(working) - drones, sum(map(bool, scene.outline.vehicles.values()))
    idle = {"truck": len(scene.outline.vehicles) - carried - trucks, "drone": carried - drones}
    remarks += [f"{counted(count, kind)} idle" for kind, count in idle.items() if count]
    return Total("Trucks", f"{trucks:,}", ", ".join(remarks) or "on the road")


def _comparison(scene: Scene) -> str:
    better = "sooner" if _cost_is_time(scene) else "cheaper"
    return f"{better} than the {'truck' if len(scene.crews) == 1 else 'trucks'} alone"


def _cost_is_time(scene: Scene) -> bool:
    return math.isclose(scene.result.cost, scene.duration, rel_tol=1e-6)
