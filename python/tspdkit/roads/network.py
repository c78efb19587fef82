"""Gives stops their road times and their streets."""

import logging
import re
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise
from pathlib import Path

import numpy as np

from tspdkit.errors import EngineError, InputError
from tspdkit.progress import progress_bar
from tspdkit.roads import extracts, processes, surroundings
from tspdkit.roads.access import stranded
from tspdkit.roads.client import Client
from tspdkit.roads.streets import Floats, Leg, Line, Street

log = logging.getLogger("tspdkit")

MAX_STOPS = 2_000
_OWN_LIMIT = 500  # places in a request to a server of our own


@dataclass(frozen=True)
class Router:
    """A user's server, or a prepared extract that is served only while it is being asked."""

    source: str | Path

    @classmethod
    def of(cls, roads: str | Path) -> "Router":
        if re.match(r"https?://", str(roads), re.IGNORECASE):
            return cls(str(roads))
        if re.fullmatch(r"[\w.-]+:\d+/?", str(roads)) and not Path(roads).exists():
            raise InputError(f"a server's URL starts with http://, as in http://{roads}")
        return cls(extracts.prepared(Path(roads)))

    @contextmanager
    def connected(self) -> Iterator[Client]:
        if isinstance(self.source, str):
            with (client := Client(self.source)).session:
                yield client
            return
        limits = (f"--max-{kind}-size={2 * _OWN_LIMIT}" for kind in ("table", "viaroute"))
        with (
            processes.serving(self.source / extracts.GRAPH, *limits) as url,
            (client := Client(url, _OWN_LIMIT)).session,
        ):
            yield client


@dataclass(eq=False)
class RoutedStreets:
    """Paths are fetched once a plan says which of the N² are wanted."""

    router: Router
    points: Floats
    on_road: Floats  # the points that a truck can reach
    known: dict[Leg, Line] = field(default_factory=dict)

    def paths(self, legs: Sequence[Leg]) -> Mapping[Leg, Line]:
        if wanted := [leg for leg in dict.fromkeys(legs) if leg not in self.known]:
            try:
                self._fetch(wanted)
            except (InputError, EngineError) as error:  # the plan is worth more than its drawing
                log.warning(f"drives are drawn straight, because {error}")
                self.known |= {leg: np.empty((0, 2)) for leg in wanted if leg not in self.known}
        return {leg: self.known[leg] for leg in legs if len(self.known[leg])}

    def surroundings(self) -> Sequence[Street]:
        return self._around

    @cached_property
    def _around(self) -> list[Street]:
        folder = self.router.source
        if isinstance(folder, str) or not folder.is_dir():
            return []
        return surroundings.around(self.on_road, folder)

    def _fetch(self, legs: Sequence[Leg]) -> None:
        with self.router.connected() as client:
            for chain in _chains(legs):
                lines = client.paths(self.points[chain])
                self.known.update(zip(pairwise(chain), lines, strict=True))


def road_seconds(
    points: Floats, labels: Sequence[str], roads: str | Path, reach: float | None
) -> tuple[Floats, RoutedStreets]:
    """The truck's times, which are infinite for a stop with no road within `reach` metres."""
    if len(points) > MAX_STOPS:
        raise InputError(f"has {len(points):,} stops, and road times take up to {MAX_STOPS:,}")
    router = Router.of(roads)
    with router.connected() as client:
        with progress_bar("Road times", None) as show:
            table = client.table(points, lambda done: show(done, ""))
        cut_off = stranded(points, labels, table, client, reach)
    seconds = table.seconds
    seconds[cut_off, :] = seconds[:, cut_off] = np.inf
    np.fill_diagonal(seconds, 0)
    return seconds, RoutedStreets(router, points, np.delete(points, cut_off, axis=0))


def _chains(legs: Sequence[Leg]) -> list[list[int]]:
    """Runs of nodes that cover `legs`, since one request can follow a whole run."""
    chains: list[list[int]] = []
    for origin, destination in legs:
        if not chains or chains[-1][-1] != origin:
            chains.append([origin])
        chains[-1].append(destination)
    return chains
