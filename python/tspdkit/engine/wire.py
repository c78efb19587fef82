"""Values as a tape of 64-bit words. `TSPDSim/src/capi/wire.jl` is the other end."""

import ctypes
import math
import struct
from array import array
from collections import deque
from collections.abc import Iterator, Mapping
from itertools import count
from numbers import Integral, Real
from typing import Any, NoReturn

import numpy as np
from numpy.typing import NDArray

NOTHING, BOOLEAN, INTEGER, FLOAT, TEXT, ARRAY, LIST, FIELDS, HANDLE = range(9)
ELEMENT_TYPES = [np.dtype(name) for name in ("f8", "f4", "i8", "i4", "u1", "?")]

dropped_handles: deque[int] = deque()


class Handle:
    """A Julia object. It keeps alive the arrays of the call that made it, which it may share."""

    def __init__(self, number: int, request: "Request") -> None:
        self.number = number
        self._request = request
        self._dropped = dropped_handles

    def __del__(self) -> None:
        # Julia may be busy, so the release travels with the next request.
        self._dropped.append(self.number)

    def __reduce__(self) -> NoReturn:
        raise TypeError("a Julia object cannot be copied or sent to another process")


class Request:
    """An encoded value, with everything that its addresses point to."""

    def __init__(self, value: object) -> None:
        self._tape = array("q")
        self._referents: list[object] = []
        self._encode(value)

    @property
    def address(self) -> int:
        return self._tape.buffer_info()[0]

    def _encode(self, value: object) -> None:
        if value is None:
            self._tape.append(NOTHING)
        elif isinstance(value, str):
            text = array("B", value.encode() + b"\0")
            self._referents.append(text)
            self._tape.extend((TEXT, text.buffer_info()[0], len(text) - 1))
        elif isinstance(value, list | tuple):
            self._tape.extend((LIST, len(value)))
            for item in value:
                self._encode(item)
        elif isinstance(value, Handle):
            self._referents.append(value)
            self._tape.extend((HANDLE, value.number))
        elif isinstance(value, np.ndarray):
            self._encode_array(value)
        elif isinstance(value, bool | np.bool_):
            self._tape.extend((BOOLEAN, int(value)))
        elif isinstance(value, Integral):
            self._tape.extend((INTEGER, int(value)))
        elif isinstance(value, Real):
            self._tape.extend((FLOAT, *struct.unpack("q", struct.pack("d", value))))
        elif isinstance(value, Mapping):
            self._tape.extend((FIELDS, len(value)))
            for key, item in value.items():
                self._encode(key)
                self._encode(item)
        else:
            raise TypeError(f"a {type(value).__name__} cannot be sent to Julia")

    def _encode_array(self, values: NDArray[np.generic]) -> None:
        if values.dtype not in ELEMENT_TYPES:
            raise TypeError(f"an array of {values.dtype} cannot be sent to Julia")
        values = np.require(values, requirements=["C", "A"])
        self._referents.append(values)
        self._tape.extend((ARRAY, ELEMENT_TYPES.index(values.dtype), values.ctypes.data))
        self._tape.append(values.ndim)
        for length in reversed(values.shape):
            self._tape.extend((INTEGER, length))


def read_reply(address: int, request: Request) -> tuple[int, Any]:
    """The status and the value at `address`, copied out of Julia's memory."""
    tape = ctypes.cast(address, ctypes.POINTER(ctypes.c_int64))
    words = (tape[index] for index in count())
    return next(words), _decode(words, request)


def _decode(words: Iterator[int], request: Request) -> Any:
    tag = next(words)
    if tag == NOTHING:
        return None
    word = next(words)
    if tag == BOOLEAN:
        return bool(word)
    if tag == INTEGER:
        return word
    if tag == FLOAT:
        return struct.unpack("d", struct.pack("q", word))[0]
    if tag == TEXT:
        return ctypes.string_at(word, next(words)).decode(errors="replace")
    if tag == ARRAY:
        address, rank = next(words), next(words)
        shape = [_decode(words, request) for _ in range(rank)]
        values = np.empty(math.prod(shape), ELEMENT_TYPES[word])
        ctypes.memmove(values.ctypes.data, address, values.nbytes)
        return values.reshape(shape[::-1])
    if tag == LIST:
        return [_decode(words, request) for _ in range(word)]
    if tag == FIELDS:
        return {_decode(words, request): _decode(words, request) for _ in range(word)}
    return Handle(word, request)
