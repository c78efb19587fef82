"""One note about the letters that a font lacks, where matplotlib warns for each at every pass."""

import logging
import re
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from contextvars import ContextVar

log = logging.getLogger("tspdkit")

_WARNING = re.compile(
    r"Glyph (\d+) .*missing from|Matplotlib currently does not support .* natively"
)
_listening = ContextVar("listening", default=False)


@contextmanager
def one_note_for_glyphs() -> Iterator[None]:
    if _listening.get():
        yield
        return
    token = _listening.set(True)
    try:
        with warnings.catch_warnings(record=True) as caught:
            warnings.filterwarnings("always", _WARNING.pattern)
            yield
    finally:
        _listening.reset(token)
    missing: dict[str, None] = {}
    for each in caught:
        if not (match := _WARNING.match(str(each.message))):
            warnings.warn_explicit(each.message, each.category, each.filename, each.lineno)
        elif match[1]:
            missing[chr(int(match[1]))] = None
    if missing:
        shown = " ".join(list(missing)[:5]) + " …" * (len(missing) > 5)
        log.warning(
            f"the picture's font lacks some letters ({shown}), which are drawn as boxes; "
            "an .html page shows them, as does another font.family in matplotlib's settings"
        )
