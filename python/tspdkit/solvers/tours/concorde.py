"""Optimal tours from Concorde, if the user has its executable or pyconcorde."""

import math
import shutil
import subprocess
import sys
import tempfile
import time
from importlib.util import find_spec
from pathlib import Path

import numpy as np

from tspdkit.errors import EngineError, spell
from tspdkit.problems import Instance
from tspdkit.problems.stops import Floats

MIN_NODES = 10  # below this Concorde takes another path, which fails on long edges
MAX_NODES = 2000
ADVISABLE_NODES = 500

# pyconcorde prints from C, litters its working folder and ignores Ctrl-C, so it gets a process too.
_PYCONCORDE = """
from concorde.tsp import TSPSolver
found = TSPSolver.from_tspfile("times.tsp").solve(verbose=False, random_seed=1)
if found.found_tour:
    with open("tour.sol", "w") as file:
        print(len(found.tour), *found.tour, file=file)
"""


def obstacle(instance: Instance) -> str | None:
    """Why Concorde cannot take `instance`, if it cannot."""
    truck = instance.truck
    if _command() is None:
        return "needs pyconcorde, or the concorde executable on PATH"
    if instance.size > MAX_NODES:
        return f"takes up to {MAX_NODES:,} nodes, and there are {instance.size:,}"
    if truck.metric is None and not np.array_equal(truck.values, truck.values.T):
        return "needs symmetric times"
    return None


def is_advisable(instance: Instance) -> bool:
    return MIN_NODES <= instance.size <= ADVISABLE_NODES and obstacle(instance) is None


def optimal_cycle(times: Floats, incumbent: list[int], seconds: float) -> list[int] | None:
    """The nodes in the order of an optimal tour, or None if `seconds` were not enough.

    It is optimal for rounded times, so the closed tour `incumbent` may yet be shorter.
    """
    command = _command()
    assert command is not None
    deadline = time.monotonic() + seconds
    with tempfile.TemporaryDirectory(prefix="tspdkit-concorde-") as scratch:
        Path(scratch, "times.tsp").write_text(_problem_text(_capped(times, incumbent)))
        try:
            finished = subprocess.run(
                command,
                cwd=scratch,
                capture_output=True,
                timeout=None if seconds == math.inf else deadline - time.monotonic(),
                check=False,  # its exit status is not 0 on every success
            )
        except subprocess.TimeoutExpired:
            return None
        return _cycle_in(Path(scratch, "tour.sol"), finished.stderr)


def _command() -> list[str] | None:
    if executable := shutil.which("concorde"):
        return [str(Path(executable).resolve()), "-s", "1", "-o", "tour.sol", "times.tsp"]
    return [sys.executable, "-c", _PYCONCORDE] if find_spec("concorde") else None


def _capped(times: Floats, incumbent: list[int]) -> Floats:
    """A road longer than a whole tour is never taken, and must not use up the others' digits."""
    length = times[incumbent[:-1], incumbent[1:]].sum()
    return np.minimum(times, 1.01 * length or 1.0)


def _problem_text(times: Floats) -> str:
    """Concorde adds 32-bit integers, so times are scaled to as many digits as a tour allows."""
    longest = min(1e6, 1e9 / len(times))
    weights = np.rint(times / (times.max() or 1.0) * longest).astype(np.int64)
    header = [
        "NAME: times",
        "TYPE: TSP",
        f"DIMENSION: {len(times)}",
        "EDGE_WEIGHT_TYPE: EXPLICIT",
        "EDGE_WEIGHT_FORMAT: FULL_MATRIX",
        "EDGE_WEIGHT_SECTION",
    ]
    return "\n".join([*header, *(" ".join(map(str, row)) for row in weights.tolist()), "EOF\n"])


def _cycle_in(solution: Path, complaints: bytes) -> list[int]:
    try:
        return [int(word) for word in solution.read_text().split()[1:]]
    except (OSError, ValueError):
        said = complaints.decode(errors="replace").strip()[-300:]
        remedy = spell("tour", "search")
        raise EngineError(f"Concorde gave no tour; try {remedy}. It said: {said}") from None
