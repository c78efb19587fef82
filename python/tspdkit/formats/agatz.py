"""The instances and solutions of Agatz, Bouman and Schmidt."""

import math
import re
from collections.abc import Iterator, Sequence
from itertools import islice

import numpy as np

from tspdkit.formats.source import Source, numbered_lines, quoted
from tspdkit.problems import Json, Parameters, Result, Stops
from tspdkit.problems.stops import MAX_NODES
from tspdkit.problems.tspd import DroneSolution

Line = tuple[int, list[str]]


def is_instance(source: Source) -> bool:
    opening = [text for _, text in islice(source.lines(), 3)]
    if opening[0].upper().startswith(("/*", "#MAXFLY", "#NOVISIT")):
        return True
    return len(opening) == 3 and all(re.fullmatch(r"[\d.]+\s*(/\*.*)?", text) for text in opening)


def read_instance(source: Source) -> Stops:
    marks: list[Line] = []
    body: list[Line] = []
    for entry in _lines(source):
        (marks if entry[1][0].startswith("#") else body).append(entry)
        if len(body) == 3 and len(entry[1]) == 1 and entry is body[2]:
            _count(source, entry, "nodes")  # so that a huge one is refused before the rest is read
    crowded = next((line for line, words in body[:3] if len(words) != 1), None)
    if len(body) < 3 or crowded:
        raise source.error(
            "an Agatz instance starts with three lines of one number: the truck's and the "
            "drone's time per unit of distance, and the number of nodes",
            crowded,
        )
    truck_speed, drone_speed = (_speed(source, *line) for line in body[:2])
    rows = _counted(source, body[2:], "nodes")
    for line, words in rows:
        if len(words) < 2:
            raise source.error("a node needs x and y", line)
    longest, flyable = _restrictions(source, marks, len(rows))
    return Stops(
        name=source.name,
        points=np.array([[source.number(word, line) for word in row[:2]] for line, row in rows]),
        labels=tuple(" ".join(words[2:]) for _, words in rows),
        flyable=flyable,
        parameters=Parameters(truck_speed=truck_speed, drone_speed=drone_speed, range=longest),
    )


def read_solution(source: Source) -> Json:
    """The solution's JSON fields."""
    lines = list(_lines(source))
    if not lines or len(lines[0][1]) != 1:
        raise source.error("is not a solution in our JSON, or in Agatz, VRPLIB or TSPLIB form")
    operations = [_operation(source, *line) for line in _counted(source, lines, "operations")]
    fields: Json = {"operations": operations}
    if stated := re.search(r"Total cost\s*:\s*(\d+\.?\d*(?:e[-+]?\d+)?)", source.text, re.I):
        fields["cost"] = float(stated[1])
    if all(operation["drone"] is None for operation in operations):
        fields["routes"] = [[0, *(node for step in operations for node in step["truck"][1:])]]
    return fields


def solution_text(results: Sequence[Result]) -> str:
    (result,) = results
    assert isinstance(result.solution, DroneSolution)
    operations = result.solution.operations
    lines = ["/* Operations */", str(len(operations)), "/* start end drone count internal... */"]
    for truck, drone in operations:
        inner = truck[1:-1]
        words = (truck[0], truck[-1], -1 if drone is None else drone, len(inner), *inner)
        lines.append("\t".join(map(str, words)))
    return "\n".join([*lines, f"/* Total cost : {result.cost!r} */", ""])


def _lines(source: Source) -> Iterator[Line]:
    def blank(comment: re.Match[str]) -> str:
        if not comment[1]:
            line = source.text.count("\n", 0, comment.start()) + 1
            raise source.error("a comment is opened and never closed", line)
        return " " + "\n" * comment[0].count("\n")

    bare = re.sub(r"/\*.*?(\*/|\Z)", blank, source.text, flags=re.DOTALL)
    return ((line, text.split(maxsplit=MAX_NODES)) for line, text in numbered_lines(bare))


def _counted(source: Source, lines: list[Line], what: str) -> list[Line]:
    """The lines after the first, which says how many they are."""
    first, *rows = lines
    if (count := _count(source, first, what)) != len(rows):
        raise source.error(f"announces {count} {what}, and {len(rows)} follow", first[0])
    return rows


def _count(source: Source, entry: Line, what: str) -> int:
    line, words = entry
    if (count := source.integer(words[0], line)) > MAX_NODES:
        raise source.error(f"{count:,} {what} are more than the limit of {MAX_NODES:,}", line)
    return count


def _speed(source: Source, line: int, words: list[str]) -> float:
    if (pace := source.number(words[0], line)) <= 0:
        raise source.error(f"the time per unit of distance must be above 0, not {pace:g}", line)
    return 1 / pace


def _restrictions(
    source: Source, marks: list[Line], size: int
) -> tuple[float | None, np.ndarray | None]:
    longest, flyable = math.inf, np.ones(size, bool)
    for line, (mark, *values) in marks:
        if mark.upper() == "#MAXFLY" and len(values) == 1:
            unlimited = values[0].lower() in ("inf", "infinity")
            if (longest := math.inf if unlimited else source.number(values[0], line)) < 0:
                raise source.error("#MAXFLY must not be negative", line)
        elif mark.upper() == "#NOVISIT" and len(values) == 1:
            if not 0 <= (node := source.integer(values[0], line)) < size:
                raise source.error(f"#NOVISIT names node {node}, of 0 to {size - 1}", line)
            flyable[node] = False
        else:
            raise source.error(f"expected #MAXFLY TIME or #NOVISIT NODE, not {quoted(mark)}", line)
    return (None if longest == math.inf else longest), (None if flyable.all() else flyable)


def _operation(source: Source, line: int, words: list[str]) -> Json:
    numbers = [source.integer(word, line) for word in words]
    if len(numbers) < 4 or numbers[3] != len(numbers) - 4:
        raise source.error("an operation is start, end, drone, a count and that many nodes", line)
    start, end, drone, _, *inner = numbers
    truck = [start] if start == end and not inner else [start, *inner, end]
    return {"truck": truck, "drone": None if drone in (-1, 0) else drone}
