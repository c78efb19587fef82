"""A benchmark's rows as a table to read, and as CSV."""

import csv
import math
from collections.abc import Callable, Sequence
from dataclasses import fields
from itertools import groupby
from pathlib import Path

from tspdkit.formats.itinerary import as_text
from tspdkit.paths import atomic_write
from tspdkit.reports.statistics import Pair, Row

TEXT_COLUMNS = 2  # the set and the method are aligned to the left


def table_lines(rows: Sequence[Row]) -> list[str]:
    """An aligned table without the columns that would be empty, and then the failures."""
    groups = [_cells(list(group)) for _, group in groupby(rows, key=lambda row: row.set)]
    every = [cells for group in groups for cells in group]
    used = [name for name in (every[0] if every else ()) if any(cells[name] for cells in every)]
    widths = [max(len(name), *(len(cells[name]) for cells in every)) for name in used]

    def line(words: Sequence[str]) -> str:
        aligned = [
            word.ljust(width) if column < TEXT_COLUMNS else word.rjust(width)
            for column, (word, width) in enumerate(zip(words, widths, strict=True))
        ]
        return "  ".join(aligned).rstrip()

    lines = [line(used), line(["-" * width for width in widths])]
    for number, group in enumerate(groups):
        lines += [""] * (number > 0) + [line([cells[name] for name in used]) for cells in group]
    failures = _failures(rows)
    return lines + [""] * bool(failures) + failures


def _failures(rows: Sequence[Row]) -> list[str]:
    failed: dict[tuple[str, str], list[str]] = {}
    for row in rows:
        if row.failure:
            failed.setdefault((row.set, row.failure), []).append(row.method)
    return [
        f"{', '.join(methods)} failed on {name}: {cause}"
        for (name, cause), methods in failed.items()
    ]


def _cells(rows: list[Row]) -> list[dict[str, str]]:
    largest = max(abs(row.mean or row.published or 1) for row in rows)
    decimals = max(2, 3 - math.floor(math.log10(largest)))
    cost = f"{{:.{decimals}f}}".format
    printed = max(len(f"{row.published or 0:.6f}".rstrip("0").partition(".")[2]) for row in rows)
    return [
        {
            "set": row.set if number == 0 else "",
            "method": row.method,
            "runs": "failed" if row.failure else _runs(row),
            "mean": _shown(row.mean, cost),
            "s.e.": _shown(row.standard_error, cost),
            "gap": _shown(row.gap_percent, "{:.2f}%".format),
            "seconds": _shown(row.seconds, duration),
            "p": _shown(row.p_value, lambda p: "<0.001" if p < 0.001 else f"{p:.3f}"),
            "published": _shown(row.published, f"{{:.{printed}f}}".format),
            "its seconds": _shown(row.published_seconds, "{:g}".format),
        }
        for number, row in enumerate(rows)
    ]


def duration(seconds: float) -> str:
    """Seconds to two digits or more, without an exponent."""
    return f"{seconds:.{min(6, max(0, 1 - math.floor(math.log10(seconds or 1))))}f}"


def _runs(row: Row) -> str:
    return f"{row.instances} × {row.seeds}" if row.seeds > 1 else str(row.instances or "")


def _shown(value: float | None, form: Callable[[float], str]) -> str:
    return "" if value is None else form(value)


def write_csv(path: Path, kind: type[Row | Pair], records: Sequence[Row | Pair]) -> None:
    with atomic_write(path) as scratch, scratch.open("w", encoding="utf-8", newline="") as file:
        writer = csv.writer(file)
        writer.writerow(column.name for column in fields(kind))
        writer.writerows(
            [as_text(cell) if isinstance(cell, str) else cell for cell in vars(record).values()]
            for record in records
        )
