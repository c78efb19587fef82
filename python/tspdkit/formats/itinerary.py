"""An itinerary as CSV: what each vehicle does, where and when."""

import csv
import io
import re
from collections.abc import Iterator, Sequence
from typing import Any

from tspdkit.problems import Result

HEADER = ("instance", "vehicle", "activity", "start", "end", "from", "to", "from_node", "to_node")


def itinerary_text(results: Sequence[Result]) -> str:
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(HEADER)
    writer.writerows(row for result in results for row in _rows(result))
    return "\ufeff" + text.getvalue()  # without the mark, Excel misreads accented names


def as_text(name: str) -> str:
    """A cell that no spreadsheet takes for a formula, whichever separator it splits at."""
    guarded = re.sub(r"(^|[;\t\r\n])(?=[\s\"]*[=+@\-\uff1d\uff0b\uff20\uff0d])", r"\1'", name)
    return "".join(letter if letter.isprintable() else " " for letter in guarded)


def _rows(result: Result) -> Iterator[tuple[Any, ...]]:
    name = as_text(result.instance.name)
    labels = [as_text(label) for label in result.instance.labels]
    for vehicle, kind, start, end, origin, destination in result.timeline:
        times = f"{start:.10g}", f"{end:.10g}"
        yield name, vehicle, kind, *times, labels[origin], labels[destination], origin, destination
    for customers in result.solution.to_json().get("rejected") or ():
        for node in customers:
            yield name, "", "rejected", "", "", "", labels[node], "", node
