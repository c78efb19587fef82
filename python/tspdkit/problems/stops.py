"""What a file or a generator says about an instance, before any problem interprets it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Annotated, Any, Literal, NamedTuple, Self, get_type_hints

import numpy as np
from numpy.typing import NDArray

from tspdkit.errors import InputError
from tspdkit.problems.clock import Clock
from tspdkit.problems.parameters import Parameters
from tspdkit.roads.streets import Streets

Floats = NDArray[np.float64]
Metric = Literal["euclidean", "manhattan", "great-circle", "geo-manhattan", "att", "geo"]
Rounding = Literal["none", "nearest", "up"]

MAX_NODES = 1_000_000
MAX_MAGNITUDE = 1e100  # squares and sums of larger numbers would overflow


class Column(NamedTuple):
    """Declares an array of `Stops`. Checking, reordering and storing it follow from this."""

    shape: Literal["number", "pair", "triple", "matrix"]  # of what each stop has
    kind: Literal["amount", "coordinate", "time", "answer"] = "amount"  # an amount is 0 or more
    # A column that binds rules out the problems that do not honour it. Any other counts only
    # when an option or the problem's name calls for it.
    binds: bool = False
    called_for_by: str = ""  # that option, for the note that says so


class Offer(NamedTuple):
    """A column that a title such as `Weight` suggests. It never decides which problem is posed."""

    titles: Mapping[str, str]  # by their roles
    values: Floats | None = None
    clock: Clock | None = None  # that the values bring along
    warnings: tuple[str, ...] = ()  # that are due once it counts
    fault: str = ""  # why there are no values


@dataclass(frozen=True, eq=False, kw_only=True)
class Stops:
    """Node 0 is the depot. Arrays are checked, copied and made read-only."""

    name: str = "instance"
    # x and y, or longitude and latitude
    points: Annotated[Floats | None, Column("pair", "coordinate")] = None
    metric: Metric = "euclidean"  # "great-circle" marks longitude and latitude
    scale: float = 1.0  # a distance is rounding(scale * metric)
    rounding: Rounding = "none"
    distances: Annotated[Floats | None, Column("matrix")] = None  # in place of the metric
    truck_times: Annotated[Floats | None, Column("matrix")] = None  # in place of a speed too
    drone_times: Annotated[Floats | None, Column("matrix")] = None
    labels: tuple[str, ...] | None = None
    flyable: Annotated[NDArray[np.bool_] | None, Column("number", "answer", False, "drones")] = None
    demand: Annotated[Floats | None, Column("number", binds=True, called_for_by="capacity")] = None
    windows: Annotated[Floats | None, Column("pair", "time", binds=True)] = None  # open, close
    service: Annotated[Floats | None, Column("number", binds=True)] = None  # time at each stop
    # In place of an endurance. A full battery allows the depot's first number as time away. A leg
    # of time t with a stop's parcel takes `second + third * t` off that, and an empty one likewise
    # by the depot's numbers.
    battery: Annotated[Floats | None, Column("triple", "coordinate")] = None
    clock: Clock = field(default_factory=Clock)  # what all of these times mean
    streets: Streets | None = None  # behind the truck's times, if those are of real roads
    offers: Mapping[str, Offer] = field(default_factory=dict)  # by the names of the columns
    parameters: Parameters = field(default_factory=Parameters)  # those that the source states

    def __post_init__(self) -> None:
        for name in self.columns():
            object.__setattr__(self, name, self._array(name))
        self._check_shapes()
        self._check_values()

    @property
    def size(self) -> int:
        for source in (self.points, self.distances, self.truck_times):
            if source is not None:
                return len(source)
        raise self._error("needs coordinates or a matrix of truck times")

    @property
    def geographic(self) -> bool:
        return self.metric == "great-circle"

    def columns(self) -> dict[str, NDArray[Any]]:
        """The arrays that are present."""
        return {name: array for name in COLUMNS if (array := getattr(self, name)) is not None}

    def binds(self, name: str) -> bool:
        """Whether the column states a constraint. Zeros and endless windows state none."""
        array = getattr(self, name)
        return COLUMNS[name].binds and array is not None and bool(array[np.isfinite(array)].any())

    def picked(self, nodes: Sequence[int]) -> Self:
        """Only these stops, in this order."""
        order = list(nodes)
        moved: dict[str, Any] = {"labels": self.labels and tuple(self.labels[i] for i in order)}
        for name, array in self.columns().items():
            moved[name] = array[np.ix_(order, order)] if name in MATRICES else array[order]
        offers = {
            name: offer if offer.values is None else offer._replace(values=offer.values[order])
            for name, offer in self.offers.items()
        }
        return replace(self, **moved, offers=offers, streets=None)

    def _error(self, cause: str) -> InputError:
        return InputError(f"{self.name}: {cause}")

    def _array(self, name: str) -> NDArray[np.generic]:
        try:
            kind = np.bool_ if COLUMNS[name].kind == "answer" else np.float64
            array: NDArray[np.generic] = np.array(
                getattr(self, name), dtype=kind, order="C", ndmin=1
            )
        except (TypeError, ValueError):
            raise self._error(f"{name} must be numbers, in rows of equal length") from None
        if name in MATRICES and array.ndim == 2:
            np.fill_diagonal(array, 0)  # formats put placeholders there
        array.flags.writeable = False
        return array

    def _check_shapes(self) -> None:
        size = self.size
        if not 1 <= size <= MAX_NODES:
            raise self._error(f"has {size:,} stops, and must have 1 to {MAX_NODES:,}")
        shapes = {"number": (size,), "pair": (size, 2), "triple": (size, 3), "matrix": (size, size)}
        for name, array in self.columns().items():
            if array.shape != (shape := shapes[COLUMNS[name].shape]):
                raise self._error(f"{name} must have the shape {shape}, not {array.shape}")
        if self.labels is not None and len(self.labels) != size:
            raise self._error(f"has {len(self.labels)} names for {size} stops")

    def _check_values(self) -> None:
        for name, array in self.columns().items():
            if name in MATRICES:
                self._require(name, array >= 0, "zero or more, or inf where there is no road")
            elif COLUMNS[name].kind in ("amount", "coordinate"):
                self._require(name, np.abs(array) <= MAX_MAGNITUDE, "a finite number up to 1e100")
            if COLUMNS[name].kind == "amount":
                self._require(name, array >= 0, "zero or more")
        if self.geographic and self.points is not None:
            on_earth = np.abs(self.points) <= (360, 90)
            self._require("points", on_earth, "a longitude within ±360 or a latitude within ±90")
        if self.windows is not None:
            opens, closes = self.windows.T
            ordered = np.column_stack([np.isfinite(opens), closes >= opens])
            self._require("windows", ordered, "a finite opening time, with the closing no earlier")

    def _require(self, name: str, valid: NDArray[np.bool_], wanted: str) -> None:
        if not valid.all():
            index = np.argwhere(~valid)[0].tolist()
            value = getattr(self, name)[tuple(index)]
            raise self._error(f"{name}{index} is {value:g}, and must be {wanted}")


COLUMNS: dict[str, Column] = {
    name: hint.__metadata__[0]
    for name, hint in get_type_hints(Stops, include_extras=True).items()
    if hasattr(hint, "__metadata__")
}
# In these, inf means "no road".
MATRICES = tuple(name for name, column in COLUMNS.items() if column.shape == "matrix")
