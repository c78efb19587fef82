"""Starts and stops a real Julia as juliacall does, without PythonCall.jl and its downloads.

What matters: Julia starts on the importing thread with the GIL held, and is shut down from an exit
handler, on the main thread, where it collects garbage. After that the main thread calls it again.
"""

import atexit
import ctypes
import json
import os

_julia = json.loads(os.environ["STAND_IN_JULIA"])
_library = ctypes.PyDLL(_julia["library"], mode=ctypes.RTLD_GLOBAL)
CONFIG = {"lib": _library, "libpath": _julia["library"]}

_words = [
    _julia["executable"],
    "--threads=" + os.environ["PYTHON_JULIACALL_THREADS"],
    "--handle-signals=" + os.environ["PYTHON_JULIACALL_HANDLE_SIGNALS"],
]
_argv = ctypes.cast((ctypes.c_char_p * 4)(*map(str.encode, _words)), ctypes.c_void_p)
_library.jl_parse_opts(ctypes.byref(ctypes.c_int(len(_words))), ctypes.byref(_argv))
_library.jl_init()
_library.jl_eval_string(
    b'atexit(() -> (GC.gc(false); println("exit hook on thread ", Threads.threadid())))'
)
_library.jl_eval_string.restype = _library.jl_unbox_voidpointer.restype = ctypes.c_void_p
_boxed = ctypes.c_void_p(_library.jl_eval_string(b"@cfunction(sleep, Cvoid, (Float64,))"))
sleep = ctypes.PYFUNCTYPE(None, ctypes.c_double)(_library.jl_unbox_voidpointer(_boxed))
atexit.register(sleep, 0.001)
atexit.register(lambda: _library.jl_atexit_hook(0))
