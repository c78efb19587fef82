"""A run's folder.

`state.safetensors` alone is enough to resume, and is replaced in one move before the other files.
So whenever the process dies, the folder holds one whole save.
"""

import csv
import json
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from pathlib import Path

from filelock import FileLock, Timeout
from torch import Tensor

from tspdkit.errors import InputError, spell
from tspdkit.neural.checkpoints import Checkpoint
from tspdkit.neural.config import Config
from tspdkit.neural.storage import FORMAT_VERSION, Nested, read_state, write_state
from tspdkit.paths import atomic_write
from tspdkit.problems import Json

STATE, LOCK = "state.safetensors", ".lock"
COLUMNS = ("step", "seconds", "cpu_seconds", "train_cost", "validation_cost")


@dataclass
class State:
    """All that a run needs to go on. A new run has no weights yet."""

    config: Config
    command: str
    parent: Json | None = None  # the training of `--init`
    metrics: list[Json] = field(default_factory=list)
    weights: dict[str, Tensor] | None = None
    algorithm: Nested | None = None

    def checkpoint(self) -> Checkpoint:
        assert self.weights is not None
        row = self.metrics[-1]
        training = {"command": self.command, "seed": self.config.seed, "steps": row["step"]}
        training |= {name: row[name] for name in ("cpu_seconds", "validation_cost")}
        training["parent"] = self.parent
        training["total_cpu_seconds"] = round(_cpu_seconds_with_parents(training), 2)
        return Checkpoint(self.config, training, self.weights)


def _cpu_seconds_with_parents(training: Json | None) -> float:
    if training is None:
        return 0.0
    return float(training["cpu_seconds"]) + _cpu_seconds_with_parents(training["parent"])


@contextmanager
def claimed(folder: Path, resume: bool) -> Iterator[None]:
    """Hold the folder against other processes. A new run takes only one that is empty."""
    _check_use(folder, resume)
    lock = FileLock(folder / LOCK)
    try:
        folder.mkdir(parents=True, exist_ok=True)
        lock.acquire(timeout=0)
    except Timeout:
        raise InputError(f"{folder}: another process is training there") from None
    except OSError as error:
        raise InputError(f"{folder}: cannot be written: {error.strerror}") from error
    try:
        _check_use(folder, resume)
        for scratch in _scratch_files(folder):
            scratch.unlink()
        yield
    finally:
        lock.release()


def _check_use(folder: Path, resume: bool) -> None:
    try:
        is_run = (folder / STATE).is_file()
        found = set(folder.iterdir()) if folder.exists() else set()
        contents = found - {folder / LOCK, *_scratch_files(folder)}
    except OSError as error:
        raise InputError(f"{folder}: cannot hold a run: {error.strerror}") from error
    out = spell("out")
    if resume and not is_run:
        raise InputError(f"{folder}: there is no run to resume; name its folder with {out}")
    if is_run and not resume:
        remedy = f"add {spell('resume', True)} to continue it, or choose another {out}"
        raise InputError(f"{folder}: holds a run already; {remedy}")
    if contents and not resume:
        raise InputError(f"{folder}: is not empty; choose another {out}")


def _scratch_files(folder: Path) -> list[Path]:
    """What a kill in the middle of a write leaves behind."""
    tag = "[0-9a-f]" * 8
    stems = ("state", "latest", "best", "metrics", "config")
    return [path for stem in stems for path in folder.glob(f".{stem}.{tag}.*")]


def load(folder: Path) -> State:
    fields = read_state(folder / STATE, "run")
    try:
        return State(Config.from_json(fields.pop("config")), **fields)
    except (InputError, KeyError, TypeError) as error:
        raise InputError(f"{folder / STATE}: the run is damaged ({error})") from error


def save(folder: Path, state: State) -> None:
    write_state(folder / STATE, "run", vars(state) | {"config": state.config.to_json()})
    publish(folder, state)


def publish(folder: Path, state: State) -> None:
    """Write the files that follow from the state."""
    checkpoint, costs = state.checkpoint(), [row["validation_cost"] for row in state.metrics]
    checkpoint.write(folder / "latest.safetensors")
    if costs[-1] <= min(costs):
        checkpoint.write(folder / "best.safetensors")
    with atomic_write(folder / "config.json") as scratch:
        described = {"version": FORMAT_VERSION, "command": state.command} | state.config.to_json()
        scratch.write_text(json.dumps(described, indent=2) + "\n", encoding="utf-8")
    with atomic_write(folder / "metrics.csv") as scratch, scratch.open("w", newline="") as file:
        writer = csv.DictWriter(file, COLUMNS)
        writer.writeheader()
        writer.writerows(state.metrics)
