"""Random instances: a layout places the points, and the problem adds the rest."""

from collections.abc import Callable, Sequence
from dataclasses import KW_ONLY, dataclass, replace
from typing import Annotated, Literal

import numpy as np

from tspdkit.errors import InputError, spell
from tspdkit.options import Bounds, Options, takes
from tspdkit.problems.instance import Instance
from tspdkit.problems.parameters import Parameters
from tspdkit.problems.registry import problem_type
from tspdkit.problems.stops import MAX_NODES, Floats, Metric, Stops

Layout = Literal["uniform", "clustered", "thin"]
PointSource = Callable[[np.random.Generator, int, int], Floats]  # (rng, count, nodes) -> points

MAX_TOTAL_NODES = 20_000_000
CLUSTER_SPREAD = 0.04
THIN_WIDTH = 0.05
# The setting of Meraliyev's experiments, which goes with the unit square.
RECHARGE_SETTING = Parameters(endurance=0.7, recharge=0.1, launch=0.01, recovery=0.01)


@dataclass(frozen=True, kw_only=True)
class Recipe(Options):
    nodes: Annotated[int, "The number of stops, the depot included.", Bounds(1, MAX_NODES)] = 20
    count: Annotated[int, "The number of instances.", Bounds(1, 1_000_000)] = 1
    seed: Annotated[int, "The same seed gives the same instances.", Bounds(0)] = 0
    layout: Annotated[Layout, "How the stops are spread."] = "uniform"
    truck_only: Annotated[
        float, "The share of customers that the drone may not serve.", Bounds(0, 1)
    ] = 0.0

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.nodes * self.count > MAX_TOTAL_NODES:
            total = f"{spell('nodes')} times {spell('count')}"
            raise InputError(f"{total} may be at most {MAX_TOTAL_NODES:,}")


@dataclass(frozen=True)
class Order(Parameters, Recipe):
    problem: Annotated[str, "The problem whose standard random instances are wanted."] = "tspd"
    _: KW_ONLY
    like: Annotated[
        Instance | Sequence[Instance] | None, "Follow the density of these instances' stops."
    ] = None


@takes(Order)
def generate(recipe: Order) -> list[Instance]:
    """A list of seeded random instances."""
    problem, nodes, like = recipe.problem, recipe.nodes, recipe.like
    kind, parameters = problem_type(problem), replace(Parameters.among(vars(recipe)), problem=None)
    models = [like] if isinstance(like, Instance) else like or []
    density = Density([model.stops for model in models]) if like is not None else None
    if density and recipe.layout != "uniform":
        raise InputError(f"give either {spell('layout')} or {spell('like')}, not both")
    rng = np.random.default_rng(recipe.seed)
    instances = []
    for index in range(recipe.count):
        stops = kind.random_stops(LAYOUTS[recipe.layout](rng, 1, nodes)[0], rng, parameters)
        if density:
            stops = density.relocate(stops, rng)
        elif parameters.rules == "recharge":
            stops = replace(stops, parameters=RECHARGE_SETTING.overridden_by(stops.parameters))
        if recipe.truck_only:
            stops = ground_share(stops, recipe.truck_only, rng)
        instances.append(kind(replace(stops, name=f"{problem}-n{nodes}-{index}"), parameters))
    return instances


def ground_share(stops: Stops, share: float, rng: np.random.Generator) -> Stops:
    """Close a random `share` of the customers to the drone, besides any that are closed already."""
    customers = stops.size - 1
    flyable = np.ones(stops.size, bool) if stops.flyable is None else stops.flyable.copy()
    flyable[1 + rng.permutation(customers)[: round(share * customers)]] = False
    return replace(stops, flyable=flyable)


def uniform(rng: np.random.Generator, count: int, nodes: int) -> Floats:
    return rng.random((count, nodes, 2))


def clustered(rng: np.random.Generator, count: int, nodes: int) -> Floats:
    """Normal clouds around three to seven centres."""
    centres = rng.uniform(0.1, 0.9, (count, 7, 2))
    chosen = rng.integers(rng.integers(3, 8, (count, 1)), size=(count, nodes))
    points = rng.normal(np.take_along_axis(centres, chosen[..., None], axis=1), CLUSTER_SPREAD)
    # Mirrored at the edges, where clipping would put points in a line.
    return 1 - np.abs(1 - np.abs(points))


def thin(rng: np.random.Generator, count: int, nodes: int) -> Floats:
    """A strip twenty times as long as it is wide."""
    return uniform(rng, count, nodes) * (1, THIN_WIDTH)


# Each gives a (count, nodes, 2) array in the unit square.
LAYOUTS: dict[Layout, PointSource] = {"uniform": uniform, "clustered": clustered, "thin": thin}


class Density:
    """A Gaussian kernel estimate, by Scott's rule, of where some stops are. A `PointSource`."""

    def __init__(self, models: Sequence[Stops]) -> None:
        from scipy.stats import gaussian_kde

        located = [model.points for model in models if model.points is not None]
        if not located or len(located) < len(models):
            raise InputError("a density needs stops with coordinates")
        if len({model.geographic for model in models}) > 1:
            raise InputError("a density cannot mix x and y with latitude and longitude")
        self.geographic = models[0].geographic
        points = np.unique(np.concatenate(located), axis=0)
        if np.linalg.matrix_rank(points - points[0]) < 2:
            raise InputError("a density needs three stops or more that are not in one line")
        self._estimate = gaussian_kde(points.T)

    def __call__(self, rng: np.random.Generator, count: int, nodes: int) -> Floats:
        points = self._estimate.resample(count * nodes, seed=rng).T.reshape(count, nodes, 2)
        return np.clip(points, (-360, -90), (360, 90)) if self.geographic else points

    def relocate(self, stops: Stops, rng: np.random.Generator) -> Stops:
        """`stops` at new points, without the scaling that suited the unit square."""
        metric: Metric = "great-circle" if self.geographic else "euclidean"
        points = self(rng, 1, stops.size)[0]
        return replace(stops, points=points, metric=metric, scale=1.0, rounding="none")
