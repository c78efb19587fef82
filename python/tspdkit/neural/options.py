"""The options of `train` and `evaluate`. They live apart from torch, so that `--help` is quick."""

from collections.abc import Mapping
from dataclasses import KW_ONLY, dataclass
from pathlib import Path
from typing import Annotated, Literal

from tspdkit.envs.simulator import MAX_NODES
from tspdkit.errors import InputError, spell
from tspdkit.options import POSITIVE, Bounds, Options
from tspdkit.problems import Parameters
from tspdkit.problems.generators import Layout

DEVICES = "auto, cpu, mps, cuda or cuda:INDEX."


@dataclass(frozen=True, kw_only=True)
class TrainOptions(Options):
    """`None` leaves an option to the problem's default, or to the run that is resumed."""

    model: Annotated[str | None, "hm, am, nm, local or another that fits the problem."] = None
    algorithm: Annotated[
        str | None, "imitate, reinforce, a2c, dfpg or another. Default: the best."
    ] = None
    nodes: Annotated[
        int | None, "The size of the instances, the depot included.", Bounds(3, MAX_NODES)
    ] = None
    minutes: Annotated[float | None, "How long to train in all. Default 10.", POSITIVE] = None
    clock: Annotated[
        Literal["wall", "cpu"] | None,
        "What the minutes count: wall time, or all workers' CPU time.",
    ] = None
    steps: Annotated[
        int | None, "How many steps to train in all. On a CPU, this repeats exactly.", Bounds(1)
    ] = None
    workers: Annotated[
        int | None, "Processes that train together on this machine.", Bounds(1, 64)
    ] = None
    seed: Annotated[
        int | None, "The seed of all random choices. Default 0.", Bounds(0, 2**63 - 1)
    ] = None
    preset: Annotated[Literal["paper"] | None, "Use the published architecture and settings."] = (
        None
    )
    init: Annotated[str | Path | None, "Start from this checkpoint: a shipped name or a path."] = (
        None
    )
    layout: Annotated[Layout | None, "How the stops are spread. Default uniform."] = None
    like: Annotated[Path | str | None, "Draw the stops from the density of those in this file."] = (
        None
    )


@dataclass(frozen=True)
class Training(Parameters, TrainOptions):
    """The arguments of `train`."""

    problem: Annotated[str | None, "The problem to learn, or scheduler. Default tspd."] = None
    _: KW_ONLY
    out: Annotated[str | Path | None, "The run's folder. Default: one under runs/."] = None
    resume: Annotated[bool | int, "Continue the run in that folder."] = False
    device: Annotated[str, DEVICES] = "auto"
    settings: Annotated[
        Mapping[str, object] | None, "Of the model or the algorithm, such as {'width': 64}."
    ] = None
    progress: Annotated[bool | None, "Show a progress bar. Default: on a terminal."] = None


@dataclass(frozen=True, kw_only=True)
class Decoding(Options):
    """How to turn a policy into a solution: greedily, unless one of these is given."""

    samples: Annotated[
        int | None, "Keep the best of this many sampled solutions.", Bounds(1, 1_000_000)
    ] = None
    beam: Annotated[int | None, "Keep the best of a beam search this wide.", Bounds(1, 100_000)] = (
        None
    )

    def __post_init__(self) -> None:
        super().__post_init__()
        if self.samples and self.beam:
            raise InputError(f"give either {spell('samples')} or {spell('beam')}, not both")

    def __str__(self) -> str:
        if self.samples:
            return f"samples {self.samples}"
        return f"beam {self.beam}" if self.beam else "greedy"
