"""The time of a training step on one core, and the simulator's share of it.

    python benchmarks/training_step.py

The share counts everything inside the simulator's methods, the calls from Python included.
"""

import time
from collections.abc import Callable
from functools import wraps
from typing import Any

import torch

from tspdkit.envs import Simulator
from tspdkit.neural.devices import keep_freed_memory
from tspdkit.neural.options import TrainOptions
from tspdkit.neural.training.defaults import new_config
from tspdkit.neural.training.loop import Trainer
from tspdkit.neural.training.runs import State
from tspdkit.neural.training.team import Team
from tspdkit.problems import Parameters

STEPS = 15
AUTHORS_SECONDS = 3.0  # a step of the authors' trainer with the paper's sizes, on one core
PAPER = TrainOptions(preset="paper", algorithm="a2c")
CASES = [  # name, options, problem, settings, and the point in the run
    ("TSP-D, the paper's model, width 256, batch 100", PAPER, "tspd", {"batch": 100}, 0.5),
    ("mmCVRP, the same", PAPER, "mmcvrp", {"batch": 100}, 0.5),
    ("TSP-D, default model, imitating", TrainOptions(), "tspd", {}, 0.5),
    ("TSP-D, default model, fine-tuning", TrainOptions(), "tspd", {}, 0.9),
]

simulated = 0.0


def counted(method: Callable[..., Any]) -> Callable[..., Any]:
    @wraps(method)
    def run(*arguments: Any, **options: Any) -> Any:
        global simulated
        started = time.process_time()
        result = method(*arguments, **options)
        simulated += time.process_time() - started
        return result

    return run


def measure(trainer: Trainer, progress: float) -> tuple[float, float]:
    """CPU seconds per step, and the share of them in the simulator."""
    for _ in range(4):
        trainer.step(progress)
    started, before = time.process_time(), simulated
    for _ in range(STEPS):
        trainer.step(progress)
    seconds = time.process_time() - started
    return seconds / STEPS, (simulated - before) / seconds


def main() -> None:
    torch.set_num_threads(1)
    keep_freed_memory()
    for name in ("__init__", "step", "record"):
        setattr(Simulator, name, counted(getattr(Simulator, name)))
    print("| N = 20 | Seconds per step | Simulator's share | Against the authors' 3 s |")
    print("|---|---|---|---|")
    for name, options, problem, settings, progress in CASES:
        config = new_config(options, Parameters(problem=problem), settings)
        seconds, share = measure(Trainer(State(config, ""), Team(), torch.device("cpu")), progress)
        ratio = (
            f"{AUTHORS_SECONDS / seconds:.1f}×" if options is PAPER and problem == "tspd" else ""
        )
        print(f"| {name} | {seconds:.3f} | {share:.1%} | {ratio} |")


if __name__ == "__main__":
    main()
