"""Where the package keeps its files, and how it writes the user's."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path

from tspdkit.errors import InputError


def bundled(name: str) -> Path:
    """The `julia`, `data` or `checkpoints` folder, in the wheel or else in the checkout."""
    package = Path(__file__).resolve().parent
    in_wheel = package / "bundled" / name
    return in_wheel if in_wheel.is_dir() else package.parents[1] / name


def cache_folder() -> Path:
    """Where downloads and remembered choices live: `TSPDKIT_CACHE` or the user's cache."""
    from platformdirs import user_cache_path

    folder = Path(os.environ.get("TSPDKIT_CACHE") or user_cache_path("tspdkit")).absolute()
    folder.mkdir(parents=True, exist_ok=True)
    return folder


@contextmanager
def atomic_write(path: Path) -> Iterator[Path]:
    """Yield a scratch path, which takes the place of `path` once it is written whole."""
    target = path.resolve()
    scratch = target.with_name(f".{target.stem[:100]}.{os.urandom(4).hex()}{path.suffix}")
    try:
        target.parent.mkdir(parents=True, exist_ok=True)
        try:
            yield scratch
            with scratch.open("rb+") as written:
                os.fsync(written.fileno())
            scratch.replace(target)
        finally:
            scratch.unlink(missing_ok=True)
    except OSError as error:
        raise InputError(f"{path}: cannot be written: {error.strerror or error}") from error
