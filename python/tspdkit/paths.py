"""Where the package keeps its files, and how it writes the user's without losing an input."""

import os
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from tspdkit.errors import InputError

# A device and an inode name a file however its path is spelt. Inodes are reused, hence the time.
_Identity = tuple[int, int, int]


@dataclass
class _Ledger:
    """The files that a command, or else this process, has read and is going to write."""

    is_command: bool
    inputs: dict[_Identity, Path] = field(default_factory=dict)
    outputs: dict[_Identity, Path] = field(default_factory=dict)


_ledgers = [_Ledger(is_command=False)]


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
def one_command() -> Iterator[None]:
    """Keep the inputs and outputs of what runs inside apart from those of the process."""
    _ledgers.append(_Ledger(is_command=True))
    try:
        yield
    finally:
        _ledgers.pop()


def protect(path: Path, *, renewable: bool = False) -> None:
    """Mark a file as an input, which `atomic_write` then never replaces.

    A `renewable` one, such as a solution or a checkpoint, is safe from the command that reads it,
    but a program may load it, improve it and save it again.
    """
    ledger, identity = _ledgers[-1], _identity(path)
    if identity is None or (renewable and not ledger.is_command):
        return
    if identity in ledger.outputs:
        raise _would_replace(ledger.outputs[identity], path)
    ledger.inputs[identity] = path


def check_writable(path: Path) -> None:
    """Refuse, before any work is done, an output that could not or must not be written."""
    try:
        folder = next(parent for parent in path.resolve().parents if parent.exists())
        if path.exists() and not path.is_file():
            raise InputError(f"{path}: cannot be written: it is not a plain file")
    except (OSError, RuntimeError) as error:
        raise InputError(f"{path}: cannot be written: {error}") from None
    if not folder.is_dir() or not os.access(folder, os.W_OK | os.X_OK):
        raise InputError(f"{path}: cannot be written: {folder} is not a folder that can be changed")
    _refuse_input(path)
    if _ledgers[-1].is_command and (identity := _identity(path)):
        _ledgers[-1].outputs[identity] = path  # so that reading it later fails at once


@contextmanager
def atomic_write(path: Path) -> Iterator[Path]:
    """Yield a scratch path, which takes the place of `path` once it is written whole."""
    _refuse_input(path)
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


def _identity(path: Path) -> _Identity | None:
    try:
        status = path.resolve().stat()
    except (OSError, RuntimeError, ValueError):
        return None
    return status.st_dev, status.st_ino, status.st_mtime_ns


def _refuse_input(path: Path) -> None:
    if (identity := _identity(path)) and (read := _ledgers[-1].inputs.get(identity)):
        raise _would_replace(path, read)


def _would_replace(output: Path, read: Path) -> InputError:
    what = "an input" if output == read else f"the input {read}"
    return InputError(f"{output}: is {what}, which would be replaced; choose another name")
