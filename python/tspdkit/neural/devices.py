"""Choosing a device, and getting the most out of it."""

import ctypes
import functools
import math
import os
import platform
from collections.abc import Iterator
from contextlib import AbstractContextManager, contextmanager

import numpy as np
import torch
from torch import Tensor

from tspdkit.envs.frames import Allocate
from tspdkit.errors import InputError

ALIGNMENT = 64  # bytes


def choose_device(name: str = "auto") -> torch.device:
    """`auto` prefers CUDA, then MPS. Workers on one machine share out its GPUs."""
    present = {
        "cuda": torch.cuda.device_count(),
        "mps": int(torch.backends.mps.is_available()),
        "cpu": 1,
    }
    kind, _, index = (
        next(kind for kind in present if present[kind]) if name == "auto" else name
    ).partition(":")
    if kind not in present or (index and not index.isdecimal()):
        raise InputError(f"the device must be auto, cpu, mps, cuda or cuda:INDEX, not {name!r}")
    if int(index or 0) >= present[kind]:
        raise InputError(f"this machine has no {name} device; use --device auto")
    if kind != "cuda":
        return torch.device(kind)
    return torch.device(kind, int(index or os.environ.get("LOCAL_RANK", "0")) % present[kind])


@functools.cache
def fast_dtype(device: torch.device) -> torch.dtype:
    """bfloat16 where the hardware has it. With float32's range, losses need no scaling."""
    if device.type == "cuda":
        native = torch.cuda.is_bf16_supported(including_emulation=False)
    elif device.type == "mps":
        native = torch.backends.mps.is_macos_or_newer(14, 0)
    else:
        flags: dict[str, object] = getattr(
            torch.cpu, "get_capabilities", dict
        )()  # older versions of torch do not tell
        native = bool(flags.get("avx512_bf16") or flags.get("amx_bf16"))
    return torch.bfloat16 if native else torch.float32


def mixed_precision(device: torch.device, enabled: bool = True) -> AbstractContextManager[object]:
    """Run matrix products in the device's fast type."""
    return torch.autocast(
        device.type, torch.bfloat16, enabled=enabled and fast_dtype(device) == torch.bfloat16
    )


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
    others = [] if device.type == "cpu" else [device.index or 0]
    with torch.random.fork_rng(others, device_type=device.type):
        (torch.manual_seed if others else torch.default_generator.manual_seed)(number)
        yield


def keep_freed_memory() -> None:
    """Stop glibc from giving back each step's tensors, only to fault them in at the next."""
    if platform.libc_ver()[0] == "glibc":
        trim_threshold, mmap_threshold = -1, -3
        for option in (trim_threshold, mmap_threshold):
            ctypes.CDLL(None).mallopt(option, 1 << 30)
