"""What each driver needs to know: the stops in order, and what to do at each."""

import math
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import NamedTuple

from tspdkit.problems.outline import Activity
from tspdkit.scene.scene import Scene
from tspdkit.scene.totals import kilometres
from tspdkit.scene.vehicles import Flight, Vehicle
from tspdkit.scene.words import counted, number, printable


class Place(NamedTuple):
    node: int
    number: int  # on this sheet and on the map; 0 is the depot
    name: str
    window: str
    load: float | None

    def __str__(self) -> str:
        return f"{self.number}. {self.name}" if self.number else self.name


class Task(NamedTuple):
    time: float
    words: str
    drone: Vehicle | None = None


@dataclass
class Halt:
    place: Place
    arrive: float | None  # None at the start
    leave: float | None = None  # None at the end
    tasks: list[Task] = field(default_factory=list)


class Sortie(NamedTuple):
    drone: Vehicle
    flight: Flight
    origin: Place
    customer: Place
    destination: Place


class Sheet(NamedTuple):
    truck: Vehicle
    remark: str
    halts: list[Halt]
    sorties: list[Sortie]

    @property
    def title(self) -> str:
        return self.truck.name.capitalize()

    @property
    def deliveries(self) -> list[tuple[Place, float]]:
        """The truck's own, each with its time."""
        tasks = ((halt.place, task) for halt in self.halts for task in halt.tasks)
        return [(place, task.time) for place, task in tasks if task.drone is None]


class Places:
    """The stops as the sheets describe them."""

    def __init__(self, scene: Scene) -> None:
        self.scene, self.stops = scene, scene.instance.stops
        visits = ({leg.destination for leg in truck.legs} for truck in scene.crews)
        self.visits = Counter(node for nodes in visits for node in nodes)

    def get(self, node: int, position: int = 0) -> Place:
        label = printable(self.stops.labels[node]).strip() if self.stops.labels else ""
        name = label or (f"Node {node}" if node else "Depot")
        # Where trucks share a customer, the demand is not what any one of them brings.
        whole = node and self.visits[node] <= 1
        load = float(self.stops.demand[node]) if whole and self.stops.demand is not None else None
        return Place(node, position, name, self._window(node), load)

    def _window(self, node: int) -> str:
        if not node or (windows := self.stops.windows) is None:
            return ""
        if "windows" in self.scene.instance.ignored:  # the plan makes no such promise
            return ""
        opens, closes = (windows[node] - windows[0, 0]).tolist()
        at = self.scene.times.at
        if math.isinf(closes):
            return f"from {at(opens)}" if opens > 0 else ""
        return f"{at(opens)} – {at(closes)}" if opens > 0 else f"by {at(closes)}"


def sheets(scene: Scene) -> list[Sheet]:
    """A sheet for each truck that has work. Its own stops are numbered first, then its drones'."""
    places = Places(scene)
    return [
        _sheet(truck, drones, places)
        for truck, drones in scene.crews.items()
        if any(vehicle.legs for vehicle in (truck, *drones))
    ]


def left_out(scene: Scene) -> list[tuple[Place, str]]:
    places = Places(scene)
    return [(places.get(node), reason) for node, reason in scene.outline.unserved.items()]


def _sheet(truck: Vehicle, drones: list[Vehicle], places: Places) -> Sheet:
    flights = [(drone, flight) for drone in drones for flight in drone.flights]
    flights.sort(key=lambda pair: pair[1].launch.start)
    legs = (*truck.legs, *(flight.out for _, flight in flights))
    nodes = dict.fromkeys([0, *(leg.destination for leg in legs)])
    place = {node: places.get(node, position) for position, node in enumerate(nodes)}
    halts = [Halt(place[0], None)]
    for leg in truck.legs:
        halts[-1].leave = leg.start
        halts.append(Halt(place[leg.destination], leg.end))
    sorties = [
        Sortie(drone, f, place[f.launch.origin], place[f.out.destination], place[f.land.origin])
        for drone, f in flights
    ]
    _assign_tasks(halts, truck, sorties)
    remark = "  ·  ".join(_remarks(places.scene, truck, list(place.values())[1:], len(sorties)))
    return Sheet(truck, remark, halts, sorties)


def _assign_tasks(halts: list[Halt], truck: Vehicle, sorties: list[Sortie]) -> None:
    at_node: dict[int, list[Halt]] = {}
    for halt in halts:
        at_node.setdefault(halt.place.node, []).append(halt)

    def assign(activity: Activity, words: str, drone: Vehicle | None = None) -> None:
        nearest = min(at_node[activity.origin], key=lambda halt: _apart(halt, activity.start))
        nearest.tasks.append(Task(activity.start, words, drone))

    served = {each.origin: each.start for each in truck.doing("serve")}
    for drone, flight, _, customer, _ in sorties:
        assign(flight.launch, f"Launch {drone.name} to {customer}", drone)
        assign(flight.land, f"Recover {drone.name}", drone)
    for node, (first, *_) in at_node.items():
        if node and first.arrive is not None:
            first.tasks.insert(0, Task(served.get(node, first.arrive), "Deliver"))
    # What takes no time comes before a service that starts at the same moment.
    slow = {each.origin for each in truck.doing("serve") if each.end > each.start}
    for halt in halts:
        is_slow = halt.place.node in slow
        halt.tasks.sort(key=lambda task: (task.time, is_slow and task.drone is None))


def _apart(halt: Halt, time: float) -> float:
    early = 0.0 if halt.arrive is None else halt.arrive - time
    return max(0.0, early, 0.0 if halt.leave is None else time - halt.leave)


def _remarks(scene: Scene, truck: Vehicle, customers: list[Place], flights: int) -> Iterator[str]:
    times, end = scene.times, max(each.end for each in (truck, *scene.crews[truck]))
    yield f"{times.at(0)} – {times.at(end)}" if times.of_day else f"takes {times.span(end)}"
    yield counted(len(customers) - flights, "stop")
    if flights:
        yield counted(flights, "flight")
    if (distance := kilometres(scene, truck)) is not None:
        yield f"{distance:,.1f} km"
    loads = [place.load for place in customers if place.load is not None]
    if any(loads) and len(loads) == len(customers):
        yield f"load {number(sum(loads))}"
