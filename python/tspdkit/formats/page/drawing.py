"""What the page's scripts draw, as plain values."""

from collections.abc import Callable, Iterator

import numpy as np

from tspdkit.problems.stops import Floats
from tspdkit.roads.streets import packed
from tspdkit.scene import Scene, Vehicle
from tspdkit.scene.sheets import Place, Places, Sheet, left_out
from tspdkit.scene.words import number

STEPS = 1000  # of the slider, and the width of a lane

Fields = dict[str, object]
Placing = Callable[[Floats], Floats]


def drawing(scene: Scene, sheets: list[Sheet]) -> Fields:
    place = _placing(scene)
    index = {vehicle: position for position, vehicle in enumerate(scene.vehicles)}
    moments = np.linspace(0, scene.duration, STEPS + 1).tolist()
    return {
        "onEarth": scene.instance.stops.geographic,
        "depot": Places(scene).get(0).name,
        "duration": scene.duration,
        "clock": [scene.times.at(moment) for moment in moments],
        "points": packed(place(scene.points)),
        "streets": [(street.rank, packed(street.line)) for street in scene.surroundings],
        "stops": list(_stops(scene, sheets, index)),
        "vehicles": [
            _vehicle(scene, each, place) | {"truck": index[each.carrier or each]} for each in index
        ],
    }


def lane(scene: Scene, vehicle: Vehicle, *kinds: str) -> str:
    """An SVG path with a bar for each of the vehicle's activities of these kinds."""
    scale = STEPS / (scene.duration or 1)
    spans = ((scale * each.start, scale * each.end) for each in vehicle.doing(*kinds))
    return "".join(f"M{a:.1f} 0H{b:.1f}V1H{a:.1f}z" for a, b in spans if b > a)


def _placing(scene: Scene) -> Placing:
    """From the ground to degrees. A plane is scaled to one degree, to be packed as finely."""
    if scene.instance.stops.geographic:
        return scene.ground.degrees
    corner, span = scene.points.min(axis=0), np.ptp(scene.points, axis=0).max() or 1
    return lambda points: (points - corner) / span


def _vehicle(scene: Scene, vehicle: Vehicle, place: Placing) -> Fields:
    lines = zip(vehicle.legs, scene.curves(vehicle), strict=True)
    return {
        "name": vehicle.name,
        "colour": vehicle.colour,
        "dashes": vehicle.dashes,
        "legs": [(leg.start, leg.end, packed(place(line))) for leg, line in lines],
        "aloft": [(flight.launch.start, flight.land.end) for flight in vehicle.flights],
    }


def _stops(scene: Scene, sheets: list[Sheet], index: dict[Vehicle, int]) -> Iterator[Fields]:
    def served(place: Place, vehicle: Vehicle, time: float) -> Fields:
        at = scene.times.at(time)
        fields = {"vehicle": index[vehicle], "time": time, "at": at}
        return _stop(place, f"{at} by {vehicle.name}") | fields

    for sheet in sheets:
        for place, time in sheet.deliveries:
            yield served(place, sheet.truck, time)
        for sortie in sheet.sorties:
            yield served(sortie.customer, sortie.drone, sortie.flight.served)
    for place, reason in left_out(scene):
        yield _stop(place, f"Not served: {reason}")


def _stop(place: Place, fate: str) -> Fields:
    notes = [fate]
    if place.window:
        notes.append(f"Window {place.window}")
    if place.load:
        notes.append(f"Load {number(place.load)}")
    return {"node": place.node, "number": place.number, "name": place.name, "notes": notes}
