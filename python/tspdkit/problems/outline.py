"""How any problem describes a plan, so that reports and commands need to know no problem."""

from collections.abc import Mapping
from typing import Literal, NamedTuple

Doing = Literal["drive", "fly", "wait", "serve", "launch", "land"]


class Activity(NamedTuple):
    """One entry of a timeline. A `drive` or `fly` arrives at `destination` at the time `end`.

    A flight is a `launch`, two `fly` legs and a `land`. A truck has a `launch` or a `land` of its
    own while that keeps its driver busy. Without a `serve`, a customer is served on arrival.
    """

    vehicle: str
    kind: Doing
    start: float
    end: float
    origin: int
    destination: int


class Outline(NamedTuple):
    """What a timeline does not say."""

    vehicles: Mapping[str, str | None]  # all, even idle ones, each with the truck that carries it
    unserved: Mapping[int, str]  # the customers who are left out, each with the reason
