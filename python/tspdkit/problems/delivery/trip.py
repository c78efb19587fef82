"""Follows one truck through its steps, and stops at the first that breaks a rule."""

from collections.abc import Sequence
from typing import NamedTuple

from tspdkit.errors import InvalidSolution
from tspdkit.problems.delivery.day import Day
from tspdkit.problems.delivery.solution import Step
from tspdkit.problems.outline import Activity, Doing
from tspdkit.problems.travel import Travel

TOLERANCE = 1e-9  # relative; sums taken in another order differ in the last bits
SLACK = 1e-6  # of a time; other programs print six decimals
_FIXED_ORDER = ("drive", "recover", "launch", "serve")


class Airborne(NamedTuple):
    drone: str
    origin: int
    drives: int  # of the truck before the launch
    left: float


def truck_name(truck: int) -> str:
    return f"truck {truck}"


def drone_names(day: Day, truck: int) -> list[str]:
    prefix = "" if day.trucks == 1 else f"{truck}."
    return [f"drone {prefix}{number}" for number in range(1, day.drones.count + 1)]


class Trip:
    """The `activities` count from the start of the day, and all other times as the windows do."""

    def __init__(self, day: Day, truck: int, steps: Sequence[Step], served: set[int]) -> None:
        """`served` holds the customers of the other trucks, and gains those of this one."""
        self.day, self.name, self.served = day, truck_name(truck), served
        self.activities: list[Activity] = []
        self.driving = self.flying = self.load = 0.0
        self.free = self.done = day.start
        self.place = self.drives = self.stage = 0
        self.has_delivered = True
        self.drones = drone_names(day, truck)
        self.away: dict[int, Airborne] = {}
        for number, step in enumerate(steps, 1):
            try:
                self._take(step)
            except InvalidSolution as fault:
                where = f"{self.name}, step {number} ({step.do} {step.node})"
                raise type(fault)(f"{where}: {fault}") from None
        if unfinished := self._fault_at_the_end():
            raise InvalidSolution(f"{self.name} {unfinished}")

    def _take(self, step: Step) -> None:
        lowest, highest = int(step.do != "drive"), self.day.size - 1
        _require(lowest <= step.node <= highest, f"the node must be from {lowest} to {highest}")
        stage = _FIXED_ORDER.index(step.do)
        is_in_order = not self.day.fixed_order or stage == 0 or stage > self.stage
        _require(is_in_order, "under sacramento rules the order is recover, launch, serve")
        self.stage = stage
        (self._drive, self._recover, self._launch, self._serve)[stage](step)
        self.done = max(self.done, self.free)

    def _drive(self, step: Step) -> None:
        _require(not self._is_home, "the truck is back at the depot, and makes only one trip")
        _require(step.node != self.place, "the truck is there already")
        _require(self.has_delivered, f"the truck leaves customer {self.place} without serving it")
        _require(step.node != 0 or not self.day.open_routes, "an open route ends at a customer")
        time = _leg(self.day.truck, self.place, step.node)
        self._work("drive", self._start(step, self.free), time, step.node)
        self.driving, self.drives = self.driving + time, self.drives + 1
        self.has_delivered = step.node == 0

    def _serve(self, step: Step) -> None:
        day, customer = self.day, step.node
        _require(customer == self.place, f"the truck is at node {self.place}")
        self._hand_over(customer)
        opens = float(day.opens[customer])
        start = self._start(step, max(self.free, opens))
        _require(not _is_after(opens, start), f"the window only opens at {self._at(opens)}")
        self._require_open(customer, start, "service starts")
        self._work("serve", start, float(day.service[customer]), customer)
        self.has_delivered = True

    def _launch(self, step: Step) -> None:
        drones, customer = self.day.drones, step.node
        _require(not self._is_home, "the truck is back at the depot, and has no later stop")
        _require(len(self.away) < drones.count, f"no drone is aboard, of {drones.count}")
        _require(bool(drones.flyable[customer]), "the customer does not accept drones")
        if (weight := self.day.demand[customer]) > drones.payload:
            raise InvalidSolution(
                f"the parcel weighs {weight:g}, over the payload {drones.payload:g}"
            )
        self._hand_over(customer)
        busy = {flight.drone for flight in self.away.values()}
        drone = next(name for name in self.drones if name not in busy)
        start = self._start(step, self.free)
        self._work("launch", start, drones.launch, self.place)
        self._note(drone, "launch", start, self.free, self.place, self.place)
        self.away[customer] = Airborne(drone, self.place, self.drives, self.free)

    def _recover(self, step: Step) -> None:
        day, drones, customer = self.day, self.day.drones, step.node
        _require(customer in self.away, "no drone of this truck is away with that parcel")
        flight = self.away.pop(customer)
        _require(flight.drives < self.drives, "a drone must land at a later stop than it left")
        lands_alone = day.fixed_order and self.place == 0
        is_round_trip = lands_alone and flight.origin == 0
        _require(not is_round_trip, "under sacramento rules no flight goes from depot to depot")
        back, aloft = self._fly(flight, customer)
        if lands_alone:
            start = back if step.start is None else step.start
        else:
            start = self._start(step, max(self.free, back))
        _require(not _is_after(back, start), f"the drone is only back at {self._at(back)}")
        if _is_after(start, flight.left + aloft):
            away, limit = map(day.clock.duration, (start - flight.left, aloft))
            raise InvalidSolution(f"the drone is away for {away}, and its battery lasts {limit}")
        self._note(flight.drone, "wait", back, start, self.place, self.place)
        self._note(flight.drone, "land", start, start + drones.recovery, self.place, self.place)
        self.done = max(self.done, start + drones.recovery)
        self._work("land", self.free if lands_alone else start, drones.recovery, self.place)

    def _fly(self, flight: Airborne, customer: int) -> tuple[float, float]:
        """When the drone gets to the truck's stop, and how long it may be away in all."""
        drones, drone = self.day.drones, flight.drone
        out = _leg(drones.travel, flight.origin, customer)
        home = _leg(drones.travel, customer, self.place)
        arrives = flight.left + out
        serves = max(arrives, float(self.day.opens[customer]))
        self._require_open(customer, serves, "the drone delivers")
        leaves = serves + drones.service
        self._note(drone, "fly", flight.left, arrives, flight.origin, customer)
        self._note(drone, "wait", arrives, serves, customer, customer)
        self._note(drone, "serve", serves, leaves, customer, customer)
        self._note(drone, "fly", leaves, leaves + home, customer, self.place)
        self.flying += out + home
        return leaves + home, drones.aloft(customer, out, home)

    def _hand_over(self, customer: int) -> None:
        _require(customer not in self.served, "the customer is served twice")
        self.served.add(customer)
        self.load += float(self.day.demand[customer])
        if self.load > self.day.capacity * (1 + TOLERANCE):
            raise InvalidSolution(
                f"the load comes to {self.load:.10g}, above the capacity {self.day.capacity:.10g}"
            )

    def _fault_at_the_end(self) -> str | None:
        day = self.day
        if not self.has_delivered:
            return f"stops at customer {self.place} without serving it"
        if self.place != 0 and not day.open_routes:
            return "does not return to the depot"
        if self.away:
            return f"does not recover the drone that flew to customer {next(iter(self.away))}"
        if _is_after(self.done, day.end):
            limit = "the depot closes" if day.end == day.closes[0] else "the shift ends"
            return f"is done at {self._at(self.done)}, after {limit} at {self._at(day.end)}"
        return None

    @property
    def _is_home(self) -> bool:
        return self.place == 0 and self.drives > 0

    def _start(self, step: Step, earliest: float) -> float:
        if step.start is None:
            return earliest
        if _is_after(self.free, step.start):
            raise InvalidSolution(
                f"it starts at {self._at(step.start)}, and the driver is only free "
                f"at {self._at(self.free)}"
            )
        return step.start

    def _require_open(self, customer: int, time: float, event: str) -> None:
        if _is_after(time, closes := float(self.day.closes[customer])):
            raise InvalidSolution(
                f"{event} at {self._at(time)}, after the window closes at {self._at(closes)}"
            )

    def _work(self, kind: Doing, start: float, duration: float, destination: int) -> None:
        self._note(self.name, "wait", self.free, start, self.place, self.place)
        if duration > 0 or kind in ("drive", "serve"):
            self._note(self.name, kind, start, start + duration, self.place, destination)
        # A step that is early within the slack must not gain time for the next.
        self.free, self.place = max(start, self.free) + duration, destination

    def _note(
        self, vehicle: str, kind: Doing, start: float, end: float, origin: int, destination: int
    ) -> None:
        if kind != "wait" or _is_after(end, start):
            zero = self.day.start
            activity = Activity(vehicle, kind, start - zero, end - zero, origin, destination)
            self.activities.append(activity)

    def _at(self, time: float) -> str:
        clock = self.day.clock
        if clock.moment(time) is None:
            return f"{time:.10g}"
        return f"{time:.10g} ({clock.show(time - self.day.start, seconds=True)})"


def _leg(travel: Travel, origin: int, destination: int) -> float:
    return float(travel.trips([origin], [destination])[0])


def _is_after(time: float, bound: float) -> bool:
    return time > bound + SLACK + TOLERANCE * abs(time)


def _require(holds: bool, fault: str) -> None:
    if not holds:
        raise InvalidSolution(fault)
