"""The teacher's solutions, kept in a folder so that many runs pay for them once."""

import hashlib
import math
import time
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import numpy as np
import torch

from tspdkit.envs.simulator import Plan
from tspdkit.envs.views import moves_of
from tspdkit.neural.storage import read_state, write_state
from tspdkit.problems import Instance, Json
from tspdkit.solvers import solve

COURSE_SIZE = 100  # instances
ITERATIONS_PER_NODE = {"tspd": 2000, "mmcvrp": 40}


class Course(NamedTuple):
    """How the teacher solves some instances."""

    moves: list[Plan]
    costs: list[float]


def course_for(instances: Sequence[Instance], effort: float, folder: Path | None) -> Course:
    """Solve `instances`, unless `folder` holds their solutions already."""
    per_node = math.ceil(effort * ITERATIONS_PER_NODE[instances[0].problem])
    path = folder and folder / f"{_fingerprint(instances, per_node)}.safetensors"
    if path and path.exists():
        stored = read_state(path, "course")
    else:
        stored = _solved(instances, per_node)
        if path:
            write_state(path, "course", stored)
    moves = np.split(stored["moves"].numpy().astype(np.int64), np.cumsum(stored["lengths"])[:-1])
    return Course(moves, stored["costs"])


def _solved(instances: Sequence[Instance], per_node: int) -> Json:
    started = time.process_time()
    results = [
        solve(instance, iterations=per_node * instance.size, threads=1, progress=False)
        for instance in instances
    ]
    moves = [moves_of(result.instance, result.solution) for result in results]
    return {
        "moves": torch.from_numpy(np.concatenate(moves).astype(np.int16)),
        "lengths": [len(each) for each in moves],
        "costs": [result.cost for result in results],
        "cpu_seconds": time.process_time() - started,
    }


def _fingerprint(instances: Sequence[Instance], per_node: int) -> str:
    digest = hashlib.sha256(f"{instances[0].problem} {per_node}".encode())
    for instance in instances:
        digest.update(np.asarray(instance.points).tobytes())
        digest.update(repr(sorted(instance.parameters.given().items())).encode())
    return digest.hexdigest()[:24]
