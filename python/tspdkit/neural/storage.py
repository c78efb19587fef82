"""Nested state in one safetensors file: tensors, JSON for the rest, and nothing pickled."""

import json
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import Any

import safetensors
import safetensors.torch
from torch import Tensor

from tspdkit.errors import InputError
from tspdkit.paths import atomic_write

FORMAT_VERSION = 1
DAMAGE = (OSError, safetensors.SafetensorError, KeyError, TypeError, ValueError, RecursionError)

Nested = dict[str, Any]  # tensors and plain values, in dictionaries and lists


def write_state(path: Path, kind: str, state: Nested) -> None:
    """Replace the file at `path` in one move."""
    tensors: dict[str, Tensor] = {}
    metadata = {"format": f"tspdkit-{kind}", "version": str(FORMAT_VERSION)}
    metadata["content"] = json.dumps(_without_tensors(state, "", tensors))
    with atomic_write(path) as scratch:
        scratch.write_bytes(safetensors.torch.save(tensors, metadata))


def read_state(path: Path, kind: str, tensors: bool = True) -> Nested:
    """What `write_state` wrote. Without `tensors`, None stands for each of them."""
    try:
        with safetensors.safe_open(path, framework="pt") as file:
            metadata = file.metadata() or {}
            _check_format(path, kind, metadata)
            load = (lambda name: file.get_tensor(name).clone()) if tensors else (lambda name: None)
            return dict(json.loads(metadata["content"], object_hook=partial(_restored, load=load)))
    except InputError:
        raise
    except DAMAGE as error:
        raise InputError(f"{path}: not a readable {kind} file ({error})") from error


def _check_format(path: Path, kind: str, metadata: dict[str, str]) -> None:
    if metadata.get("format") != f"tspdkit-{kind}":
        raise InputError(f"{path}: not a tspdkit {kind} file")
    if metadata.get("version") != str(FORMAT_VERSION):
        raise InputError(
            f"{path}: has format version {metadata.get('version')}, "
            f"and this tspdkit reads version {FORMAT_VERSION}"
        )


def _without_tensors(value: object, name: str, tensors: dict[str, Tensor]) -> object:
    if isinstance(value, Tensor):
        tensors[name] = value.detach().to("cpu", copy=True).contiguous()
        return {"$tensor": name}
    prefix = f"{name}/" if name else ""
    if isinstance(value, dict):
        entries = {
            key: _without_tensors(item, f"{prefix}{key}", tensors) for key, item in value.items()
        }
        # JSON would turn the numbers that key an optimiser's state into text.
        textual = all(isinstance(key, str) for key in entries)
        return entries if textual else {"$items": list(entries.items())}
    if isinstance(value, list | tuple):
        return [
            _without_tensors(item, f"{prefix}{index}", tensors) for index, item in enumerate(value)
        ]
    return value


def _restored(entry: Nested, load: Callable[[str], Tensor | None]) -> object:
    if "$tensor" in entry:
        return load(entry["$tensor"])
    return dict(entry["$items"]) if "$items" in entry else entry
