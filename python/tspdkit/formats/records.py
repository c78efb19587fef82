"""Stops and parameters as plain values, for the formats that are our own."""

import datetime as dt
import math
from typing import get_args

import numpy as np

from tspdkit.errors import InputError
from tspdkit.options import built
from tspdkit.problems import Instance, Json, Parameters, Stops
from tspdkit.problems.clock import SECONDS, Clock
from tspdkit.problems.stops import COLUMNS, Metric, Rounding

ARRAYS = tuple(COLUMNS)


def settings_of(instance: Instance) -> Json:
    """Everything but the arrays and the names, as JSON values. No limit is written as null."""
    given = instance.parameters.given() | {"problem": instance.problem}
    plain = {name: np.asarray(value).item() for name, value in given.items()}
    return {
        "metric": instance.stops.metric,
        "scale": float(instance.stops.scale),
        "rounding": instance.stops.rounding,
        "parameters": {name: None if value == math.inf else value for name, value in plain.items()},
        **_clock_settings(instance.clock),
    }


def parameters_from(settings: Json) -> Parameters:
    stored = settings.get("parameters", {})
    if not isinstance(stored, dict):
        raise InputError('"parameters" must be an object')
    given: Json = {name: math.inf if value is None else value for name, value in stored.items()}
    return built(Parameters, **given)


def stops_from(name: str, settings: Json, arrays: Json) -> Stops:
    metric, rounding = settings.get("metric", "euclidean"), settings.get("rounding", "none")
    scale, labels = settings.get("scale", 1.0), settings.get("labels")
    if metric not in get_args(Metric) or rounding not in get_args(Rounding):
        raise InputError(f"{name}: has an unknown metric or rounding")
    if type(scale) not in (int, float) or not 0 < scale < 1e100:
        raise InputError(f"{name}: its scale must be a number above 0")
    if labels is not None and not isinstance(labels, list):
        raise InputError(f"{name}: its labels must be a list")
    return Stops(
        name=name,
        metric=metric,
        scale=float(scale),
        rounding=rounding,
        labels=None if labels is None else tuple(map(str, labels)),
        clock=_clock_from(name, settings),
        parameters=parameters_from(settings),
        **arrays,
    )


def _clock_settings(clock: Clock) -> dict[str, str]:
    unit: dict[str, str] = {"time_unit": clock.unit} if clock.unit else {}
    return unit if clock.start is None else unit | {"start": clock.start.isoformat()}


def _clock_from(name: str, settings: Json) -> Clock:
    unit, start = settings.get("time_unit"), settings.get("start")
    if unit not in (None, *SECONDS):
        raise InputError(f"{name}: its time_unit must be one of {', '.join(SECONDS)}")
    if start is None:
        return Clock(unit)
    try:
        return Clock(unit, (dt.datetime if "T" in start else dt.time).fromisoformat(start))
    except (TypeError, ValueError):
        raise InputError(f"{name}: its start must be a time such as 09:00:00") from None


def check_version(stored: object, current: int) -> None:
    if type(stored) is not int or stored < 1:
        raise InputError("has no version number")
    if stored > current:
        raise InputError(
            f"has version {stored}, and this tspdkit reads up to {current}; upgrade it"
        )
