"""Starts Julia on first use, and carries calls to it."""

import ctypes
import os
import sys
import threading
import zlib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from tspdkit.engine import installation, loaders
from tspdkit.engine.thread import MainThread, OwnThread, Task
from tspdkit.engine.wire import Request, dropped_handles, read_reply
from tspdkit.errors import EngineError, InputError
from tspdkit.paths import bundled, cache_folder

SUCCESS, BAD_INPUT, FAILURE = range(3)
POLL_SECONDS = 0.1

_ENTRY_TYPE = ctypes.CFUNCTYPE(ctypes.c_void_p, ctypes.c_void_p)


class Runtime:
    def __init__(self) -> None:
        self.process = os.getpid()
        self.loader = ""
        self._thread = MainThread() if "juliacall" in sys.modules else OwnThread()
        self._evaluate: loaders.Evaluate | None = None
        self._serve: Callable[[int], int] | None = None

    def submit(self, name: str, arguments: tuple[Any, ...]) -> Task:
        dropped = [dropped_handles.popleft() for _ in range(len(dropped_handles))]
        request = Request([name, arguments, dropped])
        return self._thread.submit(lambda: self._exchange(request))

    def _exchange(self, request: Request) -> Any:
        self._serve = self._serve or self._start()
        status, value = read_reply(self._serve(request.address), request)
        if status == SUCCESS:
            return value
        raise InputError(value) if status == BAD_INPUT else EngineError(f"Julia: {value}")

    def _start(self) -> Callable[[int], int]:
        from filelock import FileLock

        # The lock keeps two first runs from downloading or precompiling over each other.
        try:
            with FileLock(cache_folder() / "start.lock"):
                self._evaluate = self._evaluate or self._start_julia()
                self._run(f"pushfirst!(LOAD_PATH, {_literal(bundled('julia'))}); import TSPDSim")
        except OSError as error:
            raise EngineError(
                f"could not start Julia: {error}. TSPDKIT_CACHE must be a writable folder, and "
                "TSPDKIT_JULIA, if it is set, a working Julia."
            ) from error
        address = ctypes.c_int64()
        slot = f"Ptr{{Int64}}({ctypes.addressof(address)})"
        self._run(f"unsafe_store!({slot}, TSPDSim.CAPI.serve_address())")
        return _ENTRY_TYPE(address.value)

    def _start_julia(self) -> loaders.Evaluate:
        julia = installation.choose()
        self.loader = julia.loader
        if julia.loader == "juliacall":
            return loaders.start_juliacall(_thread_count(), self._finish_briefly)
        # Julia keys its compiled files by project, so two installed copies each get their own.
        project = cache_folder() / "projects" / f"{zlib.crc32(bytes(bundled('julia'))):08x}"
        return loaders.start_libjulia(julia, _thread_count(), project)

    def _finish_briefly(self, work: Callable[[], object]) -> None:
        self._thread.submit(work).wait(1.0)

    def _run(self, code: str) -> None:
        assert self._evaluate is not None
        report = "showerror(stderr, error); println(stderr); rethrow()"
        self._evaluate(f"try; @eval begin; {code}; end; catch error; {report}; end; nothing")


_runtime: Runtime | None = None
_creation = threading.Lock()


def call(
    name: str,
    *arguments: Any,
    on_wait: Callable[[], None] | None = None,
    on_interrupt: Callable[[], None] | None = None,
) -> Any:
    """Run the function `name` of `TSPDSim.CAPI`, from any thread.

    Arguments and results are None, booleans, numbers, text, lists, dictionaries, handles and
    arrays. Julia shares the memory of a C-ordered array and sees its axes reversed. `on_wait` is
    called ten times a second. Ctrl-C calls `on_interrupt`, which must make Julia return soon;
    without one, and on a second Ctrl-C, `KeyboardInterrupt` is raised while Julia runs on.
    """
    task = _current().submit(name, arguments)
    while True:
        try:
            while not task.wait(POLL_SECONDS):
                if on_wait:
                    on_wait()
            return task.outcome()
        except KeyboardInterrupt:
            if on_interrupt is None:
                raise
            on_interrupt()
            on_interrupt = None


def describe() -> dict[str, Any]:
    """Julia's version, thread count, executable and loader."""
    facts = call("runtime")
    executable = Path(facts.pop("folder"), "julia.exe" if os.name == "nt" else "julia")
    return facts | {"executable": str(executable), "loader": _current().loader}


def _current() -> Runtime:
    global _runtime
    if _runtime is None:
        with _creation:
            _runtime = _runtime or Runtime()
    if _runtime.process != os.getpid():
        raise EngineError(
            "Julia cannot run in a process that was forked after it started. "
            'Use multiprocessing.get_context("spawn") instead.'
        )
    return _runtime


def _thread_count() -> int:
    if (wanted := os.environ.get("JULIA_NUM_THREADS", "")).isdecimal():
        return max(1, int(wanted))
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def _literal(path: Path) -> str:
    """Julia code for `path`, whatever characters it holds."""
    return '"' + "".join(f"\\x{byte:02x}" for byte in bytes(path)) + '"'
