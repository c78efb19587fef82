"""Gives the host program back what Julia takes over as it starts."""

import ctypes
import locale
import os
import signal
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager, suppress

# Julia's collector stops its threads with faults, and its errors for a stack overflow and a
# division by zero come from them too.
JULIAS_SIGNALS = ("SIGSEGV", "SIGBUS", "SIGFPE")
# Julia waits for its child processes, and pauses its threads, with these. It may keep them unless
# the host has a use for them.
LENT_SIGNALS = ("SIGCHLD", "SIGUSR2")
_SIGACTION_BYTES = 512  # more than any platform's `struct sigaction`


@contextmanager
def host_state_kept() -> Iterator[None]:
    with ExitStack() as restore:
        restore.callback(locale.setlocale, locale.LC_ALL, locale.setlocale(locale.LC_ALL))
        if os.name == "posix":
            _keep_signals(restore)
            _keep_descriptors(restore)
        yield


def _keep_signals(restore: ExitStack) -> None:
    # The `signal` module serves only the main thread, and cannot see handlers written in C.
    sigaction = ctypes.CDLL(None).sigaction
    for number in signal.Signals:
        action = ctypes.create_string_buffer(_SIGACTION_BYTES)
        if number.name in JULIAS_SIGNALS or sigaction(int(number), None, action) != 0:
            continue
        has_handler = ctypes.c_void_p.from_buffer(action).value is not None
        if has_handler or number.name not in LENT_SIGNALS:
            restore.callback(sigaction, int(number), action, None)


def _keep_descriptors(restore: ExitStack) -> None:
    """Julia makes the standard streams non-blocking, and a full pipe then loses what is printed."""
    for descriptor in range(3):
        with suppress(OSError):  # the host may have closed it
            restore.callback(os.set_blocking, descriptor, os.get_blocking(descriptor))
