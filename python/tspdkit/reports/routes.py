"""The map of a result: drives are solid and flights are dashed."""

import math
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from matplotlib.lines import Line2D
from matplotlib.patheffects import withStroke
from matplotlib.textpath import text_to_path

from tspdkit.problems import Result
from tspdkit.problems.stops import Floats
from tspdkit.reports import style
from tspdkit.reports.placement import place_names
from tspdkit.reports.scene import Scene, Vehicle
from tspdkit.reports.style import INK, MUTED, PAPER, Destination

NAMED_UP_TO = 40  # stops
PLACED_UP_TO = 300  # more names than this cannot be kept apart anyway
ARROWS_UP_TO = 150
LISTED_UP_TO = 10  # vehicles
DASHES = (0, (3.2, 2))
MARGIN = 0.075


def plot(
    result: Result, path: Destination = None, *, labels: bool | None = None, ax: Axes | None = None
) -> Figure:
    """Draw the routes, on `ax` if given, and save them to a .png, .svg or .pdf `path` if given.

    `labels` shows the stops' names or numbers. By default they are shown up to 40 stops.
    """
    scene = Scene(result)
    ax = ax or style.new_picture(*map_size(scene)).add_subplot()
    draw_ground(ax, scene)
    for vehicle in scene.vehicles:
        ax.add_collection(route_lines(scene, vehicle))
        if scene.instance.size <= ARROWS_UP_TO:
            _draw_arrows(ax, scene, vehicle)
    draw_stops(ax, scene)
    if scene.instance.size <= NAMED_UP_TO if labels is None else labels:
        draw_names(ax, scene)
    return style.finish(ax, path)


def map_size(scene: Scene) -> tuple[float, float]:
    width, height = np.ptp(scene.points, axis=0)
    return 8.0, 1.2 + 7.7 * float(np.clip(height / width if width else 1, 0.35, 0.8))


def weight(scene: Scene) -> float:
    """How heavy lines and marks are: 1 for a small instance, and less as it fills the page."""
    return float(np.clip((60 / scene.instance.size) ** 0.3, 0.15, 1))


def draw_ground(ax: Axes, scene: Scene) -> None:
    """The empty map, with its title and scale."""
    low, high = scene.points.min(axis=0), scene.points.max(axis=0)
    margin = MARGIN * ((high - low).max() or max(1.0, np.abs(high).max()))
    ax.update_datalim([low - margin, high + margin])
    for vehicle in scene.vehicles:  # a long flight along the edge bends out further than that
        if vehicle.flies:
            bends = scene.curves(vehicle).reshape(-1, 2)
            ax.update_datalim([bends.min(axis=0) - margin / 2, bends.max(axis=0) + margin / 2])
    ax.margins(0)
    ax.set_aspect("equal", adjustable="datalim")
    ax.set(xticks=[], yticks=[], facecolor=PAPER)
    ax.spines[:].set_visible(False)
    style.headline(ax, scene.instance.name, scene.summary)
    if scene.instance.points is None:
        note = "No coordinates: the stops are placed by their travel times."
        ax.text(0.015, 0.02, note, transform=ax.transAxes, size=7.5, color=MUTED)
    else:
        _draw_scale(ax, low[0], margin * 2, " km" if scene.instance.stops.geographic else "")


def route_lines(scene: Scene, vehicle: Vehicle) -> LineCollection:
    lines: Any = scene.curves(vehicle)
    return LineCollection(lines, zorder=2, **_stroke(vehicle, weight(scene)))


def draw_stops(ax: Axes, scene: Scene) -> None:
    """The depot and the customers, in the colours of their vehicles, and the legend."""
    size = 7 * weight(scene)
    served: dict[str, list[int]] = {}
    for node, vehicle in scene.visitors.items():
        served.setdefault(vehicle.name, []).append(node)
    key: dict[str, Artist] = {}
    for vehicle in scene.vehicles:
        _mark(ax, scene.points[served.get(vehicle.name, [])], **_marker(vehicle, size))
        if len(scene.vehicles) <= LISTED_UP_TO:
            key[vehicle.name] = Line2D([], [], **_stroke(vehicle, 1), **_marker(vehicle, 7))
    if len(scene.vehicles) > LISTED_UP_TO:
        key[f"{len(scene.vehicles):,} routes"] = Line2D([], [], color=MUTED, linewidth=2.3)
    depot = {"marker": "s", "ms": 11, "mfc": INK, "mec": "white", "mew": 1.5}
    key["depot"] = _mark(ax, scene.points[:1], **depot)
    if (flyable := scene.instance.stops.flyable) is not None and not flyable[1:].all():
        filled = {"marker": "o", "ms": 1.1 * size, "color": style.colour(0)}
        key["truck only"] = _mark(ax, scene.points[1:][~flyable[1:]], **filled)
    if missed := [node for node in range(1, scene.instance.size) if node not in scene.visitors]:
        cross = {"marker": "x", "ms": 0.8 * size, "mec": "#c92a2a", "mew": size / 5}
        key["not served"] = _mark(ax, scene.points[missed], **cross)
    columns = math.ceil(len(key) / math.ceil(len(key) / 6))
    place = {"loc": "upper left", "bbox_to_anchor": (0, 0), "ncols": columns, "handlelength": 3.2}
    style.legend(ax, list(key.values()), list(key), **place)


def draw_names(ax: Axes, scene: Scene) -> None:
    look: dict[str, Any] = {"size": 7.5, "color": INK, "ha": "center", "va": "center", "zorder": 7}
    look |= {"textcoords": "offset points", "in_layout": False}
    look["path_effects"] = [withStroke(linewidth=2.4, foreground=PAPER)]
    names = [
        ax.annotate(style.literal(name, 24), tuple(point), (0, 8), **look)
        for name, point in zip(scene.instance.labels, scene.points, strict=True)
    ]
    if len(names) > PLACED_UP_TO:
        return
    scale, room = _scale_and_room(ax)
    font = names[0].get_fontproperties()
    measure = text_to_path.get_text_width_height_descent
    sizes = np.array([(measure(name.get_text(), font, False)[0], 8.0) for name in names])
    sizes[0] += 5  # the depot's mark is larger
    middle = scale * ax.dataLim.get_points().mean(axis=0)
    frame = np.array([middle - room / 2, middle + room / 2])
    offsets = place_names(scale * scene.points, sizes, _along_routes(scene, scale), frame)
    for name, offset in zip(names, offsets, strict=True):
        name.set_position(tuple(offset))


def _scale_and_room(ax: Axes) -> tuple[float, Floats]:
    """Points per unit of the map, and the size of the axes in points."""
    figure: Any = ax.figure.figure
    if layout := figure.get_layout_engine():
        layout.execute(figure)
    room = ax.bbox.size * 72 / figure.dpi
    return float((room / ax.dataLim.size).min()), room


def _along_routes(scene: Scene, scale: float) -> Floats:
    """Points that cover the routes, about three points apart."""
    samples = [np.empty((0, 2))]
    for vehicle in scene.vehicles:
        for curve in scale * scene.curves(vehicle):
            count = 2 + int(np.linalg.norm(curve[-1] - curve[0]) / 3)
            samples.append(along(curve, np.linspace(0, 1, count)))
    return np.concatenate(samples)


def along(curve: Floats, fractions: Floats) -> Floats:
    """The points at `fractions` of the way along `curve`."""
    knots = np.linspace(0, 1, len(curve))
    return np.column_stack([np.interp(fractions, knots, axis) for axis in curve.T])


def _stroke(vehicle: Vehicle, heavy: float) -> dict[str, Any]:
    if vehicle.flies:
        return {"color": vehicle.colour, "linewidth": 1.5 * heavy, "linestyle": DASHES}
    return {"color": vehicle.colour, "linewidth": 2.3 * heavy, "linestyle": "solid"}


def _marker(vehicle: Vehicle, size: float) -> dict[str, Any]:
    if vehicle.flies:
        return {"marker": "D", "ms": size, "mfc": vehicle.colour, "mec": "white", "mew": size / 8}
    return {"marker": "o", "ms": size, "mfc": "white", "mec": vehicle.colour, "mew": size / 4}


def _mark(ax: Axes, points: Floats, **look: Any) -> Artist:
    return ax.plot(*points.T, linestyle="none", zorder=5, **look)[0]


def _draw_arrows(ax: Axes, scene: Scene, vehicle: Vehicle) -> None:
    """An arrowhead in the middle of each leg that is long enough for one."""
    curves = scene.curves(vehicle)
    spans = curves[:, -1] - curves[:, 0]
    lengths = np.linalg.norm(spans, axis=1)
    long = lengths > 0.07 * np.ptp(scene.points, axis=0).max()
    if not long.any():
        return
    size = (0.075 if vehicle.flies else 0.1) * weight(scene)
    head: dict[str, Any] = {"headwidth": 5, "headlength": 6, "headaxislength": 4.8}
    head |= {"units": "inches", "scale_units": "inches", "scale": 1, "width": size / 5}
    ax.quiver(
        *curves[long, curves.shape[1] // 2].T,
        *(1.2 * size * spans[long] / lengths[long, None]).T,
        **head,
        pivot="middle",
        color=vehicle.colour,
        zorder=3,
    )


def _draw_scale(ax: Axes, left: float, longest: float, unit: str) -> None:
    power = 10 ** math.floor(math.log10(longest))
    length = power * max(step for step in (1, 2, 5) if step == 1 or step * power <= longest)
    foot = ax.get_xaxis_transform()
    ends = Line2D([left, left + length], [0.025] * 2, transform=foot, color=MUTED, linewidth=0.9)
    ends.set(marker="|", markersize=4)
    ax.add_artist(ends)
    at = (left + length, 0.025)
    look: dict[str, Any] = {"size": 7.5, "color": MUTED, "va": "center", "in_layout": False}
    ax.annotate(f"{length:g}{unit}", at, (4, 0), foot, "offset points", **look)
