"""The one place where a user's file becomes bytes, text and numbers."""

import codecs
import gzip
import logging
import re
import zlib
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cached_property
from pathlib import Path

import numpy as np

from tspdkit.errors import InputError, spell
from tspdkit.formats.limits import MAX_BYTES, MAX_LINES
from tspdkit.paths import protect
from tspdkit.problems.stops import MAX_MAGNITUDE, Floats

# With no handler installed, logging prints a warning's bare text on standard error.
log = logging.getLogger("tspdkit")

_MARKS = {  # UTF-32's come first, because one of them starts like UTF-16's
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
    codecs.BOM_UTF8: "utf-8",
}
_CODE_PAGES = ["cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "mac_roman", "cp850"]
_CODE_PAGES += ["cp932", "gb18030", "cp949", "big5"]
_NOT_TEXT = "has a zero byte, so it is not text; nor is it an xlsx workbook or an HDF5 set"
_WESTERN_LETTERS = set("àáâãäåæçèéêëìíîïñòóôõöøùúûüßœ")
_WESTERN_SIGNS = set("°€£–—\u2018\u2019“”…«»\xa0")


class Source:
    """A file's content, within the size limits. Its errors name the file and the line."""

    def __init__(self, path: Path, encoding: str | None = None, *, renewable: bool = False) -> None:
        protect(path, renewable=renewable)
        self.path = path
        self.name = Path(path.name.removesuffix(".gz")).stem
        self._encoding = encoding
        self._held: list[str] | None = None
        self.data = self._load()

    def error(self, cause: str, line: int | None = None) -> InputError:
        return InputError(f"{self.path}{f', line {line}' if line else ''}: {cause}")

    def warn(self, message: str) -> None:
        place = "".join(letter if letter.isprintable() else " " for letter in str(self.path))
        if self._held is None:
            log.warning("%s: %s", place, message)
        else:
            self._held.append(f"{place}: {message}")

    @contextmanager
    def holding_warnings(self) -> Iterator[list[str]]:
        """Collect the warnings of a reading that may not count."""
        outer, self._held = self._held, []
        try:
            yield self._held
        finally:
            self._held = outer

    @cached_property
    def text(self) -> str:
        """The content with plain newlines, and without byte-order marks or an end-of-file mark."""
        text = self._decode().replace("\ufeff", "").rstrip("\x1a\0")
        if "\r" in text:
            text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
        if (zero := text.find("\0")) >= 0:
            raise self.error(_NOT_TEXT, text.count("\n", 0, zero) + 1)
        if not text or text.isspace():
            raise self.error("is empty")
        if text.count("\n") > MAX_LINES:
            raise self.error(f"has more than the limit of {MAX_LINES:,} lines")
        return text

    def lines(self) -> Iterator[tuple[int, str]]:
        return numbered_lines(self.text)

    def numbers(self, words: list[str], line: int, largest: float = MAX_MAGNITUDE) -> Floats:
        try:
            values = np.array(words, dtype=np.float64)
        except ValueError:
            values = np.array([self.number(word, line, largest) for word in words])
        for index in np.flatnonzero(~(np.abs(values) <= largest)):
            self.number(words[index], line)
        return values

    def number(self, word: str, line: int, largest: float = MAX_MAGNITUDE) -> float:
        try:
            value = float(word.replace("−", "-"))
        except ValueError:
            raise self.error(f"{quoted(word)} is not a number", line) from None
        if not abs(value) <= largest:
            raise self.error(f"{quoted(word)} is not a finite number up to 1e100", line)
        return value

    def integer(self, word: str, line: int) -> int:
        if not (value := self.number(word, line)).is_integer():
            raise self.error(f"{quoted(word)} is not a whole number", line)
        return int(value)

    def _load(self) -> bytes:
        too_large = self.error(f"is larger than the limit of {MAX_BYTES // 10**6} MB")
        try:
            if self.path.stat().st_size > MAX_BYTES:
                raise too_large
            with self.path.open("rb") as file:
                packed = file.peek(2).startswith(b"\x1f\x8b")
                data = (gzip.GzipFile(fileobj=file) if packed else file).read(MAX_BYTES + 1)
        except (OSError, EOFError, zlib.error) as error:
            raise self.error(f"cannot be read: {getattr(error, 'strerror', 0) or error}") from None
        if len(data) > MAX_BYTES:
            raise too_large
        return data

    def _decode(self) -> str:
        marked = next((name for mark, name in _MARKS.items() if self.data.startswith(mark)), None)
        encoding = marked or self._encoding or _wide_encoding(self.data)
        try:
            return self.data.decode(encoding or "utf-8")
        except LookupError:
            raise InputError(
                f"{spell('encoding', encoding)} is not a known text encoding"
            ) from None
        except UnicodeError as error:
            line = self.data.count(b"\n", 0, getattr(error, "start", 0)) + 1
            if encoding:
                raise self.error(f"is not valid {encoding} text", line) from None
        if b"\0" in self.data:
            raise self.error(_NOT_TEXT)
        if _is_mostly_utf8(self.data):
            self.warn(f"line {line} has bytes that are not UTF-8, which were read as \ufffd")
            return self.data.decode("utf-8", errors="replace")
        guess = _code_page(self.data)
        remedy = f"If names look wrong, give {spell('encoding')}."
        self.warn(f"is not UTF-8, so it was read as {guess}. {remedy}")
        return self.data.decode(guess, errors="replace")


@contextmanager
def silenced() -> Iterator[None]:
    """Drop the warnings of a reading that the user did not ask for."""
    was, log.disabled = log.disabled, True
    try:
        yield
    finally:
        log.disabled = was


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    """The lines that are not blank, stripped, each after its number."""
    for number, match in enumerate(re.finditer(r"^.*$", text, re.MULTILINE), 1):
        if line := match[0].strip():
            yield number, line


def quoted(value: object) -> str:
    """A user's text, short and harmless enough for a message."""
    text = str(value)
    return repr(text if len(text) <= 40 else f"{text[:40]}…")


def _wide_encoding(data: bytes) -> str | None:
    """UTF-16 without a mark shows in the zero byte beside each digit."""
    even, odd = data[0:2000:2], data[1:2000:2]
    for name, high, low in (("utf-16-le", odd, even), ("utf-16-be", even, odd)):
        if high.count(0) > len(high) / 2 and low.count(0) < len(low) / 10:
            return name
    return None


def _is_mostly_utf8(data: bytes) -> bool:
    unusual = re.sub(r"[\0-\x7f]+", "", data[:1_000_000].decode("utf-8", errors="replace"))
    return 2 * unusual.count("\ufffd") < len(unusual)


def _code_page(data: bytes) -> str:
    from charset_normalizer import from_bytes

    sample = b"\n".join(line for line in data[:1_000_000].splitlines() if not line.isascii())
    # A few short names are too little for statistics, so the commonest code page goes first.
    western = sample.decode("cp1252", errors="replace").lower()
    unusual = {letter for letter in western if not letter.isascii()} - _WESTERN_SIGNS
    if unusual <= _WESTERN_LETTERS and not re.search(r"[à-ÿ]{3}", western):
        return "cp1252"
    best = from_bytes(sample, cp_isolation=["cp1252", *_CODE_PAGES]).best()
    return best.encoding if best else "cp1252"
