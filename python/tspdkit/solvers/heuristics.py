"""The named methods, as in `heuristics.dps(instance, g=25)` or `heuristics.dps.solve_all(...)`."""

from tspdkit.solvers import method as _method


def __getattr__(name: str) -> _method.Method:
    if not name.startswith("_") and (found := _method.all_heuristics().get(name.replace("_", "-"))):
        return found
    raise AttributeError(f"there is no heuristic called {name!r}")


def __dir__() -> list[str]:
    return [name.replace("-", "_") for name in _method.all_heuristics()]
