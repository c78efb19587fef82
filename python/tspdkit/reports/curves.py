"""Cost against time, for searches and for training runs."""

import csv
import math
from collections.abc import Sequence
from pathlib import Path
from typing import Any, Literal

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D

from tspdkit.errors import InputError
from tspdkit.problems import Result
from tspdkit.problems.stops import Floats
from tspdkit.reports import style
from tspdkit.reports.style import MUTED, Destination, Look

METRICS = "metrics.csv"
_COLUMNS = ("step", "seconds", "train_cost", "validation_cost")
SHORTEST_SECONDS = 1e-6


def plot_history(
    results: Result | Sequence[Result], path: Destination = None, *, ax: Axes | None = None
) -> Figure:
    """Draw the best cost that each search had found against its time, ending in a dot."""
    listed = [results] if isinstance(results, Result) else list(results)
    if not listed:
        raise InputError("there are no results to draw")
    ax = ax or style.new_picture(8.6, 4.6).add_subplot()
    names = list(dict.fromkeys(result.instance.name for result in listed))
    lines, labels = [], []
    for index, result in enumerate(listed):
        seconds, costs = np.array([*result.history, (result.seconds, result.cost)]).T
        look: Look = {"color": style.colour(index), "lw": 1.9, "drawstyle": "steps-post"}
        look |= {"marker": "o", "markevery": [-1], "ms": 8, "mec": "white", "mew": 1.2}
        lines += ax.plot(np.maximum(seconds, SHORTEST_SECONDS), costs, **look)
        name = result.method if len(names) == 1 else f"{result.instance.name[:20]} {result.method}"
        labels.append(f"{name}  {style.number(result.cost)}")
    style.chart(ax, "seconds", "best cost")
    style.logarithmic_seconds(ax)
    style.headline(ax, "Cost against time", ", ".join(names))
    style.legend(ax, lines[:12], labels[:12], **style.BESIDE)
    return style.finish(ax, path)


def plot_training(
    runs: str | Path | Sequence[str | Path],
    path: Destination = None,
    *,
    against: Literal["step", "seconds"] = "step",
    ax: Axes | None = None,
) -> Figure:
    """Draw the validation and training costs of one or more run folders."""
    folders = [Path(run) for run in ([runs] if isinstance(runs, str | Path) else runs)]
    if not folders:
        raise InputError("there are no runs to draw")
    if against not in ("step", "seconds"):
        raise InputError(f"against must be step or seconds, not {against!r}")
    ax = ax or style.new_picture(8.6, 4.6).add_subplot()
    lines, labels = [], []
    for index, folder in enumerate(folders):
        metrics = read_metrics(folder / METRICS)
        _curve(ax, metrics[against], metrics["train_cost"], index, lw=1, alpha=0.35)
        lines.append(_curve(ax, metrics[against], metrics["validation_cost"], index, lw=2))
        known = metrics["validation_cost"][np.isfinite(metrics["validation_cost"])]
        best = f"  {style.number(known.min())}" if len(known) else ""
        labels.append(folder.resolve().name[:28] + best)
    style.chart(ax, against, "mean cost")
    style.headline(ax, "Training", "Validation cost, and the lowest that each run reached")
    lines.append(Line2D([], [], color=MUTED, lw=1, alpha=0.6))
    style.legend(ax, lines, [*labels, "training batches"], **style.BESIDE)
    return style.finish(ax, path)


def read_metrics(path: Path) -> dict[str, Floats]:
    """The columns of a run's metrics, with NaN where nothing was measured."""
    try:
        text = path.read_text(encoding="utf-8", errors="replace")
        # A run that is still going may be in the middle of its last line.
        rows = csv.DictReader(text[: text.rfind("\n") + 1].splitlines())
        if missing := [name for name in _COLUMNS if name not in (rows.fieldnames or ())]:
            raise InputError(f"{path}, line 1: there is no column called {missing[0]}")
        values = [[_value(row[name], path, rows.line_num) for name in _COLUMNS] for row in rows]
    except (OSError, csv.Error) as error:
        cause = getattr(error, "strerror", error)
        raise InputError(f"{path}: cannot be read: {cause}") from None
    if not values:
        raise InputError(f"{path}: the run has no measurements yet")
    return dict(zip(_COLUMNS, np.array(values).T, strict=True))


def _value(cell: str | None, path: Path, line: int) -> float:
    try:
        return float(cell) if cell else math.nan
    except ValueError:
        raise InputError(f"{path}, line {line}: {cell!r} is not a number") from None


def _curve(ax: Axes, x: Floats, y: Floats, index: int, **look: Any) -> Line2D:
    known = np.isfinite(x) & np.isfinite(y)
    marker = "o" if known.sum() <= 25 and "alpha" not in look else ""
    return ax.plot(x[known], y[known], color=style.colour(index), marker=marker, ms=4, **look)[0]
