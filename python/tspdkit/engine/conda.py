"""Installs conda-forge's Julia with the user's micromamba, mamba or conda."""

import shutil
from pathlib import Path

from tspdkit.engine.programs import announce, run
from tspdkit.errors import EngineError

INSTALLERS = ("micromamba", "mamba", "conda")
# conda-forge's 1.10 loads OpenSSL as it starts, and needs a newer one than many a Python has.
PACKAGE = "julia>=1.11"


def installer() -> str | None:
    return next(filter(None, map(shutil.which, INSTALLERS)), None)


def install_conda_julia(folder: Path) -> Path:
    """Return Julia's executable in `folder`, an environment of its own."""
    # An environment cannot be moved into place once it is made, so a mark says that it is whole.
    mark = folder / "complete"
    if not mark.exists():
        program = installer()
        if program is None:
            raise EngineError(f"none of {', '.join(INSTALLERS)} is on PATH")
        announce(f"Installing Julia from conda-forge (about 1 GB) into {folder}.")
        shutil.rmtree(folder, ignore_errors=True)
        channel = ("--override-channels", "--channel", "conda-forge")
        run(program, "create", "--yes", "--quiet", "--prefix", folder, *channel, PACKAGE)
        mark.touch()
    return folder / "bin" / "julia"
