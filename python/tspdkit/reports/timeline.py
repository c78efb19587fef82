"""What each vehicle does and when, with its waiting."""

import math

from matplotlib.axes import Axes
from matplotlib.figure import Figure
from matplotlib.patches import Patch

from tspdkit.problems import Result
from tspdkit.reports import style
from tspdkit.reports.glyphs import one_note_for_glyphs
from tspdkit.reports.style import INK, MUTED, Destination, Look
from tspdkit.scene import Scene, Vehicle
from tspdkit.scene.totals import summary

NAMED_UP_TO = 60  # stops
NAMED_LANES = 60
SERVING = 0.35  # of the vehicle's colour
WAITING: Look = {"facecolor": "#eef0f3", "edgecolor": MUTED, "hatch": "//////"}


@one_note_for_glyphs()
def plot_timeline(
    result: Result, path: Destination = None, *, labels: bool | None = None, ax: Axes | None = None
) -> Figure:
    """Draw a lane for each vehicle, with its legs, services, waits, launches and landings.

    `labels` names the stop at the end of each leg. By default they are named up to 60 stops.
    """
    scene = Scene(result)
    named = scene.instance.size <= NAMED_UP_TO if labels is None else labels
    longest = min(18, max(map(len, scene.instance.labels)))
    lane = 0.42 + 0.042 * longest if named else 0.36
    height = 1.55 + min(lane * max(1, len(scene.vehicles)), 14)
    ax = ax or style.new_picture(10, height).add_subplot()
    thickness = 0.22 / lane
    draw_lanes(
        ax, scene, thickness, headroom=1 - thickness if named else thickness, names=NAMED_LANES
    )
    for row, vehicle in enumerate(scene.vehicles if named else ()):
        _name_arrivals(ax, scene, vehicle, row - thickness / 2)
    style.headline(ax, scene.instance.name, summary(scene))
    _draw_key(ax, scene)
    return style.finish(ax, path)


def draw_lanes(ax: Axes, scene: Scene, thickness: float, headroom: float, names: int) -> None:
    """A lane for each vehicle, of which at most `names` are named."""
    style.chart(ax, "" if scene.times.clock.unit else "time", grid="x")
    if scene.times.clock.unit:
        ticks = scene.times.ticks(9)
        ax.set_xticks(list(ticks), list(ticks.values()))
    for row, vehicle in enumerate(scene.vehicles):
        band = (row - thickness / 2, thickness)
        seam = 0.9 if len(vehicle.legs) <= 150 else 0.0
        looks: dict[tuple[str, ...], Look] = {
            ("drive", "fly"): {"facecolor": vehicle.colour, "edgecolor": "white", "lw": seam},
            ("serve",): {"facecolor": vehicle.colour, "alpha": SERVING, "lw": 0},
            ("wait",): WAITING | {"lw": 0},
            ("launch", "land"): {"facecolor": INK, "lw": 0},
        }
        for kinds, look in looks.items():
            chosen = [each for each in vehicle.activities if each.kind in kinds]
            if spans := [(a.start, a.end - a.start) for a in chosen if a.end > a.start]:
                ax.broken_barh(spans, band, **look)
    rows = range(0, len(scene.vehicles), max(1, math.ceil(len(scene.vehicles) / names)))
    ax.set_yticks(rows, [_lane_name(scene.vehicles[row], scene.duration) for row in rows])
    ax.tick_params(axis="y", labelcolor=INK)
    ax.set_xlim(0, 1.03 * scene.duration or 1)
    ax.set_ylim(max(0, len(scene.vehicles) - 1) + thickness, -headroom)


def _lane_name(vehicle: Vehicle, duration: float) -> str:
    if not (waiting := vehicle.time_spent("wait")):
        return vehicle.name if vehicle.activities else f"{vehicle.name}, idle"
    share = waiting / duration
    return f"{vehicle.name}, waits {share:.0%}" if share >= 0.01 else f"{vehicle.name}, waits <1%"


def _name_arrivals(ax: Axes, scene: Scene, vehicle: Vehicle, top: float) -> None:
    labels, previous = scene.instance.labels, -math.inf
    slanted = (letters := max(map(len, labels))) > 3
    room = scene.duration * (0.016 if slanted else 0.005 + 0.008 * letters)
    look: Look = {"size": 7, "color": MUTED, "textcoords": "offset points"}
    look |= {"rotation": 50, "rotation_mode": "anchor"} if slanted else {"ha": "center"}
    for leg in vehicle.legs:
        serves = scene.visitors.get(leg.destination) is vehicle or not vehicle.flies
        if serves and leg.end - previous > room:
            ax.annotate(style.literal(labels[leg.destination], 18), (leg.end, top), (0, 3), **look)
            previous = leg.end


def _draw_key(ax: Axes, scene: Scene) -> None:
    kinds, key = scene.kinds, {}
    if "serve" in kinds:
        key["serving"] = Patch(facecolor=scene.vehicles[0].colour, alpha=SERVING)
    if "wait" in kinds:
        key["waiting"] = Patch(**WAITING, linewidth=0)
    if kinds & {"launch", "land"}:
        key["launch or landing"] = Patch(facecolor=INK)
    if key:
        place = {"loc": "lower right", "bbox_to_anchor": (1, 1), "ncols": 3}
        style.legend(ax, list(key.values()), list(key), **place)
