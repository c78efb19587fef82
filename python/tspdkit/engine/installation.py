"""Chooses a Julia on the first run, and remembers the choice."""

import json
import os
import re
import shutil
import subprocess
import sys
from collections.abc import Callable
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Literal

from tspdkit.engine.debian import unpack_debian_julia
from tspdkit.errors import EngineError
from tspdkit.paths import atomic_write, cache_folder

FORMAT_VERSION = 1
REMEDY = "Install Julia 1.5 or later, and put it on PATH or name it in TSPDKIT_JULIA."

_DESCRIBE = (
    'VERSION >= v"1.5" || error("Julia $VERSION is too old"); import Libdl; '
    "println(joinpath(Sys.BINDIR, Base.julia_exename())); "
    'println(abspath(filter(p -> startswith(basename(p), "libjulia."), Libdl.dllist())[1])); '
    "println(unsafe_string(Base.JLOptions().image_file))"
)
# The timeout makes a blocked download fail quickly.
_TRY_JULIACALL = "import socket; socket.setdefaulttimeout(10); import juliacall"


@dataclass(frozen=True)
class Installation:
    loader: Literal["juliacall", "libjulia"]
    executable: str = ""
    library: str = ""
    image: str = ""

    def exists(self) -> bool:
        paths = (self.executable, self.library, self.image)
        return self.loader == "juliacall" or all(Path(path).is_file() for path in paths)


def choose() -> Installation:
    """The Julia to use. The caller holds the start-up lock."""
    named = os.environ.get("TSPDKIT_JULIA", "")
    if named == "juliacall" or "juliacall" in sys.modules:
        return Installation("juliacall")
    if named:
        return _from_debian() if named == "debian" else _inspect(named)
    record = cache_folder() / "julia.json"
    if remembered := _recall(record):
        return remembered
    found = _search()
    with atomic_write(record) as scratch:
        scratch.write_text(json.dumps({"version": FORMAT_VERSION, "julia": asdict(found)}))
    return found


def _recall(record: Path) -> Installation | None:
    try:
        fields = json.loads(record.read_text())
        julia = Installation(**fields["julia"])
        return julia if fields["version"] == FORMAT_VERSION and julia.exists() else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def _search() -> Installation:
    routes: dict[str, Callable[[], Installation]] = {
        "juliacall": _through_juliacall,
        "PATH": lambda: _inspect("julia"),
        "Debian's packages": _from_debian,
    }
    failures = []
    for name, route in routes.items():
        try:
            return route()
        except EngineError as error:
            failures.append(f"\n  {name}: {error}")
    raise EngineError(f"found no usable Julia. {REMEDY}{''.join(failures)}")


def _through_juliacall() -> Installation:
    _announce("First run: asking juliacall for a current Julia, which it may download.")
    _run([sys.executable, "-c", _TRY_JULIACALL])
    return Installation("juliacall")


def _from_debian() -> Installation:
    folder = cache_folder() / "debian-julia"
    if not folder.exists():
        _announce(f"No Julia yet: unpacking Debian's Julia 1.5.3 (about 100 MB) into {folder}.")
    return _inspect(str(unpack_debian_julia(folder)))


def _inspect(command: str) -> Installation:
    executable = shutil.which(command)
    if executable is None:
        raise EngineError(f"there is no program called {command!r}")
    lines = _run([executable, "--startup-file=no", "--compile=min", "-e", _DESCRIBE]).splitlines()
    if len(lines) != 3:
        raise EngineError(f"{executable} is not Julia")
    return Installation("libjulia", *lines)


def _run(command: list[str]) -> str:
    done = subprocess.run(command, capture_output=True, text=True, stdin=subprocess.DEVNULL)
    if done.returncode != 0:
        causes = re.findall(r"^\S*(?:ERROR|Error|Exception):.*", done.stderr, re.MULTILINE)
        raise EngineError(causes[-1].strip() if causes else f"{command[0]} failed")
    return done.stdout


def _announce(message: str) -> None:
    print(message, file=sys.stderr, flush=True)
