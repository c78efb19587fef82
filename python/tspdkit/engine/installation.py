"""Chooses a Julia on the first run, and remembers the choice."""

import json
import os
import shutil
import time
from collections.abc import Callable
from contextlib import suppress
from dataclasses import asdict, dataclass
from pathlib import Path

from tspdkit.engine import conda, debian, probe
from tspdkit.engine.probe import Installation, embeddable, working_juliacall
from tspdkit.engine.programs import announce, one_process_at_a_time
from tspdkit.errors import EngineError
from tspdkit.paths import atomic_write, cache_folder

FORMAT_VERSION = 1
RETRY_SECONDS = 7 * 24 * 3600  # how long an old Julia stands before the downloads are tried again
REMEDY = "Install Julia 1.5 or later, and put it on PATH or name it in TSPDKIT_JULIA."


@dataclass(frozen=True)
class _Choice:
    julia: Installation
    is_settled: bool  # otherwise it only stands if nothing better is found


def choose() -> Installation:
    """The Julia to use."""
    named = os.environ.get("TSPDKIT_JULIA", "")
    routes = {
        "juliacall": working_juliacall,
        "conda-forge": _from_conda_forge,
        "debian": _from_debian,
    }
    if named in routes:
        with one_process_at_a_time():
            return routes[named]()
    if named:
        return embeddable(named)
    if (choice := _recall()) and choice.is_settled:
        return choice.julia
    with one_process_at_a_time():
        # Another process may have chosen while this one waited.
        if (choice := _recall()) and choice.is_settled:
            return choice.julia
        julia = _search(choice.julia if choice else None)
        fields = {"julia": asdict(julia), "programs": _programs(), "chosen": time.time()}
        with atomic_write(_record()) as scratch:
            scratch.write_text(json.dumps({"version": FORMAT_VERSION} | fields))
        return julia


def _record() -> Path:
    return cache_folder() / "julia.json"


def _programs() -> list[str | None]:
    """What the routes depend on, as far as it can be seen at no cost."""
    julia = shutil.which("julia")
    return [julia and str(Path(julia).resolve()), conda.installer()]


def _recall() -> _Choice | None:
    with suppress(OSError, ValueError, KeyError, TypeError, EngineError):
        fields = json.loads(_record().read_text())
        if fields["version"] == FORMAT_VERSION:
            kept = fields["julia"]
            if kept["loader"] == "juliacall":
                return _Choice(probe.JULIACALL, True) if probe.juliacall_passed_before() else None
            julia = embeddable(kept["executable"])
            is_recent = time.time() - fields.get("chosen", 0) < RETRY_SECONDS
            nothing_new = is_recent and set(_programs()) <= {None, *fields["programs"]}
            return _Choice(julia, is_settled=nothing_new or not julia.is_old)
    return None


def _search(old: Installation | None) -> Installation:
    """The first current Julia, or else an `old` one, or else Debian's."""
    announce("Looking for a current Julia. Setting one up takes a minute or two, once.")
    routes: dict[str, Callable[[], Installation]] = {
        "juliacall": working_juliacall,
        "PATH": lambda: embeddable("julia"),
        "conda-forge": _from_conda_forge,
    }
    failures = []
    for name, route in routes.items():
        try:
            julia = route()
        except EngineError as error:
            failures.append(f"\n  {name}: {error}")
            announce(f"Passing over {name}: {error}")
            continue
        if not julia.is_old:
            return julia
        old = julia
    try:
        return old or _from_debian()
    except EngineError as error:
        failures.append(f"\n  Debian's packages: {error}")
    raise EngineError(f"found no usable Julia. {REMEDY}{''.join(failures)}")


def _from_conda_forge() -> Installation:
    return embeddable(conda.install_conda_julia(cache_folder() / "conda-julia"))


def _from_debian() -> Installation:
    return embeddable(debian.unpack_debian_julia(cache_folder() / "debian-julia"))
