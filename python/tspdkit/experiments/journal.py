"""The file to which each run is added as soon as it ends."""

import json
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import BinaryIO, NamedTuple

from filelock import FileLock, Timeout

from tspdkit.errors import InputError, spell
from tspdkit.experiments.jobs import Job
from tspdkit.problems import Json

VERSION = 1
NAME = "runs.jsonl"
_OPENING = b'{"version": '


class Measure(NamedTuple):
    cost: float
    seconds: float


class Journal:
    def __init__(self, file: BinaryIO, path: Path) -> None:
        self._file, self._path = file, path
        self.measures: dict[str, Measure] = {}
        file.seek(0)
        for number, line in enumerate(file, 1):
            if not line.endswith(b"\n") and _OPENING.startswith(line[: len(_OPENING)]):
                file.truncate(file.tell() - len(line))  # the writer was killed in this line
            else:
                self._note(line, number)

    def add(self, job: Job, result: Json) -> None:
        place = {"key": job.key, "set": job.set, "label": job.label, "seed": job.seed}
        try:
            self._file.write(json.dumps({"version": VERSION} | place | result).encode() + b"\n")
            self._file.flush()
        except OSError as error:
            raise InputError(f"{self._path}: cannot be written: {error.strerror}") from None
        self.measures[job.key] = Measure(result["cost"], result["seconds"])

    def _note(self, line: bytes, number: int) -> None:
        try:
            record = json.loads(line)
        except ValueError:
            record = None
        match record:
            case {"version": 1, "key": str(key), "cost": int() | float(), "seconds": float()}:
                self.measures[key] = Measure(record["cost"], record["seconds"])
            case _:
                raise InputError(
                    f"{self._path}, line {number}: this is not a run in version {VERSION} of the "
                    f"format. Remove the line, or choose another {spell('out')}"
                )


@contextmanager
def open_journal(folder: Path) -> Iterator[Journal]:
    with ExitStack() as stack:
        try:
            folder.mkdir(parents=True, exist_ok=True)
            stack.enter_context(FileLock(folder / ".lock", timeout=0))
            journal = Journal(stack.enter_context((folder / NAME).open("a+b")), folder / NAME)
        except Timeout:
            raise InputError(f"{folder}: another benchmark is running in this folder") from None
        except OSError as error:
            raise InputError(f"{folder}: cannot be written: {error.strerror}") from None
        yield journal
