"""One evaluation: its values, its output and Ctrl-C."""

import codecs
import sys
from collections.abc import Mapping
from contextlib import ExitStack
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any, BinaryIO, TextIO

import numpy as np
from numpy.typing import NDArray

from tspdkit import engine
from tspdkit.errors import EngineError, InputError

# One flag for the life of the process, because a `Stop` that a cell makes may outlive the cell.
_cancel = np.zeros(1, np.int64)


class JuliaError(EngineError):
    """The code that was evaluated raised an error."""

    def _render_traceback_(self) -> list[str]:
        # IPython shows this in place of Python's frames, which say nothing about the cause.
        return f"Julia: {self}".splitlines()


class _Relay:
    """Passes on to a stream what Julia has added to a file."""

    def __init__(self, source: BinaryIO, stream: TextIO) -> None:
        self._source, self._stream = source, stream
        self._decoder = codecs.getincrementaldecoder("utf-8")(errors="replace")

    def forward(self) -> None:
        if text := self._decoder.decode(self._source.read()):
            self._stream.write(text)
            self._stream.flush()


def run_cell(code: str, variables: Mapping[str, object], *, show: bool) -> Any:
    """Run `code`, and print its last value if `show`, or else return it."""
    values = {name: _for_julia(name, value) for name, value in variables.items()}
    interrupts: list[bool] = []
    with ExitStack() as stack:
        folder = Path(stack.enter_context(TemporaryDirectory(ignore_cleanup_errors=True)))
        streams = {"out": sys.stdout, "err": sys.stderr}
        relays = [
            _Relay(stack.enter_context((folder / name).open("w+b", buffering=0)), stream)
            for name, stream in streams.items()
        ]

        def forward() -> None:
            for relay in relays:
                relay.forward()

        def interrupt() -> None:
            interrupts.append(True)
            _cancel.fill(1)

        def wait() -> None:
            if interrupts:
                _cancel.fill(1)  # again, in case Julia was still starting and has since cleared it
            forward()

        stack.callback(forward)
        cell = {name: str(folder / name) for name in streams} | {"cancel": _cancel, "show": show}
        value, error = engine.call(
            "evaluate_code", code, values, cell, on_wait=wait, on_interrupt=interrupt
        )
    if interrupts:
        raise KeyboardInterrupt
    if error is not None:
        raise JuliaError(error)
    return _from_julia(value)


def _for_julia(name: str, value: object) -> object:
    if value is None or isinstance(value, str | float | np.number | np.bool_ | engine.Handle):
        return _for_julia(name, value.item()) if isinstance(value, np.generic) else value
    if isinstance(value, int) and -(2**63) <= value < 2**63:
        return value
    if isinstance(value, list | tuple | range):
        return [_for_julia(name, item) for item in value]
    if isinstance(value, Mapping) and all(isinstance(key, str) for key in value):
        return {key: _for_julia(name, item) for key, item in value.items()}
    if hasattr(value, "__array__"):
        return _array_for_julia(name, np.asarray(value))
    raise InputError(f"{name} holds a {type(value).__name__} that cannot be passed to Julia")


def _array_for_julia(name: str, array: NDArray[Any]) -> object:
    if array.ndim == 0 or array.dtype.kind not in "biuf":
        return _for_julia(name, array.tolist())
    if array.dtype not in (np.bool_, np.uint8, np.int32, np.float32):
        if array.dtype.kind == "u" and array.max(initial=0) >= 2**63:
            raise InputError(f"{name} holds a number that does not fit Julia's Int64")
        array = array.astype(np.float64 if array.dtype.kind == "f" else np.int64, copy=False)
    return array.T  # the engine reverses the axes


def _from_julia(value: object) -> object:
    if isinstance(value, list):
        return [_from_julia(item) for item in value]
    if isinstance(value, dict):
        return {key: _from_julia(item) for key, item in value.items()}
    return value.T if isinstance(value, np.ndarray) else value
