"""Decides which of the columns that a file only offers will count."""

import logging
from collections.abc import Collection
from dataclasses import replace

from tspdkit.errors import InputError, spell
from tspdkit.problems.parameters import Parameters
from tspdkit.problems.stops import Offer, Stops

log = logging.getLogger("tspdkit")

# The options that mean nothing without a column.
CALLED_FOR_BY = {"demand": ("capacity", "payload", "drone_type"), "windows": ("beta",)}


def with_called_for(stops: Stops, asked: Parameters) -> Stops:
    """`stops` with the offers that an option needs."""
    given = stops.parameters.overridden_by(asked).given().keys()
    for name, offer in stops.offers.items():
        if given & CALLED_FOR_BY.get(name, ()):
            stops = _taken(stops, name, offer)
    return stops


def with_honoured(stops: Stops, honoured: Collection[str], *, named: bool) -> Stops:
    """`stops` with the offers that their problem honours. Loads wait for a limit on them.

    A column that cannot be read is an error only for a problem that the user has `named`.
    """
    for name, offer in stops.offers.items():
        if name not in honoured or name == "demand":
            continue
        if offer.fault and not (named and getattr(stops, name) is None):
            log.warning("%s", offer.fault)
        else:
            stops = _taken(stops, name, offer)
    return stops


def _taken(stops: Stops, name: str, offer: Offer) -> Stops:
    if offer.fault:
        remedy = spell("columns", dict.fromkeys(offer.titles, ""))
        raise InputError(f"{offer.fault} (to leave that column out, give {remedy})")
    for warning in offer.warnings:
        log.warning("%s", warning)
    rest = {other: each for other, each in stops.offers.items() if other != name}
    clock = offer.clock or stops.clock
    return replace(stops, **{name: offer.values}, clock=clock, offers=rest)  # type: ignore[arg-type]
