"""The one thread that may talk to Julia.

Julia hangs when it is called from a thread that did not start it. Giving it a thread of its own
lets any Python thread call it, and leaves the main thread free to hear Ctrl-C.
"""

import os
import signal
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from queue import SimpleQueue
from typing import Generic, TypeVar

from tspdkit.errors import EngineError

STACK_BYTES = 64 * 2**20  # Julia's compiler recurses deeply
POLL_SECONDS = 0.1

Value = TypeVar("Value")
Callback = Callable[[], None] | None


class _Task(Generic[Value]):
    """Work for Julia's thread, and its outcome."""

    def __init__(self, work: Callable[[], Value]) -> None:
        self._work = work
        self._error: BaseException | None = None
        self._finished = False
        self._running = threading.Lock()
        self._running.acquire()

    def run(self) -> None:
        try:
            self._value = self._work()
        except BaseException as error:
            self._error = error

    def finish(self) -> None:
        self._finished = True
        self._running.release()

    def outcome(self, on_wait: Callback) -> Value:
        while not (self._finished or self._running.acquire(timeout=POLL_SECONDS)):
            if on_wait:
                on_wait()
        if self._error is not None:
            raise self._error
        return self._value


class OwnThread:
    def __init__(self) -> None:
        self._tasks: SimpleQueue[tuple[Callable[[], None], Callable[[], None]]] = SimpleQueue()
        self._is_busy = False
        usual = threading.stack_size(STACK_BYTES)
        self._thread = threading.Thread(target=self._serve, name="julia", daemon=True)
        self._thread.start()
        threading.stack_size(usual)

    def run(self, work: Callable[[], Value], on_wait: Callback, on_interrupt: Callback) -> Value:
        task = _Task(work)
        self._tasks.put((task.run, task.finish))
        try:
            return task.outcome(on_wait)
        except KeyboardInterrupt:
            if on_interrupt is None:
                raise
            on_interrupt()
        return task.outcome(on_wait)

    def run_if_idle(self, work: Callable[[], object]) -> None:
        """Do nothing if Julia runs on after Ctrl-C, or was left behind by a fork."""
        if self._thread.is_alive() and not self._is_busy:
            self.run(work, None, None)

    def _serve(self) -> None:
        while True:
            run, finish = self._tasks.get()
            self._is_busy = True
            run()
            self._is_busy = False
            finish()
            del run, finish  # or the last call's arrays and handles would live until the next


class MainThread:
    """For a Julia that the user's own `import juliacall` has already started."""

    def run(self, work: Callable[[], Value], on_wait: Callback, on_interrupt: Callback) -> Value:
        if threading.current_thread() is not threading.main_thread():
            raise EngineError(
                "juliacall was imported before tspdkit started Julia, so only the main thread "
                "can call it. Let tspdkit start Julia to call it from any thread."
            )
        if on_interrupt and signal.getsignal(signal.SIGINT) is signal.default_int_handler:
            with _watched(on_wait, on_interrupt):
                return work()
        return work()


@contextmanager
def _watched(on_wait: Callback, on_interrupt: Callable[[], None]) -> Iterator[None]:
    """Have another thread make the calls that the main thread cannot while it is in Julia.

    Python's handlers wait for the main thread, but a signal's number is sent to a socket at once.
    """
    import socket

    heard, sent = socket.socketpair()
    heard.settimeout(POLL_SECONDS)
    sent.setblocking(False)

    def watch() -> None:
        while True:
            try:
                number = heard.recv(1)
            except TimeoutError:
                if on_wait:
                    on_wait()
                continue
            if not number:
                return
            if number[0] == signal.SIGINT:
                on_interrupt()
            elif usual_socket >= 0:  # an event loop's, which waits for its own signals there
                with suppress(OSError):
                    os.write(usual_socket, number)

    usual_handler = signal.signal(signal.SIGINT, lambda number, frame: None)
    usual_socket = signal.set_wakeup_fd(sent.fileno())
    watcher = threading.Thread(target=watch, daemon=True)
    watcher.start()
    try:
        yield
    finally:
        signal.set_wakeup_fd(usual_socket)
        sent.close()
        watcher.join()
        heard.close()
        signal.signal(signal.SIGINT, usual_handler)
