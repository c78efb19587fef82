"""How to read a file."""

from dataclasses import dataclass
from typing import Annotated

from tspdkit.options import Bounds, check_options


@dataclass(frozen=True, kw_only=True)
class ReadOptions:
    first: Annotated[int | None, "Take only each file's first instances.", Bounds(1)] = None

    def __post_init__(self) -> None:
        check_options(ReadOptions, vars(self))
