"""What a method may spend."""

from dataclasses import dataclass
from typing import Annotated

from tspdkit.options import NOT_NEGATIVE, Bounds, Options


@dataclass(frozen=True, kw_only=True)
class Budget(Options):
    time_limit: Annotated[float | None, "Seconds for each instance.", NOT_NEGATIVE] = None
    iterations: Annotated[
        int | None,
        "Iterations for each instance. Unlike a time limit, this repeats exactly.",
        Bounds(0, 10**12),
    ] = None
    seed: Annotated[int, "The seed of all random choices.", Bounds(0, 2**63 - 1)] = 0
    threads: Annotated[int | None, "Threads to use. Default: all.", Bounds(1, 4096)] = None
    progress: Annotated[
        bool | None, "Show a progress bar. Default: when standard error is a terminal."
    ] = None

    @property
    def unlimited(self) -> bool:
        return self.time_limit is None and self.iterations is None
