"""What a file or a generator says about an instance, before any problem interprets it."""

from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

from tspdkit.errors import InputError
from tspdkit.problems.clock import Clock
from tspdkit.problems.parameters import Parameters

Floats = NDArray[np.float64]
Metric = Literal["euclidean", "manhattan", "great-circle", "geo-manhattan", "att", "geo"]
Rounding = Literal["none", "nearest", "up"]

MAX_NODES = 1_000_000
MAX_MAGNITUDE = 1e100  # squares and sums of larger numbers would overflow
MATRICES = ("distances", "truck_times", "drone_times")  # in which inf means "no road"


@dataclass(frozen=True, eq=False, kw_only=True)
class Stops:
    """Node 0 is the depot. Arrays are checked, copied and made read-only."""

    name: str = "instance"
    points: Floats | None = None  # (N, 2): x and y, or longitude and latitude
    metric: Metric = "euclidean"  # "great-circle" marks longitude and latitude
    scale: float = 1.0  # a distance is rounding(scale * metric)
    rounding: Rounding = "none"
    distances: Floats | None = None  # (N, N), in place of the metric; speeds divide them
    truck_times: Floats | None = None  # (N, N), in place of distance and speed
    drone_times: Floats | None = None
    labels: tuple[str, ...] | None = None
    flyable: NDArray[np.bool_] | None = None  # (N,): whether the drone may serve the stop
    demand: Floats | None = None  # (N,)
    windows: Floats | None = None  # (N, 2): open and close
    service: Floats | None = None  # (N,): the time spent at each stop
    clock: Clock = field(default_factory=Clock)  # what all of these times mean
    parameters: Parameters = field(default_factory=Parameters)  # those that the source states

    def __post_init__(self) -> None:
        for name in ("points", *MATRICES, "flyable", "demand", "windows", "service"):
            if getattr(self, name) is not None:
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

    def _error(self, cause: str) -> InputError:
        return InputError(f"{self.name}: {cause}")

    def _array(self, name: str) -> NDArray[Any]:
        try:
            kind = np.bool_ if name == "flyable" else np.float64
            array: NDArray[Any] = np.array(getattr(self, name), dtype=kind, order="C", ndmin=1)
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
        shapes: dict[str, tuple[int, ...]] = {"points": (size, 2), "windows": (size, 2)}
        shapes |= dict.fromkeys(("flyable", "demand", "service"), (size,))
        for name, shape in (shapes | dict.fromkeys(MATRICES, (size, size))).items():
            if (array := getattr(self, name)) is not None and array.shape != shape:
                raise self._error(f"{name} must have the shape {shape}, not {array.shape}")
        if self.labels is not None and len(self.labels) != size:
            raise self._error(f"has {len(self.labels)} names for {size} stops")

    def _check_values(self) -> None:
        for name in MATRICES:
            if (array := getattr(self, name)) is not None:
                self._require(name, array >= 0, "zero or more, or inf where there is no road")
        for name in ("points", "demand", "service"):
            if (array := getattr(self, name)) is not None:
                self._require(name, np.abs(array) <= MAX_MAGNITUDE, "a finite number up to 1e100")
                if name != "points":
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
