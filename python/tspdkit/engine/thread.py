"""The one thread that may talk to Julia.

Julia hangs when it is called from a thread that did not start it. Giving it a thread of its own
lets any Python thread call it, and leaves the main thread free to hear Ctrl-C.
"""

import threading
from collections.abc import Callable
from queue import SimpleQueue
from typing import Any

from tspdkit.errors import EngineError

STACK_BYTES = 64 * 2**20  # Julia's compiler recurses deeply


class Task:
    """Work for Julia's thread, and its outcome."""

    def __init__(self, work: Callable[[], Any]) -> None:
        self._work = work
        self._value: Any = None
        self._error: BaseException | None = None
        self._finished = False
        self._running = threading.Lock()
        self._running.acquire()

    def run(self) -> None:
        try:
            self._value = self._work()
        except BaseException as error:
            self._error = error
        self._finished = True
        self._running.release()

    def wait(self, seconds: float) -> bool:
        return self._finished or self._running.acquire(timeout=seconds)

    def outcome(self) -> Any:
        while not self.wait(0.1):
            pass
        if self._error is not None:
            raise self._error
        return self._value


class OwnThread:
    def __init__(self) -> None:
        self._tasks: SimpleQueue[Task] = SimpleQueue()
        usual = threading.stack_size(STACK_BYTES)
        threading.Thread(target=self._serve, name="julia", daemon=True).start()
        threading.stack_size(usual)

    def submit(self, work: Callable[[], Any]) -> Task:
        self._tasks.put(task := Task(work))
        return task

    def _serve(self) -> None:
        while True:
            self._tasks.get().run()


class MainThread:
    """For a Julia that the user's own `import juliacall` has already started."""

    def submit(self, work: Callable[[], Any]) -> Task:
        if threading.current_thread() is not threading.main_thread():
            raise EngineError(
                "juliacall was imported before tspdkit started Julia, so only the main thread "
                "can call it. Let tspdkit start Julia to call it from any thread."
            )
        task = Task(work)
        task.run()
        return task
