"""How to run an experiment."""

from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

from tspdkit.options import NOT_NEGATIVE, Bounds, Options

MAX_SEEDS = 10_000


@dataclass(frozen=True, kw_only=True)
class Running(Options):
    out: Annotated[
        Path | str | None,
        "The folder for the results, and to resume from. Default: benchmark-NAME.",
    ] = None
    data: Annotated[
        Path | str | None,
        "The folder of the public sets. Default: TSPDKIT_DATA, or else download them.",
    ] = None
    first: Annotated[int | None, "Take only each set's first instances.", Bounds(1)] = None
    seeds: Annotated[int | None, "Run with this many seeds.", Bounds(1, MAX_SEEDS)] = None
    time_limit: Annotated[
        float | None, "Seconds for each run, in place of the methods' own limits.", NOT_NEGATIVE
    ] = None
    iterations: Annotated[
        int | None, "Iterations for each run, in place of the methods' own limits.", Bounds(0)
    ] = None
    ray: Annotated[str | None, "Spread the runs over the Ray cluster at this address."] = None
    progress: Annotated[
        bool | None, "Show a progress bar. Default: when standard error is a terminal."
    ] = None
