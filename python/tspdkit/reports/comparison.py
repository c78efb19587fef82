"""Pictures of a benchmark."""

import math
import textwrap
from collections.abc import Sequence
from itertools import groupby

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.ticker import MaxNLocator

from tspdkit.reports import style
from tspdkit.reports.statistics import Row
from tspdkit.reports.style import INK, MUTED, Destination, Look
from tspdkit.reports.tables import duration

OURS: Look = {"marker": "o", "ms": 7, "color": style.colour(0), "zorder": 3}
PUBLISHED: Look = {"marker": "D", "ms": 7.5, "mfc": "none", "mec": style.colour(1)}
PUBLISHED |= {"mew": 1.4, "linestyle": "none", "zorder": 4}
SHAPES = "osD^vP"


def plot_costs(title: str, rows: Sequence[Row], path: Destination = None) -> Figure:
    """A panel for each set: each method's mean and standard error, and its published figure."""
    sets = [list(group) for _, group in groupby(rows, key=lambda row: row.set)]
    columns = len(sets) if len(sets) <= 3 else 2 if len(sets) == 4 else 3
    lines = math.ceil(len(sets) / columns)
    height = 0.85 + 0.25 * max(map(len, sets))
    picture = style.new_picture(max(7, 4.6 * columns), 0.8 + lines * height)
    for number, group in enumerate(sets, 1):
        _draw_set(ax := picture.add_subplot(lines, columns, number), group)
    heading = textwrap.fill(style.literal(title, 120), 35 + 25 * columns)
    picture.suptitle(heading, x=0.012, ha="left", **style.TITLE)
    key = {"mean, standard error and time": Line2D([], [], **OURS)}
    if any(row.published is not None for row in rows):
        key["published"] = Line2D([], [], **PUBLISHED)
    style.legend(picture, list(key.values()), list(key), loc="outside lower left", ncols=2)
    return style.finish(ax, path)


def _draw_set(ax: Axes, rows: list[Row]) -> None:
    style.chart(ax, "", grid="both")
    for place, row in enumerate(rows):
        if row.mean is not None:
            ax.errorbar(row.mean, place, xerr=row.standard_error, elinewidth=1.6, **OURS)
        if row.published is not None:
            ax.plot(row.published, place, **PUBLISHED)
        if row.seconds is not None or row.failure:
            time = "failed" if row.seconds is None else f"{duration(row.seconds)} s"
            look: Look = {"size": 8, "color": MUTED, "va": "center"}
            ax.text(1.02, place, time, transform=ax.get_yaxis_transform(), **look)
    ax.set_yticks(range(len(rows)), [style.literal(row.method, 28) for row in rows])
    ax.set_ylim(len(rows) - 0.4, -0.6)
    ax.tick_params(axis="y", labelcolor=INK)
    ax.margins(x=0.08)
    ax.xaxis.set_major_locator(MaxNLocator(4, steps=[1, 2, 5, 10]))
    ax.ticklabel_format(axis="x", useOffset=False)
    ax.set_title(style.literal(rows[0].set, 36), loc="left", size=10, weight="bold", color=INK)


def plot_speed(title: str, rows: Sequence[Row], path: Destination = None) -> Figure:
    """Each method's gap against its time, with a mark for each set."""
    marks: dict[str, list[tuple[float, float]]] = {}
    for row in rows:
        if row.gap_percent is not None and row.seconds:
            marks.setdefault(row.method, []).append((row.seconds, row.gap_percent))
    ax = style.new_picture(8.6, 4.8).add_subplot()
    handles = []
    for index, points in enumerate(marks.values()):
        look: Look = {"color": style.colour(index), "marker": SHAPES[index % len(SHAPES)]}
        look |= {"ms": 8, "mec": "white", "mew": 0.8, "linewidth": 0.6}
        handles += ax.plot(*zip(*points, strict=True), **look)
    style.chart(ax, "seconds for a run", "gap to the best method")
    ax.yaxis.set_major_formatter("{x:g}%")
    style.logarithmic_seconds(ax)
    style.headline(ax, "Gap against time, with a mark for each set", title)
    style.legend(ax, handles, list(marks), **style.BESIDE)
    return style.finish(ax, path)
