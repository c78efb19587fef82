"""An itinerary as CSV: what each vehicle does, where and when."""

import csv
import io
import re
from collections.abc import Iterator, Sequence

from tspdkit.problems import Result

HEADER = ("instance", "vehicle", "activity", "start", "end", "from", "to", "from_node", "to_node")
EXTRAS = ("start_clock", "end_clock", "reason")  # only where some row has them


def itinerary_text(results: Sequence[Result]) -> str:
    text = io.StringIO()
    rows = [row for result in results for row in _rows(result)]
    extras = [title for title in EXTRAS if any(title in row for row in rows)]
    writer = csv.DictWriter(text, [*HEADER, *extras])
    writer.writeheader()
    writer.writerows(rows)
    return "\ufeff" + text.getvalue()  # without the mark, Excel misreads accented names


def as_text(name: str) -> str:
    """A cell that no spreadsheet takes for a formula, whichever separator it splits at."""
    guarded = re.sub(r"(^|[;\t\r\n])(?=[\s\"]*[=+@\-\uff1d\uff0b\uff20\uff0d])", r"\1'", name)
    return "".join(letter if letter.isprintable() else " " for letter in guarded)


def _rows(result: Result) -> Iterator[dict[str, str | int]]:
    instance, clock = result.instance, result.instance.clock
    name = as_text(instance.name)
    labels = [as_text(label) for label in instance.labels]
    row: dict[str, str | int]
    for vehicle, kind, start, end, origin, destination in result.timeline:
        times = f"{start:.10g}", f"{end:.10g}"
        places = labels[origin], labels[destination], origin, destination
        row = dict(zip(HEADER, (name, vehicle, kind, *times, *places), strict=True))
        if clock.start is not None:
            row["start_clock"], row["end_clock"] = (
                clock.show(t, seconds=True) for t in (start, end)
            )
        yield row
    for node, reason in instance.outline(result.solution).unserved.items():
        row = {"instance": name, "activity": reason, "to": labels[node], "to_node": node}
        yield row if reason == "rejected" else row | {"activity": "unserved", "reason": reason}
