"""Pairs the names along a matrix with the stops, though one side may decorate them."""

import os
import re
from collections.abc import Callable, Sequence

from tspdkit.formats.source import Source, quoted
from tspdkit.formats.spreadsheet import cells
from tspdkit.formats.spreadsheet.table import Namings

_MOST_WORDS = 12


def match(source: Source, names: Sequence[str], namings: Namings, size: int) -> list[int]:
    """The stop that each name stands for. Numbers that are no stops' ids count the rows."""
    if order := _same(names, namings):
        return order
    counting = [[str(node + base) for node in range(size)] for base in (0, 1)]
    for naming in () if _same(names, counting) else namings:
        if order := decorated(names, naming):
            odd = next(i for i, node in enumerate(order) if names[i] != naming[node])
            source.warn(
                f"{quoted(names[odd])} was taken for {quoted(naming[order[odd]])}, and so on"
            )
            return order
    if order := _same(names, counting) or _same(_cores(names), counting):
        if namings:
            source.warn("its numbers are no stops' names, so they were taken to count the stops")
        return order
    every = {cells.folded(name) for naming in namings for name in naming}
    if strangers := [name for name in names if cells.folded(name) not in every]:
        raise source.error(
            f"has {quoted(strangers[0])} where a stop's name belongs, and no stop is "
            f"called that; it needs a row and a column for each of {size} stops"
        )
    if len(names) < size and namings:
        listed = set(map(cells.folded, names))
        best = max(namings, key=lambda naming: len(listed.intersection(map(cells.folded, naming))))
        if absent := [name for name in best if cells.folded(name) not in listed]:
            raise source.error(f"has no times for the stop {quoted(absent[0])}")
    raise source.error("must name each stop once, so two stops cannot share a name")


def is_numbering(names: Sequence[str]) -> bool:
    """Whether they count from 0 or from 1, in any order."""
    return any(set(names) == {str(n + base) for n in range(len(names))} for base in (0, 1))


def decorated(names: Sequence[str], plain: Sequence[str]) -> list[int] | None:
    """Where each of `names` is in `plain`, allowing for `to A`, `3. A` or `A (north gate)`."""
    if len(names) != len(plain):
        return None
    if order := _same(names, [plain]) or _same(_cores(names), [plain]) or _inside(names, plain):
        return order
    reverse = _inside(plain, names)
    return reverse and sorted(range(len(reverse)), key=reverse.__getitem__)


def _same(names: Sequence[str], namings: Sequence[Sequence[str]]) -> list[int] | None:
    keys: tuple[Callable[[str], str], ...] = (str, str.casefold, cells.squeezed, _unpadded)
    for key in keys:
        written = list(map(key, names))
        for naming in namings:
            known = list(map(key, naming))
            if written == known:
                return list(range(len(known)))
            if sorted(written) == sorted(known) and len(set(known)) == len(known):
                position = {name: node for node, name in enumerate(known)}
                return [position[name] for name in written]
    return None


def _unpadded(name: str) -> str:
    """A spreadsheet turns the id 007 into 7, and a data frame into 7.0."""
    return re.sub(r"^0+(?=\d)|\.0$", "", name)


def _cores(names: Sequence[str]) -> list[str]:
    """Without the letters that all begin with, as in X1 and X2, or Stop 1 and Stop 2."""
    shared = os.path.commonprefix(list(names)).rstrip("0123456789")  # noqa: RUF071
    return [name.removeprefix(shared) for name in names]


def _inside(long: Sequence[str], short: Sequence[str]) -> list[int] | None:
    """For each of `long`, the longest of `short` that is a run of its words."""
    position = {_words(name): node for node, name in enumerate(short)}
    order = []
    for words in map(_words, long):
        for count in range(len(words), 0, -1):
            runs = {words[at : at + count] for at in range(len(words) - count + 1)}
            if found := runs & position.keys():
                break
        if not words or len(found) != 1:
            return None
        order.append(position[found.pop()])
    return order if len(set(order)) == len(short) else None


def _words(name: str) -> tuple[str, ...]:
    return tuple(re.findall(r"[^\W_]+", cells.folded(name))[:_MOST_WORDS])
