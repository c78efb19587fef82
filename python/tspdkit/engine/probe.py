"""Examines a Julia in child processes, since one that cannot be embedded aborts its host."""

import json
import os
import shutil
import sys
import zlib
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Literal

from tspdkit.engine.programs import run
from tspdkit.errors import EngineError
from tspdkit.paths import atomic_write, cache_folder

FORMAT_VERSION = 1

_DESCRIBE = (
    'VERSION >= v"1.5" || error("Julia $VERSION is too old"); import Libdl; '
    "println(joinpath(Sys.BINDIR, Base.julia_exename())); "
    'println(abspath(filter(p -> startswith(basename(p), "libjulia."), Libdl.dllist())[1])); '
    "println(unsafe_string(Base.JLOptions().image_file)); println(VERSION)"
)
# A host may have loaded the system's OpenSSL and C++ library by the time that Julia starts.
_AS_A_HOST = "import hashlib, numpy\ntry: import ssl\nexcept ImportError: pass\n"
_EMBED = """
import sys
sys.path.insert(0, sys.argv[1])
from tspdkit.engine import loaders, probe
loaders.start_libjulia(probe.Installation("libjulia", *sys.argv[2:]), 1).evaluate("nothing")
"""
# The timeout makes a blocked download fail quickly.
_TRY_JULIACALL = "import socket; socket.setdefaulttimeout(10); import juliacall"


@dataclass(frozen=True)
class Installation:
    """A Julia and the way to start it. juliacall knows the rest by itself."""

    loader: Literal["juliacall", "libjulia"]
    executable: str = ""
    library: str = ""
    image: str = ""
    release: str = ""

    @property
    def is_old(self) -> bool:
        """Whether it is older than the oldest release that Julia's makers maintain."""
        return self.loader == "libjulia" and tuple(map(int, self.release.split(".")[:2])) < (1, 10)


JULIACALL = Installation("juliacall")


def working_juliacall() -> Installation:
    """juliacall, if it can get a Julia and start it. Only a success is kept."""
    if not juliacall_passed_before():
        run(sys.executable, "-c", _AS_A_HOST + _TRY_JULIACALL)
        _keep(JULIACALL, _juliacall_record())
    return JULIACALL


def juliacall_passed_before() -> bool:
    return _juliacall_record().exists()


def forget_juliacall() -> None:
    _juliacall_record().unlink(missing_ok=True)


def embeddable(command: str | Path) -> Installation:
    """The Julia that `command` starts, if this Python can embed it. Only a success is kept."""
    executable = shutil.which(command)
    if executable is None:
        raise EngineError(f"there is no program called {str(command)!r}")
    if known := _passed_before(executable):
        return known
    lines = run(executable, "--startup-file=no", "--compile=min", "-e", _DESCRIBE).splitlines()
    if len(lines) != 4:
        raise EngineError(f"{executable} is not Julia")
    # `command` may be a launcher, such as juliaup's, that starts another Julia tomorrow.
    julia = Installation("libjulia", *lines)
    if _passed_before(julia.executable) != julia:
        try:
            run(sys.executable, "-c", _AS_A_HOST + _EMBED, Path(__file__).parents[2], *lines)
        except EngineError as error:
            raise EngineError(
                f"Julia {julia.release} at {executable} cannot run inside this Python: {error}"
            ) from None
        _keep(julia, _libjulia_record(julia.executable))
    return julia


def _keep(julia: Installation, record: Path) -> None:
    with atomic_write(record) as scratch:
        scratch.write_text(json.dumps({"version": FORMAT_VERSION, "julia": asdict(julia)}))


def _passed_before(executable: str) -> Installation | None:
    try:
        fields = json.loads(_libjulia_record(executable).read_text())
        julia = Installation(**fields["julia"])
        is_whole = Path(julia.library).is_file() and Path(julia.image).is_file()
        return julia if fields["version"] == FORMAT_VERSION and is_whole else None
    except (OSError, ValueError, KeyError, TypeError):
        return None


def _libjulia_record(executable: str) -> Path:
    path = Path(executable).resolve()
    return _record(str(path), path.stat().st_mtime_ns, sys.base_prefix)


def _juliacall_record() -> Path:
    """juliacall keeps a Julia for each environment, unless one of these variables names another."""
    named = ("PYTHON_JULIACALL_EXE", "PYTHON_JULIACALL_BINDIR", "PYTHON_JULIAPKG_EXE")
    return _record(sys.prefix, *map(os.environ.get, named))


def _record(*identity: object) -> Path:
    """A result holds for one build of Julia in one build of Python."""
    key = zlib.crc32(ascii((*identity, sys.version)).encode())
    return cache_folder() / "probed" / f"{key:08x}.json"
