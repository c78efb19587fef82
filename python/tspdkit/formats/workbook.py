"""A plan as an Excel workbook: a summary, and a sheet for each driver."""

import datetime as dt
import io
from collections.abc import Sequence
from typing import NamedTuple

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.worksheet import Worksheet

from tspdkit.problems import Result
from tspdkit.problems.clock import SYMBOLS
from tspdkit.roads.streets import CREDIT
from tspdkit.scene import Scene
from tspdkit.scene.sheets import Place, Sheet, left_out, sheets
from tspdkit.scene.totals import kilometres, totals
from tspdkit.scene.words import printable

VERSION = 1
_WIDEST = 60  # letters in a column
_RULE = Border(bottom=Side("thin", "D5DAE1"))
_LOOK = Alignment(horizontal="left", vertical="top", wrap_text=True)

Value = str | float | dt.datetime | dt.time | dt.timedelta | None


class _Table(NamedTuple):
    titles: Sequence[str]
    rows: list[list[Value]]


def workbook_bytes(results: Sequence[Result]) -> bytes:
    (result,) = results
    scene, book = Scene(result), Workbook()
    book.properties.creator, book.properties.version = "tspdkit", str(VERSION)
    book.remove(book.worksheets[0])
    name = f"{printable(scene.instance.name)}  {scene.times.date}".strip()
    credit = f"Roads {CREDIT}" if scene.instance.stops.streets else ""
    _fill(book.create_sheet("Summary"), name, credit, "#1c2733", _summary(scene))
    for sheet in sheets(scene):
        tables = _halts(scene, sheet), _flights(scene, sheet)
        page = book.create_sheet(sheet.title)
        _fill(page, f"{sheet.title}: {name}", sheet.remark, sheet.truck.colour, tables)
    book.save(content := io.BytesIO())
    return content.getvalue()


def _summary(scene: Scene) -> list[_Table]:
    unit = f" ({SYMBOLS[scene.times.clock.unit]})" if scene.times.clock.unit else ""
    served = dict.fromkeys(scene.vehicles, 0)
    for vehicle in scene.visitors.values():
        served[vehicle] += 1
    vehicles: list[list[Value]] = [
        [
            each.name,
            served[each],
            _when(scene, each.end) if each.activities else "idle",
            *(each.time_spent(*kinds) for kinds in (("drive", "fly"), ("serve",), ("wait",))),
            kilometres(scene, each) if not each.flies else None,
        ]
        for each in scene.vehicles
    ]
    spent = (f"{title}{unit}" for title in ("On the way", "Serving", "Waiting"))
    cost: list[Value] = [f"Cost by {printable(scene.result.method)}", scene.result.cost, None]
    return [
        _Table(("Total", "Value", "Remark"), [*(list[Value](row) for row in totals(scene)), cost]),
        _Table(("Vehicle", "Customers", _titled(scene, "Done"), *spent, "Kilometres"), vehicles),
        _Table(
            ("Not served", "Node", "Reason"), [[p.name, p.node, why] for p, why in left_out(scene)]
        ),
    ]


def _halts(scene: Scene, sheet: Sheet) -> _Table:
    rows: list[list[Value]] = [
        [
            *_place(halt.place),
            _when(scene, halt.arrive),
            _when(scene, halt.leave),
            halt.place.window,
            halt.place.load,
            "\n".join(f"{scene.times.at(task.time)}  {task.words}" for task in halt.tasks),
            _position(scene, halt.place),
        ]
        for halt in sheet.halts
    ]
    times = _titled(scene, "Arrive"), _titled(scene, "Leave")
    return _Table(("No.", "Stop", *times, "Window", "Load", "To do", "Where"), rows)


def _flights(scene: Scene, sheet: Sheet) -> _Table:
    at = scene.times.at
    rows: list[list[Value]] = [
        [
            *_place(customer),
            _when(scene, flight.launch.start),
            _when(scene, flight.land.start),
            customer.window,
            customer.load,
            f"{drone.name} delivers at {at(flight.served)}, between {origin} and {destination}",
            _position(scene, customer),
        ]
        for drone, flight, origin, customer, destination in sheet.sorties
    ]
    times = _titled(scene, "Launch"), _titled(scene, "Recover")
    return _Table(("No.", "By drone", *times, "Window", "Load", "Flight", "Where"), rows)


def _place(place: Place) -> tuple[Value, Value]:
    return place.number or None, place.name


def _position(scene: Scene, place: Place) -> Value:
    if (points := scene.instance.points) is None or not scene.instance.stops.geographic:
        return None
    return "{1:.5f}, {0:.5f}".format(*points[place.node])


def _titled(scene: Scene, title: str) -> str:
    unit = scene.times.clock.unit
    return f"{title} ({SYMBOLS[unit]})" if unit and not scene.times.of_day else title


def _when(scene: Scene, time: float | None) -> Value:
    """A real time cell where there is a time of day. Past midnight its hours run on."""
    if time is None or (moment := scene.times.clock.moment(time)) is None:
        return time
    if scene.times.date:
        return moment.replace(tzinfo=None)
    return moment.time() if moment.date() == dt.date.min else moment - dt.datetime.min


def _fill(page: Worksheet, title: str, remark: str, colour: str, tables: Sequence[_Table]) -> None:
    """Write the tables below each other, without the columns that are empty in all of them."""
    tables = [table for table in tables if table.rows]
    used = {i for t in tables for row in t.rows for i, v in enumerate(row) if v not in (None, "")}
    _put(page, 1, 1, title).font = Font(size=15, bold=True)
    _put(page, 2, 1, remark).font = Font(color="5F6B78")
    line, widths = 3, dict.fromkeys(range(1, len(used) + 1), 4)
    for titles, rows in tables:
        for line, row in enumerate([titles, *rows], line + 1):  # noqa: B020
            for column, value in enumerate((v for i, v in enumerate(row) if i in used), 1):
                cell = _put(page, line, column, value)
                cell.alignment, cell.border = _LOOK, _RULE
                widths[column] = max(widths[column], _width(value))
                if row is titles:
                    cell.font = Font(bold=True, color="FFFFFF")
                    cell.fill = PatternFill("solid", fgColor=colour[1:])
        line += 1
    for column, width in widths.items():
        page.column_dimensions[get_column_letter(column)].width = min(width, _WIDEST) + 3
    page.sheet_properties.tabColor = colour[1:]
    page.sheet_view.showGridLines = False
    page.sheet_properties.pageSetUpPr.fitToPage = True
    page.page_setup.orientation, page.page_setup.fitToHeight = "landscape", 0
    page.print_title_rows = "1:2"


def _put(page: Worksheet, row: int, column: int, value: Value) -> Cell:
    cell = page.cell(row, column, None if value == "" else value)
    match value:
        case str() if value:
            cell.data_type, cell.quotePrefix = "s", True  # never a formula, even once it is edited
        case float() if not value.is_integer():
            cell.number_format = "0.0#" if abs(value) >= 1 else "0.0###"
        case dt.datetime():
            cell.number_format = "yyyy-mm-dd hh:mm"
        case dt.time() | dt.timedelta():
            cell.number_format = "hh:mm" if isinstance(value, dt.time) else "[h]:mm"
    return cell


def _width(value: Value) -> int:
    if isinstance(value, str):
        return max(map(len, value.split("\n")))
    return 16 if isinstance(value, dt.datetime) else 6
