"""The training loop, which every worker runs."""

import signal
import statistics
import threading
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager

import numpy as np
import torch

from tspdkit.neural.checkpoints import build_model
from tspdkit.neural.devices import keep_freed_memory, seeded
from tspdkit.neural.training.algorithms import ALGORITHMS
from tspdkit.neural.training.algorithms.base import Session
from tspdkit.neural.training.runs import COLUMNS, State
from tspdkit.neural.training.team import Team

VALIDATION_INSTANCES = 256
SAVE_SECONDS = 15.0  # the least time between saves
SAVE_SHARE = 0.03  # the most of the time that validating and saving take

Save = Callable[[State], None]
Show = Callable[[float, str], None]  # takes the progress and a remark


class Trainer:
    """Takes up `state`, and keeps it current at each save."""

    def __init__(self, state: State, team: Team, device: torch.device) -> None:
        self.state, config = state, state.config
        self._cpu_mark = time.process_time()
        with seeded(device, config.seed):
            self.session = Session(config, build_model(config).to(device), team)
            if state.weights is not None:
                self.session.model.load_state_dict(state.weights)
            kind = ALGORITHMS[config.algorithm]
            self._validation = self.session.held_out(VALIDATION_INSTANCES)
            self.algorithm = kind(self.session, kind.Settings.pick(config.settings))
        if state.algorithm is not None:
            self.algorithm.load_state_dict(state.algorithm)
        last = state.metrics[-1] if state.metrics else {}
        self._step, self._seconds = last.get("step", 0), last.get("seconds", 0.0)
        self._cpu_seconds = last.get("cpu_seconds", 0.0)
        self._costs: list[float] = []

    def run(self, save: Save, show: Show) -> bool:
        """Train until the budget is spent or a signal comes, and say whether it was spent."""
        keep_freed_memory()
        try:
            self._validate()  # Julia starts and compiles before the clock does
            with _stop_requests() as stopping:
                if not self.state.metrics:
                    self._save(save)
                return self._loop(save, show, stopping)
        finally:
            self.algorithm.close()

    def _loop(self, save: Save, show: Show, stopping: threading.Event) -> bool:
        by_cpu = self.state.config.clock == "cpu"
        clock = time.process_time if by_cpu else time.perf_counter
        origin, earlier, due, shown = clock(), self._seconds, self._seconds + SAVE_SECONDS, -1.0
        while True:
            # Everyone goes by the same clock, so that all save and stop at the same step.
            votes = self.session.team.gather((clock() - origin, due, stopping.is_set()))
            spent, (due, *_), stops = zip(*votes, strict=True)
            self._seconds, stop = earlier + (sum(spent) if by_cpu else spent[0]), any(stops)
            progress = self.state.config.progress(self._step, self._seconds)
            if self._costs and (stop or progress >= 1 or self._seconds >= due):
                started = clock()
                self._save(save)
                due = self._seconds + max(SAVE_SECONDS, (clock() - started) / SAVE_SHARE)
            if stop or progress >= 1:
                return progress >= 1
            if self._seconds > shown + 0.2:
                shown, cost = self._seconds, self.state.metrics[-1]["validation_cost"]
                show(progress, f"step {self._step}, validation cost {cost:.6g}")
            self.step(progress)

    def step(self, progress: float) -> None:
        """One step, with random numbers that depend only on the seed, the worker and the step."""
        seed, key = self.state.config.seed, (1, self.session.team.rank, self._step)
        with seeded(self.session.model.device, seed, *key):
            rng = np.random.default_rng(np.random.SeedSequence(seed, spawn_key=key))
            self._costs.append(self.algorithm.step(progress, rng))
        self._step += 1

    def _validate(self, count: int = 1) -> float:
        with seeded(self.session.model.device, 0):
            return float(self.session.greedy_costs(self._validation[:count]).mean())

    def _save(self, save: Save) -> None:
        cost = self._validate(VALIDATION_INSTANCES)
        before, self._cpu_mark = self._cpu_mark, time.process_time()
        self._cpu_seconds += sum(self.session.team.gather(self._cpu_mark - before))
        times = round(self._seconds, 2), round(self._cpu_seconds, 2)
        row = (self._step, *times, statistics.fmean(self._costs or [cost]), cost)
        self.state.metrics.append(dict(zip(COLUMNS, row, strict=True)))
        self._costs = []
        self.state.weights = dict(self.session.model.state_dict())
        self.state.algorithm = self.algorithm.state_dict()
        save(self.state)


def follow(team: Team, device: torch.device) -> None:
    """Train beside a leader, which sends the state and keeps the files."""
    state = team.gather(None)[0]
    assert state is not None
    Trainer(state, team, device).run(lambda state: None, lambda progress, remark: None)


@contextmanager
def _stop_requests() -> Iterator[threading.Event]:
    """Ctrl-C or SIGTERM asks for a stop after this step. A second one acts as it usually does."""
    stopping = threading.Event()
    on_main_thread = threading.current_thread() is threading.main_thread()
    numbers = (signal.SIGINT, signal.SIGTERM) if on_main_thread else ()
    usual = {number: signal.getsignal(number) for number in numbers}

    def restore() -> None:
        for number, handler in usual.items():
            signal.signal(number, signal.SIG_DFL if handler is None else handler)

    def request_stop(*_: object) -> None:
        stopping.set()
        restore()

    for number in usual:
        signal.signal(number, request_stop)
    try:
        yield stopping
    finally:
        restore()
