"""Starts Julia on first use, and carries calls to it."""

import ctypes
import os
import sys
import threading
import zlib
from collections.abc import Callable
from contextlib import nullcontext
from pathlib import Path
from typing import Any

from tspdkit.engine import installation, loaders, probe
from tspdkit.engine.host import host_state_kept
from tspdkit.engine.programs import one_process_at_a_time
from tspdkit.engine.thread import Callback, MainThread, OwnThread
from tspdkit.engine.wire import Request, dropped_handles, read_reply
from tspdkit.errors import EngineError, InputError
from tspdkit.paths import bundled, cache_folder

SUCCESS, BAD_INPUT, FAILURE = range(3)

_ENTRY_TYPE = ctypes.CFUNCTYPE(ctypes.c_void_p, ctypes.c_void_p)


class Runtime:
    def __init__(self) -> None:
        self.process = os.getpid()
        self.thread = MainThread() if "juliacall" in sys.modules else OwnThread()
        self.chosen = probe.JULIACALL
        self._julia: loaders.Julia | None = None
        self._serve: Callable[[int], int] | None = None

    def exchange(self, request: Request) -> object:
        self._serve = self._serve or self._start()
        status, value = read_reply(self._serve(request.address), request)
        if status == SUCCESS:
            return value
        raise InputError(value) if status == BAD_INPUT else EngineError(f"Julia: {value}")

    def _start(self) -> Callable[[int], int]:
        try:
            self._julia = self._julia or self._start_julia()
            return self._load(self._julia)
        except OSError as error:
            raise EngineError(
                f"could not start Julia: {error}. TSPDKIT_CACHE must be a writable folder, and "
                "TSPDKIT_JULIA, if it is set, a working Julia."
            ) from error

    def _start_julia(self) -> loaders.Julia:
        if isinstance(self.thread, MainThread):
            return loaders.juliacalls_julia()
        self.chosen = installation.choose()
        if self.chosen.loader == "libjulia":
            # Julia keys its compiled files by project, so two installed copies each get their own.
            project = cache_folder() / "projects" / f"{zlib.crc32(bytes(bundled('julia'))):08x}"
            return loaders.start_libjulia(self.chosen, _thread_count(), project)
        try:
            return loaders.start_juliacall(_thread_count(), self.thread.run_if_idle)
        except EngineError:
            probe.forget_juliacall()
            raise

    def _load(self, julia: loaders.Julia) -> Callable[[int], int]:
        # Current releases have a lock of their own for precompiling, which they do in a child
        # process that shares our descriptors.
        with one_process_at_a_time() if self.chosen.is_old else nullcontext(), host_state_kept():
            julia.evaluate(f"pushfirst!(LOAD_PATH, {_literal(bundled('julia'))}); import TSPDSim")
        addresses = (ctypes.c_int64 * 2)()
        julia.evaluate(f"TSPDSim.CAPI.tell_addresses({ctypes.addressof(addresses)})")
        serve, step_aside = addresses
        if step_aside and isinstance(self.thread, OwnThread):
            if self.chosen.loader == "juliacall":
                julia.evaluate("TSPDSim.CAPI.lend_event_loop()")
            # Between calls this thread waits in Python, where a collection must not wait for it.
            ctypes.CFUNCTYPE(ctypes.c_int8)(step_aside)()
        return _ENTRY_TYPE(serve)


_runtime: Runtime | None = None
_creation = threading.Lock()


def call(
    name: str,
    *arguments: object,
    on_wait: Callback = None,
    on_interrupt: Callback = None,
) -> Any:
    """Run the function `name` of `TSPDSim.CAPI`, from any thread.

    Arguments and results are None, booleans, numbers, text, lists, dictionaries, handles and
    arrays. Julia shares the memory of a C-ordered array and sees its axes reversed. `on_wait` is
    called ten times a second. Ctrl-C calls `on_interrupt`, which must make Julia return soon;
    without one, and on a second Ctrl-C, `KeyboardInterrupt` is raised while Julia runs on.
    """
    runtime = _current()
    dropped = [dropped_handles.popleft() for _ in range(len(dropped_handles))]
    request = Request([name, arguments, dropped])
    return runtime.thread.run(lambda: runtime.exchange(request), on_wait, on_interrupt)


def describe() -> dict[str, Any]:
    """Julia's version, thread count, executable and loader."""
    facts = call("runtime")
    executable = Path(facts.pop("folder"), "julia.exe" if os.name == "nt" else "julia")
    return facts | {"executable": str(executable), "loader": _current().chosen.loader}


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
