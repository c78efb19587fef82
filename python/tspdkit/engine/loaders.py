"""The two ways to start Julia in this process."""

import ctypes
import os
import warnings
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from importlib import import_module
from pathlib import Path

from tspdkit.engine.host import host_state_kept
from tspdkit.engine.probe import Installation
from tspdkit.errors import EngineError

_INIT_FUNCTIONS = ("jl_init_with_image__threading", "jl_init_with_image_file", "jl_init_with_image")


class Julia:
    """A Julia that has started. Only the thread that started it may use this."""

    def __init__(self, library: ctypes.CDLL) -> None:
        self._library = library  # it keeps Julia's command line alive

    def evaluate(self, code: str) -> None:
        report = "showerror(stderr, error); println(stderr); rethrow()"
        guarded = f"try; @eval begin; {code}; end; catch error; {report}; end; nothing"
        # `jl_eval_string` enters the parser in a way that takes a quarter of a second to compile.
        base, main = (
            ctypes.c_void_p.in_dll(self._library, f"jl_{name}_module") for name in ("base", "main")
        )
        include = self._call("jl_get_global", base, self._call("jl_symbol", b"include_string"))
        text = self._call("jl_cstr_to_string", guarded.encode())
        if not self._call("jl_call2", include, main, text):
            raise EngineError("Julia could not load TSPDSim; its own message is above")

    def _call(self, name: str, *arguments: ctypes.c_void_p | bytes) -> ctypes.c_void_p:
        function = self._library[name]
        function.restype = ctypes.c_void_p
        return ctypes.c_void_p(function(*arguments))


def start_libjulia(julia: Installation, threads: int, project: Path | None = None) -> Julia:
    # Julia's libunwind shadows libgcc's unwinder unless that comes first, and then extensions that
    # load later, such as matplotlib's, crash at their first C++ exception.
    with suppress(OSError):
        ctypes.CDLL("libgcc_s.so.1", mode=ctypes.RTLD_GLOBAL)
    library = ctypes.CDLL(julia.library, mode=ctypes.RTLD_GLOBAL)
    # Threaded garbage collection crashes unless Julia handles signals.
    words = [julia.executable, "--handle-signals=yes", "--startup-file=no", f"--threads={threads}"]
    words += [f"--project={project}"] if project else []
    argv = (ctypes.c_char_p * (len(words) + 1))(*map(os.fsencode, words))
    library.argv = argv  # type: ignore[attr-defined]  # Julia keeps pointers into it
    initialise = next(getattr(library, name) for name in _INIT_FUNCTIONS if hasattr(library, name))
    with host_state_kept():
        library.jl_parse_opts(
            ctypes.byref(ctypes.c_int(len(words))),
            ctypes.byref(ctypes.cast(argv, ctypes.POINTER(ctypes.c_char_p))),
        )
        initialise(os.fsencode(Path(julia.executable).parent), os.fsencode(julia.image))
    return Julia(library)


def start_juliacall(threads: int, if_idle: Callable[[Callable[[], object]], None]) -> Julia:
    """Start Julia on this thread, to which `if_idle` brings work from others."""
    settings = {
        "PYTHON_JULIACALL_HANDLE_SIGNALS": "yes",
        "PYTHON_JULIACALL_THREADS": str(threads),
        "PYTHON_JULIACALL_AUTOLOAD_IPYTHON_EXTENSION": "no",
    }
    with host_state_kept(), _default_variables(settings), warnings.catch_warnings():
        warnings.filterwarnings("ignore", "torch was imported before juliacall")
        try:
            library = import_module("juliacall").CONFIG["lib"]
        except Exception as error:  # it raises a plain Exception, among others
            raise EngineError(f"juliacall could not start Julia: {error}") from error
    # At exit juliacall shuts Julia down from the main thread, where it would wait for ever for
    # ours. A shutdown from ours halts the main thread instead, if that has called juliacall. So
    # only Julia's exit hooks are run.
    julia, hooks = juliacalls_julia(), ctypes.c_void_p()
    slot = f"Ptr{{Ptr{{Cvoid}}}}({ctypes.addressof(hooks)})"
    julia.evaluate(f"unsafe_store!({slot}, @cfunction(Base._atexit, Cvoid, (Cint,)))")
    run_hooks = ctypes.cast(hooks, ctypes.PYFUNCTYPE(None, ctypes.c_int))
    library.jl_atexit_hook = lambda status: if_idle(lambda: run_hooks(status))
    return julia


def juliacalls_julia() -> Julia:
    """The Julia that juliacall has started, through a handle that lets other threads run."""
    julia = Julia(ctypes.CDLL(import_module("juliacall").CONFIG.get("libpath")))
    # PythonCall leaves a task and a finalizer to be compiled, which a first search would pay for.
    julia.evaluate("yield(); GC.gc(false)")
    return julia


@contextmanager
def _default_variables(settings: dict[str, str]) -> Iterator[None]:
    """Set the variables that the user has not, without passing them on to later processes."""
    added = {name: value for name, value in settings.items() if name not in os.environ}
    os.environ.update(added)
    try:
        yield
    finally:
        for name in added:
            del os.environ[name]
