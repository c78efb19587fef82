"""Tours that are proven optimal, by HiGHS with subtour cuts."""

import math
import time
from concurrent.futures import Future
from importlib import import_module
from threading import Thread

from tspdkit.problems import Instance
from tspdkit.problems.stops import Floats
from tspdkit.solvers.tours.subtours import SubtourModel

MAX_NODES = 500


def obstacle(instance: Instance) -> str | None:
    """Why a proof is not attempted for `instance`, if it is not."""
    if instance.size > MAX_NODES:
        return f"takes up to {MAX_NODES} nodes, and there are {instance.size:,}"
    return None


def optimal_tour(
    times: Floats, incumbent: list[int], seconds: float = math.inf
) -> tuple[list[int] | None, float]:
    """An optimal closed tour, or None if `seconds` were not enough, and the seconds it took.

    The shorter the closed tour `incumbent` is, the more edges are ruled out early.
    """
    import_module("scipy.optimize")  # slow, and no part of the solve
    started = time.perf_counter()
    model = SubtourModel(times, incumbent, deadline=started + seconds)
    outcome: Future[list[int] | None] = Future()

    def work() -> None:
        try:
            outcome.set_result(model.optimal_tour())
        except Exception as error:
            outcome.set_exception(error)

    # HiGHS cannot be interrupted, so this thread stays free to notice Ctrl-C.
    Thread(target=work, daemon=True).start()
    try:
        return outcome.result(), time.perf_counter() - started
    finally:
        model.deadline = -math.inf
