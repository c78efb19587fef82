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
from tspdkit.reports.glyphs import one_note_for_glyphs
from tspdkit.reports.placement import place_names
from tspdkit.reports.style import INK, MUTED, PAPER, Destination, Look
from tspdkit.roads.streets import CREDIT
from tspdkit.scene import Scene, Vehicle
from tspdkit.scene.ground import NO_COORDINATES, along, lengths
from tspdkit.scene.totals import summary

NAMED_UP_TO = 40  # stops
PLACED_UP_TO = 300  # more names than this cannot be kept apart anyway
ARROWS_UP_TO = 150
LISTED_UP_TO = 18  # vehicles
STREET_WIDTHS = (1.7, 1.2, 0.7, 0.45)  # by rank
STREET = "#d5dae1"
MARGIN = 0.075


@one_note_for_glyphs()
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
    width, height = np.ptp(_extent(scene), axis=0)
    return 8.0, 1.2 + 7.7 * float(np.clip(height / width if width else 1, 0.35, 0.8))


def weight(scene: Scene) -> float:
    """How heavy lines and marks are: 1 for a small instance, and less as it fills the page."""
    return float(np.clip((60 / scene.instance.size) ** 0.3, 0.15, 1))


def draw_ground(ax: Axes, scene: Scene) -> None:
    """The empty map, with its title and scale."""
    low, high = scene.points.min(axis=0), scene.points.max(axis=0)
    margin = MARGIN * ((high - low).max() or max(1.0, np.abs(high).max()))
    ax.update_datalim([low - margin, high + margin])
    ax.update_datalim(_extent(scene) + np.array([[-margin], [margin]]) / 2)
    ax.margins(0)
    ax.set_aspect("equal", adjustable="datalim")
    ax.set(xticks=[], yticks=[], facecolor=PAPER)
    ax.spines[:].set_visible(False)
    style.headline(ax, scene.instance.name, summary(scene))
    small: Look = {"transform": ax.transAxes, "size": 7.5, "color": MUTED}
    if scene.instance.points is None:
        ax.text(0.015, 0.02, NO_COORDINATES, **small)
    else:
        _draw_scale(ax, low[0], margin * 2, " km" if scene.instance.stops.geographic else "")
    if scene.instance.stops.streets is not None:
        ax.text(0.99, 0.015, CREDIT, ha="right", **small)
        _draw_streets(ax, scene)


def _extent(scene: Scene) -> Floats:
    """The corners of a box round the stops, and round the flights and streets between them."""
    winding = (each for each in scene.vehicles if each.flies or scene.paths)
    points = np.vstack([scene.points, *(line for each in winding for line in scene.curves(each))])
    return np.array([points.min(axis=0), points.max(axis=0)])


def _draw_streets(ax: Axes, scene: Scene) -> None:
    lines = [scene.ground.flat(street.line) for street in scene.surroundings]
    widths = [STREET_WIDTHS[street.rank] for street in scene.surroundings]
    streets = LineCollection(lines, linewidths=widths, color=STREET, capstyle="round", zorder=1)
    ax.add_collection(streets, autolim=False).set_in_layout(False)


def route_lines(scene: Scene, vehicle: Vehicle) -> LineCollection:
    look = _stroke(vehicle, weight(scene) * (0.85 if scene.paths else 1))
    return LineCollection(scene.curves(vehicle), zorder=2, joinstyle="round", **look)


def draw_stops(ax: Axes, scene: Scene) -> None:
    """The depot and the customers, in the colours of their vehicles, and the legend."""
    size = 7 * weight(scene)
    served: dict[str, list[int]] = {}
    for node, vehicle in scene.visitors.items():
        served.setdefault(vehicle.name, []).append(node)
    for vehicle in scene.vehicles:
        _mark(ax, scene.points[served.get(vehicle.name, [])], **_marker(vehicle, size))
    key = _vehicle_key(scene)
    depot = {"marker": "s", "ms": 11, "mfc": INK, "mec": "white", "mew": 1.5}
    key["depot"] = _mark(ax, scene.points[:1], **depot)
    flyable = scene.instance.stops.flyable
    if flyable is not None and any(scene.crews.values()) and not flyable[1:].all():
        dot = {"marker": "o", "ms": 0.4 * size, "color": INK, "mew": 0}
        _mark(ax, scene.points[1:][~flyable[1:]], **dot)
        key["truck only"] = Line2D([], [], marker="$\u2299$", ms=8, mew=0.4, color=INK, ls="none")
    if missed := list(scene.outline.unserved):
        cross = {"marker": "x", "ms": 0.8 * size, "mec": "#c92a2a", "mew": size / 5}
        key["not served"] = _mark(ax, scene.points[missed], **cross)
    crew = 1 + max(map(len, scene.crews.values()), default=0)
    by_crew = 1 < crew <= 4 and 1 < len(scene.crews) <= 4  # a column for each
    columns = math.ceil(len(key) / (crew if by_crew else math.ceil(len(key) / 5)))
    place = {"loc": "upper left", "bbox_to_anchor": (0, 0), "ncols": columns, "handlelength": 3.2}
    style.legend(ax, list(key.values()), list(key), **place)


def _vehicle_key(scene: Scene) -> dict[str, Artist]:
    """Every vehicle if there is room, or else every truck, or else their number."""
    listed = scene.vehicles if len(scene.vehicles) <= LISTED_UP_TO else list(scene.crews)
    key: dict[str, Artist] = {f"{len(listed):,} routes": Line2D([], [], color=MUTED, lw=2.3)}
    if len(listed) <= LISTED_UP_TO:
        key = {
            each.name + ", idle" * (not each.activities): Line2D(
                [], [], **_stroke(each, 1), **_marker(each, 7)
            )
            for each in listed
        }
    if len(listed) < len(scene.vehicles):
        key["flights"] = Line2D([], [], color=MUTED, linewidth=1.5, linestyle="dashed")
    return key


def draw_names(ax: Axes, scene: Scene) -> None:
    look: Look = {"size": 7.5, "color": INK, "ha": "center", "va": "center", "zorder": 7}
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
        for curve in scene.curves(vehicle):
            count = 2 + int(scale * lengths(curve)[-1] / 3)
            samples.append(scale * along(curve, np.linspace(0, 1, count)))
    return np.concatenate(samples)


def _stroke(vehicle: Vehicle, heavy: float) -> Look:
    if vehicle.flies:
        return {"color": vehicle.colour, "linewidth": 1.5 * heavy, "linestyle": (0, vehicle.dashes)}
    return {"color": vehicle.colour, "linewidth": 2.3 * heavy, "linestyle": "solid"}


def _marker(vehicle: Vehicle, size: float) -> Look:
    if vehicle.flies:
        return {"marker": "D", "ms": size, "mfc": vehicle.colour, "mec": "white", "mew": size / 8}
    return {"marker": "o", "ms": size, "mfc": "white", "mec": vehicle.colour, "mew": size / 4}


def _mark(ax: Axes, points: Floats, **look: Any) -> Artist:
    return ax.plot(*points.T, linestyle="none", zorder=5, **look)[0]


def _draw_arrows(ax: Axes, scene: Scene, vehicle: Vehicle) -> None:
    """An arrowhead in the middle of each leg that is long enough for one."""
    least = 0.07 * np.ptp(scene.points, axis=0).max()
    long = [curve for curve in scene.curves(vehicle) if math.dist(curve[0], curve[-1]) > least]
    if not long:
        return
    before, middles, after = np.stack([along(c, np.array([0.49, 0.5, 0.51])) for c in long], 1)
    headings = np.arctan2(*(after - before).T[::-1])
    size = (0.075 if vehicle.flies else 0.1) * weight(scene)
    head: Look = {"headwidth": 5, "headlength": 6, "headaxislength": 4.8}
    head |= {"units": "inches", "scale_units": "inches", "scale": 1, "width": size / 5}
    ax.quiver(
        *middles.T,
        1.2 * size * np.cos(headings),
        1.2 * size * np.sin(headings),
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
    look: Look = {"size": 7.5, "color": MUTED, "va": "center", "in_layout": False}
    ax.annotate(f"{length:g}{unit}", at, (4, 0), foot, "offset points", **look)
