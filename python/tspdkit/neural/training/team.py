"""The processes that train together, over torch.distributed."""

import os
import subprocess
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from datetime import timedelta
from pathlib import Path
from typing import Any, TypeVar

import torch
import torch.distributed as dist
from torch import Tensor, nn

T = TypeVar("T")

PATIENCE = timedelta(minutes=10)
LOOPBACK = "lo0" if sys.platform == "darwin" else "lo"


@dataclass(frozen=True)
class Team:
    """One worker's view of the team. Worker 0 leads: it alone reports and writes files."""

    rank: int = 0
    size: int = 1

    def gather(self, value: T) -> list[T]:
        """Every worker's `value`, in the order of their ranks."""
        values = [value] * self.size
        if self.size > 1:
            dist.all_gather_object(values, value)
        return values

    def average(self, tensors: Sequence[Tensor]) -> None:
        """Replace each tensor by its mean over the workers."""
        if self.size > 1:
            flat = _flatten(tensors)
            dist.all_reduce(flat)
            _scatter(flat / self.size, tensors)

    def follow(self, rank: int, *modules: nn.Module) -> None:
        """Give every worker the weights that the modules have in worker `rank`."""
        if self.size > 1:
            tensors = [tensor for module in modules for tensor in module.state_dict().values()]
            flat = _flatten(tensors)
            dist.broadcast(flat, rank)
            _scatter(flat, tensors)


def _flatten(tensors: Sequence[Tensor]) -> Tensor:
    flat = torch.cat([tensor.flatten().float() for tensor in tensors])
    return flat if "nccl" in dist.get_backend() else flat.cpu()


def _scatter(flat: Tensor, tensors: Sequence[Tensor]) -> None:
    for tensor, part in zip(
        tensors, flat.split([tensor.numel() for tensor in tensors]), strict=True
    ):
        tensor.copy_(part.view_as(tensor))


def launched_by_torchrun() -> bool:
    """Whether this process is one of several that torchrun started."""
    return dist.is_available() and dist.is_torchelastic_launched()


@contextmanager
def joined(device: torch.device, **rendezvous: Any) -> Iterator[Team]:
    """Join the team described by `rendezvous`, or by torchrun's environment variables."""
    neighbours = rendezvous.get("world_size") or int(os.environ.get("LOCAL_WORLD_SIZE", 1))
    own_gpu = (
        device.type == "cuda"
        and dist.is_nccl_available()
        and neighbours <= torch.cuda.device_count()
    )
    if own_gpu:
        torch.cuda.set_device(device)
    dist.init_process_group(
        "cpu:gloo,cuda:nccl" if own_gpu else "gloo", timeout=PATIENCE, **rendezvous
    )
    try:
        yield Team(dist.get_rank(), dist.get_world_size())
    finally:
        dist.destroy_process_group()


@contextmanager
def assembled(
    workers: int, device: torch.device, module: str = "tspdkit.neural.training.follower"
) -> Iterator[Team]:
    """Join torchrun's team, or lead `workers` local processes, the others running `module`."""
    if launched_by_torchrun():
        with joined(device) as team:
            yield team
    elif workers == 1:
        yield Team()
    else:
        with tempfile.TemporaryDirectory() as folder, _sharing_the_machine(workers):
            meeting = (Path(folder) / "meeting").as_uri()
            followers = [
                _start(module, meeting, rank, workers, device) for rank in range(1, workers)
            ]
            try:
                with joined(device, init_method=meeting, rank=0, world_size=workers) as team:
                    yield team
                    team.gather("done")
            finally:
                for follower in followers:
                    follower.kill()
                    follower.wait()


@contextmanager
def following(arguments: Sequence[str]) -> Iterator[Team]:
    """Join the leader that started this process with these command-line arguments."""
    meeting, rank, size, kind = arguments
    device = (
        torch.device(kind, int(rank) % torch.cuda.device_count())
        if kind == "cuda"
        else torch.device(kind)
    )
    with joined(device, init_method=meeting, rank=int(rank), world_size=int(size)) as team:
        yield team
        team.gather("done")


def _start(
    module: str, meeting: str, rank: int, size: int, device: torch.device
) -> subprocess.Popen[bytes]:
    environment = os.environ | {
        "LOCAL_RANK": str(rank),
        "OMP_NUM_THREADS": str(torch.get_num_threads()),
    }
    command = [sys.executable, "-m", module, meeting, str(rank), str(size), device.type]
    # In a session of its own, Ctrl-C reaches the leader alone, which then stops everyone at the
    # same step.
    return subprocess.Popen(
        command, env=environment, stdin=subprocess.DEVNULL, start_new_session=True
    )


@contextmanager
def _sharing_the_machine(workers: int) -> Iterator[None]:
    """Share out the threads, and keep the workers' sockets off the network."""
    threads, choose_interface = torch.get_num_threads(), "GLOO_SOCKET_IFNAME" not in os.environ
    torch.set_num_threads(max(1, threads // workers))
    os.environ.setdefault("GLOO_SOCKET_IFNAME", LOOPBACK)
    try:
        yield
    finally:
        torch.set_num_threads(threads)
        if choose_interface:
            del os.environ["GLOO_SOCKET_IFNAME"]
