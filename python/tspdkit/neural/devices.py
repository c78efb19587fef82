"""Choosing a device, and getting the most out of it."""

import ctypes
import functools
import math
import os
import platform
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager, nullcontext

import numpy as np
import torch
from torch import Tensor

from tspdkit.envs.frames import Allocate
from tspdkit.errors import InputError, spell

ALIGNMENT = 64  # bytes


def choose_device(name: str = "auto") -> torch.device:
    """`auto` prefers CUDA, then MPS. Without an index, torchrun's workers share out the GPUs."""
    present = {
        # The driver may list GPUs that this build of torch cannot use.
        "cuda": torch.cuda.device_count() if torch.cuda.is_available() else 0,
        "mps": int(torch.backends.mps.is_available()),
        "cpu": 1,
    }
    kind, _, index = (
        next(kind for kind in present if present[kind]) if name == "auto" else name
    ).partition(":")
    if kind not in present or (index and not index.isdecimal()):
        raise InputError(f"the device must be auto, cpu, mps, cuda or cuda:INDEX, not {name!r}")
    if int(index or 0) >= present[kind]:
        raise InputError(f"this machine has no {name} device; use {spell('device', 'auto')}")
    if kind != "cuda":
        return torch.device(kind)
    return torch.device(kind, int(index or os.environ.get("LOCAL_RANK", "0")) % present[kind])


def device_of_worker(leaders: torch.device, rank: int) -> torch.device:
    """Workers take the GPUs in turn, starting from their leader's."""
    if leaders.type != "cuda":
        return leaders
    return torch.device("cuda", (leaders.index + rank) % torch.cuda.device_count())


@functools.cache
def fast_dtype(device: torch.device) -> torch.dtype:
    """bfloat16 where the hardware has it. With float32's range, losses need no scaling.

    MPS stays with float32, since its LSTM refuses bfloat16.
    """
    native = False
    if device.type == "cuda":
        native = torch.cuda.get_device_capability(device) >= (8, 0)
    elif device.type == "cpu" and hasattr(torch.cpu, "get_capabilities"):  # not in older versions
        flags = torch.cpu.get_capabilities()
        native = bool(flags.get("avx512_bf16") or flags.get("amx_bf16"))
    return torch.bfloat16 if native else torch.float32


def mixed_precision(device: torch.device, enabled: bool = True) -> AbstractContextManager[object]:
    """Run matrix products in the device's fast type."""
    if fast_dtype(device) == torch.float32:
        return nullcontext()
    # In some versions of torch, weights that a rollout has cached would get no gradient after it.
    cached = not torch.is_grad_enabled()
    return torch.autocast(device.type, torch.bfloat16, enabled, cache_enabled=cached)


def host_memory(device: torch.device) -> Allocate:
    """An allocator of bytes, pinned if that speeds their way to `device`."""
    pinned = device.type == "cuda"
    return lambda size: torch.empty(size, dtype=torch.uint8, pin_memory=pinned).numpy()


def upload(device: torch.device, *arrays: np.ndarray) -> list[Tensor]:
    """Copies of the arrays on `device`, sent as one block, with any floats in single precision."""
    parts = [
        torch.from_numpy(np.array(array, np.float32 if array.dtype.kind == "f" else None))
        for array in arrays
    ]
    if device.type == "cpu":
        return parts
    sizes = [math.ceil(part.nbytes / ALIGNMENT) * ALIGNMENT for part in parts]

    def views(block: Tensor) -> list[Tensor]:
        return [
            span[: part.nbytes].view(part.dtype).view(part.shape)
            for span, part in zip(block.split(sizes), parts, strict=True)
        ]

    block = torch.empty(sum(sizes), dtype=torch.uint8, pin_memory=device.type == "cuda")
    for view, part in zip(views(block), parts, strict=True):
        view.copy_(part)
    return views(block.to(device, non_blocking=device.type == "cuda"))


@contextmanager
def seeded(device: torch.device, *seed: int) -> Iterator[None]:
    """Seed torch's generators from these numbers, and give the caller's state back afterwards."""
    number = int(np.random.SeedSequence(seed).generate_state(1)[0])
    gpus = [device.index or 0] if device.type in ("cuda", "mps") else []
    with torch.random.fork_rng(gpus, device_type=device.type if gpus else "cpu"):
        torch.default_generator.manual_seed(number)
        if device.type == "cuda":  # torch.manual_seed would also reseed the other GPUs
            torch.cuda.default_generators[gpus[0]].manual_seed(number)
        elif device.type == "mps":
            torch.mps.manual_seed(number)
        yield


def keep_freed_memory() -> None:
    """Stop glibc from giving back each step's tensors, only to fault them in at the next."""
    if platform.libc_ver()[0] == "glibc":
        trim_threshold, mmap_threshold = -1, -3
        for option in (trim_threshold, mmap_threshold):
            ctypes.CDLL(None).mallopt(option, 1 << 30)
