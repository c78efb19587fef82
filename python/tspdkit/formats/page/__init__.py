"""A plan as one web page that needs no network: a map, the day's totals and the drivers' sheets."""

from collections.abc import Sequence
from functools import cache
from importlib.resources import files

from jinja2 import Environment, StrictUndefined, Template

from tspdkit.formats.page.drawing import drawing, lane
from tspdkit.problems import Result
from tspdkit.roads.streets import CREDIT
from tspdkit.scene import Scene
from tspdkit.scene.ground import NO_COORDINATES
from tspdkit.scene.sheets import left_out, sheets
from tspdkit.scene.totals import totals
from tspdkit.scene.words import number, printable

VERSION = 1


def page_text(results: Sequence[Result], *, embedded: bool = False) -> str:
    """An `embedded` page is set more tightly, for a frame in a notebook."""
    (result,) = results
    scene = Scene(result)
    drivers = sheets(scene)
    return _template().render(
        version=VERSION,
        embedded=embedded,
        title=printable(scene.instance.name),
        basis=_basis(result),
        scene=scene,
        times=scene.times,
        totals=totals(scene),
        sheets=drivers,
        left_out=left_out(scene),
        drawing=drawing(scene, drivers),
        on_earth=scene.instance.stops.geographic,
    )


def _basis(result: Result) -> str:
    """A reader must not take the times of straight lines for those of roads."""
    stops = result.instance.stops
    if stops.streets:
        return "Road times by OSRM"
    if stops.geographic and stops.truck_times is None and stops.distances is None:
        return "Times estimated without roads"
    return f"Planned by {printable(result.method)}"


@cache
def _template() -> Template:
    ours, leaflet = files(__name__), files("xstatic.pkg.leaflet") / "data"
    styles = leaflet / "leaflet.css", ours / "page.css"
    scripts = leaflet / "leaflet.js", ours / "geometry.js", ours / "sketch.js", ours / "map.js"
    environment = Environment(
        autoescape=True, undefined=StrictUndefined, trim_blocks=True, lstrip_blocks=True
    )
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":")}
    constants = {
        "styles": [each.read_text("utf-8") for each in styles],
        "scripts": [
            each.read_text("utf-8").partition("//# sourceMappingURL")[0] for each in scripts
        ],
        "credit": CREDIT,
        "no_coordinates": NO_COORDINATES,
        "lane": lane,
        "number": number,
    }
    return environment.from_string((ours / "page.html").read_text("utf-8"), constants)
