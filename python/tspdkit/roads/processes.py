"""Runs OSRM's programs so that they end with this process, even if it is killed."""

import os
import re
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import IO

from tspdkit.errors import EngineError
from tspdkit.roads.programs import program

_TETHER = Path(__file__).with_name("tether.py")
_DECORATION = re.compile(r"\x1b\[[\d;]*m|\[[-\dT:.]+\] \[\w+\] ")


def run(name: str, *arguments: str | Path, listen: Callable[[str], None]) -> None:
    """Run a program to its end, and pass on each line that it prints."""
    with _started(name, *arguments) as (process, output):
        last: deque[str] = deque(maxlen=3)
        for line in _lines(output):
            last.append(line)
            listen(line)
        if (status := process.wait()) != 0:
            cause = "it was killed, probably for lack of memory" if status == 137 else ""
            raise EngineError(f"osrm-{name} failed: {cause or ' '.join(last)}")


@contextmanager
def serving(graph: Path, *settings: str) -> Iterator[str]:
    """The URL of a server for `graph`, on a loopback port that the system picks."""
    address = ("--ip=127.0.0.1", "--port=0")
    with _started("routed", graph, *address, "--mmap=1", *settings) as (_, output):
        line = ""
        for line in _lines(output):
            if listening := re.search(r"Listening on: (\S+)", line):
                break
        else:
            raise EngineError(f"osrm-routed did not start: {line}; delete {graph.parent} and retry")
        # A full pipe would stall the server.
        threading.Thread(target=_drain, args=[output], daemon=True).start()
        yield f"http://{listening[1]}"


@contextmanager
def _started(name: str, *arguments: str | Path) -> Iterator[tuple[subprocess.Popen[str], IO[str]]]:
    with subprocess.Popen(
        [sys.executable, "-I", "-S", _TETHER, program(name), *arguments],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        env=os.environ | {"DISABLE_ACCESS_LOGGING": "1"},
        text=True,
        errors="replace",
    ) as process:
        assert process.stdin is not None
        assert process.stdout is not None
        try:
            yield process, process.stdout
        finally:
            with suppress(OSError):  # a byte, since a forked process may hold the pipe open
                os.write(process.stdin.fileno(), b"\n")


def _drain(output: IO[str]) -> None:
    with suppress(ValueError):  # closed already, after a very short use
        output.read()


def _lines(output: IO[str]) -> Iterator[str]:
    for line in output:
        if text := _DECORATION.sub("", line).strip():
            yield text
