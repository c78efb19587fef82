"""The streets of a saved plan, which let it be drawn without a router."""

from typing import Annotated, Literal, TypedDict

import msgspec
import numpy as np

from tspdkit.errors import InputError
from tspdkit.problems import Result
from tspdkit.roads.streets import CREDIT, Line, SavedStreets, Street, packed, unpacked
from tspdkit.scene import Scene

_Steps = list[Annotated[int, msgspec.Meta(gt=-(10**9), lt=10**9)]]


class _Record(TypedDict):
    paths: list[tuple[int, int, _Steps]]
    around: list[tuple[Literal[0, 1, 2, 3], _Steps]]


def streets_record(result: Result) -> dict[str, object]:
    scene = Scene(result)
    return {
        "credit": CREDIT,
        "paths": [[*leg, packed(line)] for leg, line in scene.paths.items()],
        "around": [[rank, packed(line)] for rank, line in scene.surroundings],
    }


def streets_from(record: object) -> SavedStreets:
    try:
        stored = msgspec.convert(record, _Record)
    except msgspec.ValidationError as error:
        raise InputError(f'"streets" is damaged: {error}') from None
    paths = {(origin, destination): _line(steps) for origin, destination, steps in stored["paths"]}
    return SavedStreets(paths, [Street(rank, _line(steps)) for rank, steps in stored["around"]])


def _line(steps: list[int]) -> Line:
    if not steps or len(steps) % 2 or (np.abs(line := unpacked(steps)) > (180, 90)).any():
        raise InputError('"streets" is damaged: a line is not made of places on the Earth')
    return line
