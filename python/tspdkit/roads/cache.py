"""Cached folders that appear whole or not at all."""

import shutil
from collections.abc import Callable
from pathlib import Path

from filelock import FileLock

from tspdkit.errors import EngineError


def built_once(folder: Path, build: Callable[[Path], None]) -> Path:
    """`folder`, which `build` fills under another name unless some process already has."""
    if folder.is_dir():
        return folder
    scratch = folder.with_name(f"{folder.name}.partial")
    try:
        with FileLock(folder.with_name(f"{folder.name}.lock")):
            if not folder.is_dir():
                shutil.rmtree(scratch, ignore_errors=True)  # that of a run that was killed
                scratch.mkdir()
                try:
                    build(scratch)
                    scratch.rename(folder)
                finally:
                    shutil.rmtree(scratch, ignore_errors=True)
    except OSError as error:
        raise EngineError(f"{folder} cannot be made: {error}; TSPDKIT_CACHE moves it") from None
    return folder
