"""The two ways to start Julia in this process. Each returns a function that evaluates code."""

import atexit
import ctypes
import os
import signal
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path

from tspdkit.engine.installation import Installation
from tspdkit.errors import EngineError

Evaluate = Callable[[str], object]

_INIT_FUNCTIONS = ("jl_init_with_image__threading", "jl_init_with_image_file", "jl_init_with_image")


def start_libjulia(julia: Installation, threads: int, project: Path) -> Evaluate:
    # Julia's libunwind shadows libgcc's unwinder unless that comes first, and then extensions that
    # load later, such as matplotlib's, crash at their first C++ exception.
    with suppress(OSError):
        ctypes.CDLL("libgcc_s.so.1", mode=ctypes.RTLD_GLOBAL)
    library = ctypes.CDLL(julia.library, mode=ctypes.RTLD_GLOBAL)
    # Threaded garbage collection crashes unless Julia handles signals.
    words = [julia.executable, "--handle-signals=yes", "--startup-file=no"]
    words += [f"--threads={threads}", f"--project={project}"]
    argv = (ctypes.c_char_p * (len(words) + 1))(*map(os.fsencode, words))
    library.argv = argv  # type: ignore[attr-defined]  # Julia keeps pointers into it
    initialise = next(getattr(library, name) for name in _INIT_FUNCTIONS if hasattr(library, name))
    with _python_keeps_its_signals():
        library.jl_parse_opts(
            ctypes.byref(ctypes.c_int(len(words))),
            ctypes.byref(ctypes.cast(argv, ctypes.POINTER(ctypes.c_char_p))),
        )
        initialise(os.fsencode(Path(julia.executable).parent), os.fsencode(julia.image))
    library.jl_eval_string.restype = ctypes.c_void_p

    def evaluate(code: str) -> None:
        if not library.jl_eval_string(code.encode()):
            raise EngineError("Julia could not load TSPDSim; its own message is above")

    return evaluate


def start_juliacall(
    threads: int, on_julia_thread: Callable[[Callable[[], object]], None]
) -> Evaluate:
    os.environ.setdefault("PYTHON_JULIACALL_HANDLE_SIGNALS", "yes")
    os.environ.setdefault("PYTHON_JULIACALL_THREADS", str(threads))
    os.environ.setdefault("PYTHON_JULIACALL_AUTOLOAD_IPYTHON_EXTENSION", "no")
    with _python_keeps_its_signals(), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "torch was imported before juliacall")
        evaluate: Evaluate = import_module("juliacall").Main.seval
    # juliacall shuts Julia down from the main thread, where a collection would wait for ever
    # for Julia's own, idle thread. Exit handlers run last first, so this one precedes it.
    atexit.register(on_julia_thread, lambda: evaluate("GC.enable(false)"))
    return evaluate


@contextmanager
def _python_keeps_its_signals() -> Iterator[None]:
    """Undo Julia's capture of Ctrl-C. The `signal` module cannot, outside the main thread."""
    if os.name != "posix":
        yield
        return
    sigaction = ctypes.CDLL(None).sigaction
    saved = {number: ctypes.create_string_buffer(512) for number in (signal.SIGINT, signal.SIGTERM)}
    for number, action in saved.items():
        sigaction(int(number), None, action)
    try:
        yield
    finally:
        for number, action in saved.items():
            sigaction(int(number), action, None)
