"""The processes that train together, over torch.distributed."""

import os
import socket
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass, replace
from datetime import timedelta
from pathlib import Path
from typing import TypeVar

import torch
import torch.distributed as dist
from torch import Tensor, nn

from tspdkit.neural.devices import device_of_worker

T = TypeVar("T")

FOLLOWER = "tspdkit.neural.training.follower"
PATIENCE = timedelta(minutes=10)
LOOPBACK = "lo0" if sys.platform == "darwin" else "lo"
INTERFACES = ("GLOO_SOCKET_IFNAME", "NCCL_SOCKET_IFNAME")


@dataclass(frozen=True)
class Team:
    """One worker's view of the team. Worker 0 leads: it alone reports and writes files."""

    rank: int = 0
    size: int = 1
    nccl: "dist.ProcessGroup | None" = None  # without it, tensors travel by way of the CPU

    def gather(self, value: T) -> list[T]:
        """Every worker's `value`, in the order of their ranks."""
        values = [value] * self.size
        if self.size > 1:
            dist.all_gather_object(values, value)
        return values

    def average(self, tensors: Sequence[Tensor]) -> None:
        """Replace each tensor by its mean over the workers."""
        if self.size > 1:
            flat = self._flatten(tensors)
            dist.all_reduce(flat, group=self.nccl)
            _scatter(flat / self.size, tensors)

    def follow(self, rank: int, *modules: nn.Module) -> None:
        """Give every worker the weights that the modules have in worker `rank`."""
        if self.size > 1:
            tensors = [tensor for module in modules for tensor in module.state_dict().values()]
            flat = self._flatten(tensors)
            dist.broadcast(flat, rank, group=self.nccl)
            _scatter(flat, tensors)

    def _flatten(self, tensors: Sequence[Tensor]) -> Tensor:
        flat = torch.cat([tensor.flatten().float() for tensor in tensors])
        return flat.cpu() if self.nccl is None else flat


def _scatter(flat: Tensor, tensors: Sequence[Tensor]) -> None:
    parts = flat.to(tensors[0].device).split([tensor.numel() for tensor in tensors])
    for tensor, part in zip(tensors, parts, strict=True):
        tensor.copy_(part.view_as(tensor))


def launched_by_torchrun() -> bool:
    """Whether this process is one of several that torchrun started."""
    return dist.is_available() and dist.is_torchelastic_launched()


@contextmanager
def joined(
    device: torch.device, meeting: str | None = None, rank: int = -1, size: int = -1
) -> Iterator[Team]:
    """Join the team at `meeting`, or the one that torchrun's environment variables describe."""
    if device.type == "cuda":
        torch.cuda.set_device(device)
    dist.init_process_group("gloo", meeting, PATIENCE, world_size=size, rank=rank)
    try:
        team = Team(dist.get_rank(), dist.get_world_size())
        if _each_has_a_gpu(team, device):
            team = replace(team, nccl=dist.new_group(backend="nccl", timeout=PATIENCE))
        yield team
    finally:
        dist.destroy_process_group()


def _each_has_a_gpu(team: Team, device: torch.device) -> bool:
    """NCCL fails if two workers share one, or if any worker does without it."""
    usable = device.type == "cuda" and dist.is_nccl_available()
    gpus = team.gather((socket.gethostname(), device.index) if usable else None)
    return len(set(gpus) - {None}) == team.size


@contextmanager
def assembled(workers: int, device: torch.device) -> Iterator[Team]:
    """Join torchrun's team, or lead `workers` local processes."""
    if launched_by_torchrun():
        with joined(device) as team:
            yield team
    elif workers == 1:
        yield Team()
    else:
        with tempfile.TemporaryDirectory() as folder, _sharing_the_machine(workers):
            meeting = (Path(folder) / "meeting").as_uri()
            followers = [
                _start(meeting, rank, workers, device_of_worker(device, rank))
                for rank in range(1, workers)
            ]
            try:
                with joined(device, meeting, 0, workers) as team:
                    yield team
                    team.gather("done")
            finally:
                for follower in followers:
                    follower.kill()
                    follower.wait()


@contextmanager
def following(arguments: Sequence[str]) -> Iterator[tuple[Team, torch.device]]:
    """Join the leader that started this process with these command-line arguments."""
    meeting, rank, size, name = arguments
    device = torch.device(name)
    with joined(device, meeting, int(rank), int(size)) as team:
        yield team, device
        team.gather("done")


def _start(meeting: str, rank: int, size: int, device: torch.device) -> subprocess.Popen[bytes]:
    environment = os.environ | {"OMP_NUM_THREADS": str(torch.get_num_threads())}
    command = [sys.executable, "-m", FOLLOWER, meeting, str(rank), str(size), str(device)]
    # In a session of its own, Ctrl-C reaches the leader alone, which then stops everyone at the
    # same step.
    return subprocess.Popen(
        command, env=environment, stdin=subprocess.DEVNULL, start_new_session=True
    )


@contextmanager
def _sharing_the_machine(workers: int) -> Iterator[None]:
    """Share out the threads, and keep the workers' sockets off the network."""
    threads, unset = torch.get_num_threads(), set(INTERFACES) - os.environ.keys()
    torch.set_num_threads(max(1, threads // workers))
    os.environ.update(dict.fromkeys(unset, LOOPBACK))
    try:
        yield
    finally:
        torch.set_num_threads(threads)
        for name in unset:
            del os.environ[name]
