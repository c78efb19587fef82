"""What a cell means: a number, an angle, or yes or no."""

import math
import re
import unicodedata
from collections.abc import Iterable

from tspdkit.errors import spell
from tspdkit.formats.source import quoted
from tspdkit.problems.stops import MAX_MAGNITUDE

Cell = str | float  # only a workbook has cells that are numbers already

_OTHER = {".": ",", ",": "."}
_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)(e[+-]?\d+)?", re.IGNORECASE)
_EITHER = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")  # 1,234 is a thousand or it is not
_GROUPED = re.compile(r"[+-]?[1-9]\d{0,2}(?:([ '.,])\d{3})(?:\1\d{3})*(?:(?!\1)[.,]\d*)?")
_SIGNS = str.maketrans("−–\u2019\u2032\u2033”º˚", "--''\"\"°°")
_PART = r"(\d+(?:[.,]\d+)?)\s*"
_ANGLE = re.compile(
    rf"""([NSEW+-]?)\s*{_PART}(?:°\s*(?:{_PART}'\s*(?:{_PART}(?:"|''))?)?)?\s*([NSEW]?)"""
)
_YES = {"yes", "y", "true", "t", "1", "x", "✓", "✔", "ja", "j", "oui", "si", "wahr", "vrai", "waar"}
_NO = {"no", "n", "false", "f", "0", "nee", "nein", "non", "falsch", "faux", "onwaar"}


class CellError(ValueError):
    """Its message continues a sentence that starts with the column's name."""


def text(cell: Cell) -> str:
    if isinstance(cell, float):
        return f"{cell:.15g}"
    return " ".join(unicodedata.normalize("NFC", cell).split())


def folded(cell: Cell) -> str:
    """The text without case or accents, for comparing."""
    letters = unicodedata.normalize("NFKD", text(cell).casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))


def squeezed(cell: Cell) -> str:
    """Only the letters and digits of the folded text."""
    return re.sub(r"[\W_]", "", folded(cell))


def decimal_mark(cells: Iterable[Cell]) -> str | None:
    """The decimal mark that the cells show, unless they show both or neither."""
    marks = {_own_mark(_tidy(cell)) for cell in cells if isinstance(cell, str)} - {None}
    return marks.pop() if len(marks) == 1 else None


def number(cell: Cell, mark: str | None, largest: float = MAX_MAGNITUDE) -> float:
    """`mark` is the decimal mark of a number that could be read both ways, if it is known."""
    value = cell if isinstance(cell, float) else _parse(_tidy(cell), mark)
    if not abs(value) <= largest:
        raise CellError(f"is {quoted(cell)}, and must be a finite number up to 1e100")
    return value


def is_ambiguous(cell: Cell) -> bool:
    return isinstance(cell, str) and _EITHER.fullmatch(_tidy(cell)) is not None


def is_number(cell: Cell, largest: float = MAX_MAGNITUDE) -> bool:
    try:
        number(cell, ".", largest)
    except CellError:
        return False
    return True


def is_zero(cell: Cell) -> bool:
    return is_number(cell) and number(cell, ".") == 0


def angle(cell: Cell, hemispheres: str) -> float:
    """Degrees, from forms such as -4.5, 4,5° W or 4°30'W. `hemispheres` is "NS" or "EW"."""
    match = _ANGLE.fullmatch(_tidy(cell).upper()) if isinstance(cell, str) else None
    if match is None:
        return number(cell, None)
    before, *parts, after = match.groups()
    values = [float(part.replace(",", ".")) for part in parts if part]
    if (before and after) or before + after not in ("", "+", "-", *hemispheres):
        raise CellError(f"is {quoted(cell)}, and takes a sign, {' or '.join(hemispheres)}")
    if max(values[1:], default=0) >= 60:
        raise CellError(f"is {quoted(cell)}, whose minutes and seconds must be below 60")
    degrees = math.fsum(value / 60**place for place, value in enumerate(values))
    return -degrees if before + after in ("-", hemispheres[1]) else degrees


def answer(cell: Cell) -> bool | None:
    """Yes, no, or None for an empty cell."""
    word = re.sub(r"[.,]0+$", "", folded(cell))
    if word and word not in _YES | _NO:
        raise CellError(f"is {quoted(cell)}, and must be yes or no")
    return word in _YES if word else None


def _tidy(cell: str) -> str:
    if not cell.isascii():
        cell = unicodedata.normalize("NFKC", cell.translate(_SIGNS))
    return cell.removeprefix("'")  # a spreadsheet's mark for "keep this as text"


def _own_mark(written: str) -> str | None:
    if _EITHER.fullmatch(written):
        return None
    if (grouped := _GROUPED.fullmatch(written)) and grouped[1] in _OTHER:
        return _OTHER[grouped[1]]
    if grouped or _PLAIN.fullmatch(written.replace(",", ".")):
        return next((mark for mark in _OTHER if mark in written), None)
    return None


def _parse(written: str, mark: str | None) -> float:
    if not written:
        raise CellError("is empty")
    if either := _EITHER.fullmatch(written):
        if mark is None:
            raise CellError(
                f"is {quoted(written)}, where {either[1]!r} may mark decimals or thousands; "
                f"give {spell('decimal', 'point')} or {spell('decimal', 'comma')}"
            )
        return float(written.replace(_OTHER[mark], "").replace(",", "."))
    grouped = _GROUPED.fullmatch(written)
    bare = (written.replace(grouped[1], "") if grouped else written).replace(",", ".")
    if not _PLAIN.fullmatch(bare):
        raise CellError(f"is {quoted(written)}, which is not a number")
    return float(bare)
