"""A stand-in for a GPU: tensors that pose as `meta` and compute with data on the CPU.

Like CUDA, it refuses tensors of two devices in one operation, and `.numpy()`. Like MPS, it refuses
float64. It counts the copies to and from the host.
"""

from collections import Counter
from contextlib import contextmanager
from inspect import getmodule
from unittest import mock

import numpy as np
import torch
from torch.overrides import TorchFunctionMode
from torch.utils._python_dispatch import TorchDispatchMode

DEVICE, CPU = torch.device("meta"), torch.device("cpu")
aten = torch.ops.aten
COPIES = (aten._to_copy.default, aten.copy_.default)


class Remote(torch.Tensor):
    __torch_function__ = torch._C._disabled_torch_function_impl

    def __new__(cls, held):
        if held.dtype == torch.float64:
            raise TypeError("the stand-in device has no float64")
        layout = {"strides": held.stride(), "storage_offset": held.storage_offset()}
        remote = cls._make_wrapper_subclass(
            cls, held.shape, dtype=held.dtype, device=DEVICE, **layout
        )
        remote.held = held
        return remote

    def __repr__(self):
        return f"Remote({self.held})"

    def __deepcopy__(self, memo):
        copy = self.detach().clone().requires_grad_(self.requires_grad)
        vars(copy).update(vars(self) | {"held": copy.held})
        return copy

    def numpy(self):
        raise TypeError("a tensor on the stand-in device has no NumPy view")

    @classmethod
    def __torch_dispatch__(cls, *_, **__):
        raise RuntimeError("a tensor has outlived the stand-in device")


class Operations(TorchDispatchMode):
    def __init__(self, copies):
        super().__init__()
        self.copies = copies

    def __torch_dispatch__(self, operation, types, arguments=(), keywords=None):
        remote, local = {}, []

        def unwrapped(value):
            if isinstance(value, list | tuple):
                return [unwrapped(item) for item in value]
            if isinstance(value, Remote):
                remote[id(value.held)] = value
                return value.held
            if isinstance(value, torch.Tensor):
                local.append(value)
            return value

        def wrapped(value):
            if isinstance(value, list | tuple):
                return type(value)(map(wrapped, value))
            if not isinstance(value, torch.Tensor):
                return value
            return remote[id(value)] if id(value) in remote else Remote(value)

        held = unwrapped(arguments)
        keywords = {name: unwrapped(value) for name, value in (keywords or {}).items()}
        target = keywords.get("device") or (DEVICE if remote else CPU)
        if operation is aten.copy_.default:
            target = arguments[0].device
        if operation in COPIES:
            self.copies["up"] += target == DEVICE and any(tensor.ndim for tensor in local)
            self.copies["down"] += target == CPU and bool(remote)
        elif remote and any(tensor.ndim for tensor in local):
            raise RuntimeError(f"{operation} got tensors on two devices")
        elif remote and operation is aten._local_scalar_dense.default:
            self.copies["down"] += 1
        if "device" in keywords:
            keywords["device"] = CPU
        result = operation(*held, **keywords)
        return wrapped(result) if target == DEVICE else result


class Uploads(TorchFunctionMode):
    """The calls in which torch would drop the data of a `meta` tensor before dispatching."""

    def __torch_function__(self, function, types, arguments=(), keywords=None):
        keywords = keywords or {}
        if function in (torch.tensor, torch.as_tensor) and keywords.get("device") == DEVICE:
            return function(*arguments, **keywords | {"device": CPU}).to(DEVICE)
        indexing = function in (torch.Tensor.__getitem__, torch.Tensor.__setitem__)
        if indexing and isinstance(arguments[0], Remote):
            tensor, index, *values = arguments
            index = tuple(map(_sent, index if isinstance(index, tuple) else (index,)))
            values = [v if torch.is_tensor(v) else tensor.new_full((), v) for v in values]
            return function(tensor, index, *values)
        return function(*arguments, **keywords)


def _sent(index):
    listed = isinstance(index, list | np.ndarray)
    return torch.as_tensor(index, dtype=torch.int64).to(DEVICE) if listed else index


@contextmanager
def plugged_in():
    """Make the stand-in what `device="auto"` chooses. Yields the copies "up" and "down"."""
    copies = Counter()

    def choose(name="auto"):
        return DEVICE if name == "auto" else torch.device(name)

    fusing = "_get_fused_kernels_supported_devices"
    adam, base = map(getmodule, (torch.optim.Adam, torch.optim.Optimizer))
    checker = adam if hasattr(adam, fusing) else base  # by torch's version
    with (
        mock.patch("tspdkit.neural.policy.choose_device", choose),
        mock.patch("tspdkit.neural.training.start.choose_device", choose),
        mock.patch.object(checker, fusing, return_value=["cpu", DEVICE.type]),
        Uploads(),
        Operations(copies),
    ):
        yield copies
