"""A route for each truck, as GPX 1.1, for navigation devices."""

from collections.abc import Sequence
from xml.etree import ElementTree
from xml.etree.ElementTree import Element, SubElement

from tspdkit.problems import Result
from tspdkit.roads.streets import CREDIT
from tspdkit.scene import Scene
from tspdkit.scene.ground import wrapped
from tspdkit.scene.sheets import Halt, Sheet, sheets
from tspdkit.scene.words import Times, printable

NAMESPACE = "http://www.topografix.com/GPX/1/1"


def gpx_text(results: Sequence[Result]) -> str:
    """A route lists the stops. With streets, a track shows the way between them."""
    (result,) = results
    scene = Scene(result)
    root = Element("gpx", version="1.1", creator="tspdkit", xmlns=NAMESPACE)
    credit = f"Roads {CREDIT}" if scene.paths else ""
    _child(root, "metadata", name=printable(scene.instance.name), desc=credit)
    drivers = sheets(scene)
    for sheet in drivers:
        _add_route(root, scene, sheet)
    for sheet in drivers if scene.paths else ():
        segment = SubElement(_child(root, "trk", name=sheet.title), "trkseg")
        for leg in sheet.truck.legs:
            for place in scene.way(leg):
                _locate(SubElement(segment, "trkpt"), place)
    ElementTree.indent(root)
    return f'<?xml version="1.0" encoding="UTF-8"?>\n{ElementTree.tostring(root, "unicode")}\n'


def _add_route(root: Element, scene: Scene, sheet: Sheet) -> None:
    assert scene.instance.points is not None
    route = _child(root, "rte", name=sheet.title, desc=sheet.remark)
    for halt in sheet.halts:
        point = _child(route, "rtept", name=str(halt.place), desc=_duties(halt, scene.times))
        _locate(point, scene.instance.points[halt.place.node].tolist())


def _duties(halt: Halt, times: Times) -> str:
    steps = [(halt.arrive, "Arrive"), *(task[:2] for task in halt.tasks), (halt.leave, "Leave")]
    return "; ".join(f"{times.at(time)} {words}" for time, words in steps if time is not None)


def _locate(point: Element, place: Sequence[float]) -> None:
    longitude = wrapped(round(place[0], 7))
    point.attrib |= {
        "lat": f"{place[1]:.7f}",
        "lon": f"{-180 if longitude == 180 else longitude:.7f}",
    }


def _child(parent: Element, tag: str, **texts: str) -> Element:
    child = SubElement(parent, tag)
    for name, text in texts.items():
        if text:
            SubElement(child, name).text = text
    return child
