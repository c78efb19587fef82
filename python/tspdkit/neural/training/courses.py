"""The teacher's solutions, kept in the cache so that many runs pay for them once."""

import hashlib
import math
import time
from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
import torch

from tspdkit.envs.simulator import Plan
from tspdkit.envs.views import moves_of
from tspdkit.neural.storage import read_state, write_state
from tspdkit.paths import cache_folder
from tspdkit.problems import Instance, Json, Result
from tspdkit.solvers import solve

ITERATIONS_PER_NODE = {"tspd": 2000, "mmcvrp": 40}


class Course(NamedTuple):
    """How the teacher solves some instances."""

    moves: list[Plan]
    costs: list[float]


def course_for(instances: Sequence[Instance], effort: float) -> Course:
    """Solve `instances`, unless the cache holds their solutions already."""
    per_node = math.ceil(effort * ITERATIONS_PER_NODE[instances[0].problem])
    path = cache_folder() / "courses" / f"{_fingerprint(instances, per_node)}.safetensors"
    if not path.exists():
        path.parent.mkdir(exist_ok=True)
        write_state(path, "course", _solved(instances, per_node))
    stored = read_state(path, "course")
    moves = np.split(stored["moves"].numpy().astype(np.int64), np.cumsum(stored["lengths"])[:-1])
    return Course(moves, stored["costs"])


def _solved(instances: Sequence[Instance], per_node: int) -> Json:
    started = time.process_time()
    results = [_taught(instance, per_node) for instance in instances]
    moves = [moves_of(result.instance, result.solution) for result in results]
    return {
        "moves": torch.from_numpy(np.concatenate(moves).astype(np.int16)),
        "lengths": [len(each) for each in moves],
        "costs": [result.cost for result in results],
        "cpu_seconds": time.process_time() - started,
    }


def _taught(instance: Instance, per_node: int) -> Result:
    result = solve(instance, iterations=per_node * instance.size, threads=1, progress=False)
    if result.interrupted:  # a search that was cut short must not be kept
        raise KeyboardInterrupt
    return result


def _fingerprint(instances: Sequence[Instance], per_node: int) -> str:
    digest = hashlib.sha256(f"{instances[0].problem} {per_node}".encode())
    for instance in instances:
        digest.update(np.asarray(instance.points).tobytes())
        digest.update(repr(sorted(instance.parameters.given().items())).encode())
    return digest.hexdigest()[:24]
