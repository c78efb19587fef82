"""The vehicles on their way, as a GIF."""

import base64
import io
from bisect import bisect_right
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import numpy as np
from matplotlib.artist import Artist
from matplotlib.axes import Axes
from matplotlib.patches import Rectangle
from PIL import Image, ImageColor

from tspdkit.errors import InputError
from tspdkit.paths import atomic_write
from tspdkit.problems import Result
from tspdkit.problems.stops import Floats
from tspdkit.reports import routes, style
from tspdkit.reports.glyphs import one_note_for_glyphs
from tspdkit.reports.style import Destination, Look
from tspdkit.reports.timeline import draw_lanes
from tspdkit.scene import Scene, Vehicle
from tspdkit.scene.ground import up_to

FRAME_MILLISECONDS = 60
PAUSE_MILLISECONDS = 1500
MAX_SECONDS = 60
MAX_STOPS = 2000
NAMED_LANES = 15


@dataclass(frozen=True)
class Animation:
    gif: bytes = field(repr=False)

    def _repr_html_(self) -> str:
        source = base64.b64encode(self.gif).decode()
        return f'<img alt="The vehicles on their routes" src="data:image/gif;base64,{source}">'


@one_note_for_glyphs()
def animate(
    result: Result, path: Destination = None, *, labels: bool | None = None, seconds: float = 8.0
) -> Animation:
    """Play the result in `seconds` above its timeline, and save it to a .gif `path` if given."""
    scene = Scene(result)
    style.check_ending(path, [".gif"])
    if not 0 < seconds <= MAX_SECONDS:
        raise InputError(f"an animation lasts more than 0 and at most {MAX_SECONDS} seconds")
    if scene.instance.size > MAX_STOPS:
        raise InputError(f"{scene.instance.name}: an animation has at most {MAX_STOPS:,} stops")
    times = np.linspace(0, scene.duration, max(2, round(1000 * seconds / FRAME_MILLISECONDS)))
    named = scene.instance.size <= routes.NAMED_UP_TO if labels is None else labels
    animation = Animation(_encode(_Stage(scene, named), times))
    if path is not None:
        with atomic_write(Path(path)) as scratch:
            scratch.write_bytes(animation.gif)
    return animation


def whereabouts(scene: Scene, vehicle: Vehicle, time: float) -> tuple[list[Floats], Floats]:
    """The lines that `vehicle` has travelled by `time`, and where it is."""
    begun = bisect_right(vehicle.legs, time, key=lambda leg: leg.start)
    lines = scene.curves(vehicle)[:begun]
    if begun and time < (leg := vehicle.legs[begun - 1]).end:
        fraction = (time - leg.start) / (leg.end - leg.start)
        lines[-1] = up_to(lines[-1], fraction)
    busy = any(each.start <= time <= each.end for each in vehicle.activities)
    if vehicle.carrier and not busy:
        return lines, whereabouts(scene, vehicle.carrier, time)[1]
    return lines, lines[-1][-1] if lines else scene.points[0]


class _Stage:
    """Draws what stands still once, and only what moves for each frame."""

    def __init__(self, scene: Scene, named: bool) -> None:
        self.scene = scene
        width, height = routes.map_size(scene)
        lanes = min(0.2 * max(1, len(scene.vehicles)), 2.6)
        picture: Any = style.new_picture(width, height + lanes + 0.6)
        picture.set_dpi(100)
        above, below = picture.subfigures(2, height_ratios=(height, lanes + 0.6))
        self.map, self.lanes = above.add_subplot(), below.add_subplot()
        self._draw_map(named)
        draw_lanes(self.lanes, scene, thickness=0.65, headroom=0.5, names=NAMED_LANES)
        self.future = Rectangle((0, 0), 0, 1, facecolor="white", alpha=0.8, animated=True)
        self.future.set(transform=self.lanes.get_xaxis_transform(), width=2 * scene.duration)
        self.lanes.add_artist(self.future)
        corner = {"transform": self.map.transAxes, "ha": "right", "va": "top", "animated": True}
        self.clock = self.map.text(0.985, 0.975, "", **corner, **style.TITLE)
        self.canvas = picture.canvas
        self.canvas.draw()
        self.background = self.canvas.copy_from_bbox(picture.bbox)

    def _draw_map(self, named: bool) -> None:
        scene, ax = self.scene, self.map
        routes.draw_ground(ax, scene)
        for vehicle in scene.vehicles:
            ax.add_collection(routes.route_lines(scene, vehicle)).set_alpha(0.15)
        routes.draw_stops(ax, scene)
        self.stops = list(ax.lines)
        if named:
            routes.draw_names(ax, scene)
        self.trails = [routes.route_lines(scene, vehicle) for vehicle in scene.vehicles]
        self.marks = [_vehicle_mark(ax, vehicle) for vehicle in scene.vehicles]
        for trail in self.trails:
            ax.add_collection(trail).set_animated(True)

    def frame(self, time: float) -> Image.Image:
        for vehicle, trail, mark in zip(self.scene.vehicles, self.trails, self.marks, strict=True):
            lines, place = whereabouts(self.scene, vehicle, time)
            trail.set_segments(lines)
            mark.set(data=place[:, None])
        self.future.set_x(time)
        self.clock.set_text(self.scene.times.at(time) if self.scene.times.clock.unit else "")
        self.canvas.restore_region(self.background)
        for artist in (*self.trails, *self.stops, *self.marks, self.future, self.clock):
            artist.draw(self.canvas.get_renderer())
        return Image.fromarray(np.asarray(self.canvas.buffer_rgba())).convert("RGB")


def _vehicle_mark(ax: Axes, vehicle: Vehicle) -> Artist:
    shape, size = ("X", 12) if vehicle.flies else ("o", 16)
    look: Look = {"ms": size, "mfc": vehicle.colour, "mec": "white", "mew": 1.4}
    return ax.plot([], [], marker=shape, animated=True, **look)[0]


def _palette(frame: Image.Image) -> Image.Image:
    """The colours of `frame`, with its two backgrounds exact, or they would come out tinted."""
    palette = frame.quantize(253, Image.Quantize.MAXCOVERAGE)
    colours = np.reshape(palette.getpalette() or [], (-1, 3))
    backgrounds = [ImageColor.getrgb(colour) for colour in ("white", style.PAPER)]
    darker = colours[colours.min(axis=1) < 236]
    palette.putpalette(np.vstack([backgrounds, darker]).astype(np.uint8).tobytes())
    return palette


def _encode(stage: _Stage, times: Floats) -> bytes:
    # One palette for all frames stops the colours from flickering, and keeps the file small.
    palette = _palette(stage.frame(times[-1]))
    frames: Iterator[Image.Image] = (
        stage.frame(time).quantize(palette=palette, dither=Image.Dither.NONE) for time in times
    )
    durations = [FRAME_MILLISECONDS] * (len(times) - 1) + [PAUSE_MILLISECONDS]
    options = {"save_all": True, "duration": durations, "loop": 0}
    next(frames).save(gif := io.BytesIO(), "GIF", append_images=frames, **options)
    return gif.getvalue()
