"""Our own results: what `--json` prints, with each result's instance, in one document."""

import json
import math
from collections.abc import Sequence
from dataclasses import replace
from typing import Any

import numpy as np

from tspdkit.errors import InputError
from tspdkit.formats import records
from tspdkit.formats.saved_streets import streets_from, streets_record
from tspdkit.formats.source import Source
from tspdkit.problems import Instance, Json, Result, Stops
from tspdkit.problems.stops import MATRICES

FORMAT, VERSION = "tspdkit-results", 1
_UNBOUNDED = ("windows", *MATRICES)  # JSON has no infinity, so null stands for it


def results_text(results: Sequence[Result]) -> str:
    entries = [result.to_json() | _context(result) for result in results]
    lines = ",\n".join(json.dumps(entry) for entry in entries)
    return f'{{"format": "{FORMAT}", "version": {VERSION}, "results": [\n{lines}\n]}}\n'


def is_json(source: Source) -> bool:
    return source.text.lstrip()[0] in "{["


def read_entries(source: Source) -> list[Json]:
    """The results in a document, in a list, or on the lines that `--json` prints."""
    values = _values(source)
    if len(values) == 1 and isinstance(values[0], dict) and "results" in values[0]:
        try:
            records.check_version(values[0].get("version"), VERSION)
        except InputError as error:
            raise source.error(str(error)) from None
        values = [values[0]["results"]]
    entries = values[0] if len(values) == 1 and isinstance(values[0], list) else values
    if not entries or not all(isinstance(entry, dict) for entry in entries):
        raise source.error("must hold one JSON object for each result")
    if not all(isinstance(entry.get("instance", {}), dict) for entry in entries):
        raise source.error('"instance" must be an object')
    return entries


def stored_stops(entry: Json) -> Stops:
    stored = entry["instance"]
    arrays = {name: stored[name] for name in records.ARRAYS if name in stored}
    for name in _UNBOUNDED:
        if isinstance(rows := arrays.get(name), list):
            arrays[name] = [
                [math.inf if t is None else t for t in row] if isinstance(row, list) else row
                for row in rows
            ]
    stops = records.stops_from(str(entry.get("name", "instance")), stored, arrays)
    if "streets" not in entry or stops.points is None or not stops.geographic:
        return stops
    return replace(stops, streets=streets_from(entry["streets"]))


def _context(result: Result) -> Json:
    streets: Json = {"streets": streets_record(result)} if result.instance.stops.streets else {}
    return {"instance": _instance(result.instance)} | streets


def _instance(instance: Instance) -> Json:
    arrays: Json = instance.stops.columns()
    for name in arrays.keys() & _UNBOUNDED:
        arrays[name] = np.where(np.isinf(arrays[name]), None, arrays[name])
    labels = {"labels": instance.stops.labels} if instance.stops.labels else {}
    listed = {name: array.tolist() for name, array in arrays.items()}
    return records.settings_of(instance) | labels | listed


def _values(source: Source) -> list[Any]:
    text, decoder, values, at = source.text.rstrip(), json.JSONDecoder(), [], 0
    try:
        while at < len(text):
            while text[at].isspace():
                at += 1
            value, at = decoder.raw_decode(text, at)
            values.append(value)
    except json.JSONDecodeError as error:
        raise source.error(f"is not valid JSON: {error.msg}", error.lineno) from None
    except (RecursionError, ValueError):
        raise source.error("has JSON that is nested too deeply, or an overlong number") from None
    return values
