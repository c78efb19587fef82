"""Runs the programs that fetch and examine a Julia."""

import re
import subprocess
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tspdkit.errors import EngineError
from tspdkit.paths import cache_folder

# The line that says most: the dynamic linker's, or else an exception's.
_CAUSES = (
    r"\S+: version `\S+' not found(?: \(required by [^)]*\))?",
    r"^\S*(?:ERROR|Error|Exception)[:(].*",
    r"^.*\S.*",
)


def run(*command: str | Path, folder: Path | None = None) -> str:
    """What `command` prints. If it fails, the error gives its reason."""
    name = Path(command[0]).name
    try:
        done = subprocess.run(
            command, cwd=folder, capture_output=True, text=True, errors="replace", input=""
        )
    except OSError as error:
        raise EngineError(f"{name} could not be run: {error.strerror}") from None
    if done.returncode == 0:
        return done.stdout
    for pattern in _CAUSES:
        if causes := re.findall(pattern, done.stderr, re.MULTILINE):
            raise EngineError(causes[-1].strip())
    raise EngineError(f"{name} failed with status {done.returncode}")


def announce(message: str) -> None:
    print(message, file=sys.stderr, flush=True)


@contextmanager
def one_process_at_a_time() -> Iterator[None]:
    """Keeps two first runs from downloading or precompiling over each other."""
    from filelock import FileLock  # slow to import, and most runs need no lock

    with FileLock(cache_folder() / "start.lock"):
        yield
