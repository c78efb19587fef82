"""Asks an OSRM server for times and paths, in pieces that fit its limits."""

import math
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from itertools import product
from typing import Any, NamedTuple
from urllib.parse import urlsplit

import numpy as np
import requests
from requests.adapters import HTTPAdapter
from urllib3.util import Retry

from tspdkit.errors import InputError
from tspdkit.roads.streets import DECIMALS, Floats

TIMEOUT = 60  # seconds without a byte
USUAL_LIMIT = 100  # places in a request, unless the server was told otherwise
_BUSY = (429, 502, 503, 504)
_TOO_LONG = (413, 414, 431)


class Table(NamedTuple):
    seconds: Floats  # (N, N), infinite where there is no way
    gaps: Floats  # (N,): metres from each place to where its times start


class _TooBig(InputError):
    pass


class _NoWay(InputError):
    pass


class Client:
    """The server at `url`. Its limit is not published, so requests shrink until it takes them."""

    def __init__(self, url: str, limit: int = USUAL_LIMIT) -> None:
        try:
            self.url = urlsplit(url)
        except ValueError as error:
            raise InputError(f"the OSRM server's URL is not valid: {error}") from None
        self.name = f"the OSRM server at {self.url.netloc.rpartition('@')[2]}"  # no password
        self.limit = limit
        self.session = requests.Session()
        self.session.headers["User-Agent"] = "tspdkit"
        self.session.trust_env = self.url.hostname not in ("127.0.0.1", "localhost", "::1")
        patience = Retry(
            3,
            connect=1,
            read=False,
            status_forcelist=_BUSY,
            backoff_factor=0.5,
            raise_on_status=False,
            respect_retry_after_header=False,  # it may ask for hours
        )
        self.session.mount(f"{self.url.scheme}://", HTTPAdapter(max_retries=patience))

    def table(self, places: Floats, show: Callable[[float], None] = lambda done: None) -> Table:
        """The times between all `places`, which are rows of longitude and latitude."""
        side = min(self.limit, len(places))
        while True:
            try:
                return self._table(places, side, show)
            except _TooBig:
                if side == 1:
                    raise
                side = math.ceil(side / 2)

    def gap(self, place: Floats) -> float:
        """Metres to the nearest road, even one that leads nowhere."""
        with self._reading():
            return float(self._get("nearest", place[None])["waypoints"][0]["distance"])

    def paths(self, places: Floats) -> list[Floats]:
        """The way from each of `places` to the next."""
        found: list[Floats] = []
        legs = min(self.limit, len(places)) - 1
        while len(found) < len(places) - 1:
            try:
                found += self._paths(places[len(found) :][: legs + 1])
            except _TooBig:
                if legs == 1:
                    raise
                legs //= 2
        return found

    def _table(self, places: Floats, side: int, show: Callable[[float], None]) -> Table:
        size = len(places)
        table = Table(np.empty((size, size)), np.empty(size))
        blocks = [np.arange(first, min(first + side, size)) for first in range(0, size, side)]
        for done, (rows, columns) in enumerate(product(blocks, blocks), 1):
            table.seconds[np.ix_(rows, columns)], table.gaps[rows] = self._block(
                places, rows.tolist(), columns.tolist()
            )
            show(done / len(blocks) ** 2)
        return table

    def _block(self, places: Floats, rows: list[int], columns: list[int]) -> Table:
        # OSRM keeps places on a cut-off road only if all of a request lies there. The depot is
        # in every request so that a place starts from the same road in each.
        nodes = [0, *sorted({*rows, *columns})]
        position = {node: str(index) for index, node in enumerate(nodes)}
        sources, destinations = (";".join(map(position.__getitem__, n)) for n in (rows, columns))
        with self._reading():
            try:
                answer = self._get(
                    "table", places[nodes], sources=sources, destinations=destinations
                )
            except _NoWay:
                gaps = [self.gap(places[row]) for row in rows]
                return Table(np.full((len(rows), len(columns)), np.inf), np.array(gaps))
            seconds = np.array(answer["durations"], float).reshape(len(rows), len(columns))
            gaps = [float(source["distance"]) for source in answer["sources"]]
            seconds = np.where(np.isnan(seconds), np.inf, seconds.clip(0))
            return Table(seconds, np.reshape(gaps, len(rows)))

    def _paths(self, places: Floats) -> list[Floats]:
        # A table lets the truck turn round at a stop, so its paths must too.
        shape = {"steps": "true", "overview": "false", "geometries": "geojson"}
        with self._reading():
            answer = self._get("route", places, continue_straight="false", **shape)
            legs = answer["routes"][0]["legs"]
            return [
                _joined([step["geometry"]["coordinates"] for step in legs[index]["steps"]])
                for index in range(len(places) - 1)
            ]

    def _get(self, service: str, places: Floats, **options: str) -> Any:
        wrapped = [(math.remainder(lon, 360), lat) for lon, lat in places.tolist()]
        coordinates = ";".join(f"{_degrees(lon)},{_degrees(lat)}" for lon, lat in wrapped)
        query = [f"{name}={value}" for name, value in options.items()]
        url = self.url._replace(
            path=f"{self.url.path.rstrip('/')}/{service}/v1/driving/{coordinates}",
            query="&".join(filter(None, [*query, "generate_hints=false", self.url.query])),
        )
        try:
            response = self.session.get(url.geturl(), timeout=TIMEOUT)
        except requests.Timeout:
            raise InputError(f"{self.name} did not answer within {TIMEOUT:g} s") from None
        except requests.RequestException as error:
            raise InputError(f"{self.name} cannot be reached: {_root_cause(error)}") from None
        return self._answer(response)

    def _answer(self, response: requests.Response) -> Any:
        status = f"HTTP {response.status_code} {response.reason}"
        if response.status_code in _TOO_LONG:
            raise _TooBig(f"{self.name} answered {status}")
        try:
            answer = response.json()
            code = str(answer["code"])
        except (ValueError, LookupError, TypeError):
            raise InputError(f"{self.name} answered {status}, without OSRM's JSON") from None
        if code == "Ok":
            return answer
        kind = {"TooBig": _TooBig, "NoTable": _NoWay}.get(code, InputError)
        raise kind(f"{self.name} answered {code[:40]}: {str(answer.get('message', status))[:200]}")

    @contextmanager
    def _reading(self) -> Iterator[None]:
        try:
            yield
        except InputError:
            raise
        except (ValueError, LookupError, TypeError):
            raise InputError(f"{self.name} sent an answer that is not in OSRM's form") from None


def _degrees(value: float) -> str:
    """The user's own digits, since a place that is rounded otherwise may snap to another road."""
    return np.format_float_positional(value, precision=10, trim="0")


def _joined(lines: Sequence[Sequence[Sequence[float]]]) -> Floats:
    points = np.array([(lon, lat) for line in lines for lon, lat in line], float).reshape(-1, 2)
    points = points.round(DECIMALS)
    return points[np.diff(points, axis=0, prepend=np.nan).any(axis=1)]


def _root_cause(error: BaseException) -> str:
    """The system's own words, without the request's long URL."""
    while inner := error.__cause__ or error.__context__:
        error = inner
    return getattr(error, "strerror", None) or type(error).__name__
