"""Sets of instances in HDF5: a dataset for each array, with a row for each instance."""

import json
import math
from collections.abc import Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import numpy as np

from tspdkit.errors import InputError, spell
from tspdkit.formats import records
from tspdkit.formats.limits import MAX_HDF5_BYTES, MAX_INSTANCES
from tspdkit.paths import atomic_write, protect
from tspdkit.problems import Instance, Stops
from tspdkit.problems.stops import MAX_NODES

if TYPE_CHECKING:
    import h5py

FORMAT, VERSION = "tspdkit-instances", 1
ENDINGS = (".h5", ".hdf5")
_BEST_COMPRESSION = 1100  # no deflated data is more than 1,032 times smaller


def is_set(path: Path) -> bool:
    try:
        if not path.is_file():  # what is read from a pipe is gone
            return False
        with path.open("rb") as file:
            return file.read(4) == b"\x89HDF"
    except OSError:
        return False


def write_instances(path: Path, instances: Sequence[Instance]) -> None:
    """`instances` have one size and the same arrays, as those of one `generate` do."""
    import h5py

    settings = [json.dumps(records.settings_of(instance)) for instance in instances]
    columns = {"settings": np.array(settings, dtype=np.bytes_)}
    for name in instances[0].stops.columns():
        columns[name] = np.stack([getattr(instance.stops, name) for instance in instances])
    with atomic_write(path) as scratch, h5py.File(scratch, "w") as file:
        file.attrs.update(format=FORMAT, version=VERSION)
        for name, column in columns.items():
            file.create_dataset(name, data=column, compression="gzip", track_times=False)


def read_instances(path: Path, first: int | None) -> list[Stops]:
    import h5py

    protect(path)
    try:
        with h5py.File(path, "r") as file:
            columns = _columns(file, first)
        settings = [json.loads(text) for text in columns.pop("settings")]
        if not all(isinstance(entry, dict) for entry in settings):
            raise InputError("each of its settings must be a JSON object")
        return [
            records.stops_from(f"{path.stem}-{i}", entry, {k: v[i] for k, v in columns.items()})
            for i, entry in enumerate(settings)
        ]
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    except (OSError, KeyError, TypeError, ValueError, RuntimeError) as error:
        raise InputError(f"{path}: is a damaged HDF5 file: {error}") from None


def _columns(file: "h5py.File", first: int | None) -> dict[str, np.ndarray]:
    if str(file.attrs.get("format")) != FORMAT or "settings" not in file:
        raise InputError("is an HDF5 file, but not a set that tspdkit generate wrote")
    records.check_version(np.asarray(file.attrs.get("version")).tolist(), VERSION)
    sets = {name: _dataset(file, name) for name in ("settings", *records.ARRAYS) if name in file}
    total = sets["settings"].shape[0]
    count = min(total, first or total)
    needed = sum(count * math.prod(d.shape[1:]) * max(d.dtype.itemsize, 8) for d in sets.values())
    if count > MAX_INSTANCES or needed > MAX_HDF5_BYTES:
        limit = f"{MAX_INSTANCES:,} instances and {MAX_HDF5_BYTES // 10**6:,} MB"
        raise InputError(f"claims more than the limit of {limit}; {spell('first')} reads a part")
    for name, dataset in sets.items():
        if dataset.shape[0] != total or total == 0:
            raise InputError(f"{name} has {dataset.shape[0]:,} rows for {total:,} instances")
        if dataset.nbytes > _BEST_COMPRESSION * dataset.id.get_storage_size():
            raise InputError(f"{name} claims the shape {dataset.shape}, and holds less")
    return {name: dataset[:count] for name, dataset in sets.items()}


def _dataset(file: "h5py.File", name: str) -> "h5py.Dataset":
    import h5py

    # Links and outside storage would read other files than the one that the user named.
    dataset = file[name] if isinstance(file.get(name, getlink=True), h5py.HardLink) else None
    if not isinstance(dataset, h5py.Dataset) or dataset.is_virtual or dataset.external:
        raise InputError(f"{name} must be a dataset that is stored in the file itself")
    if not dataset.shape or dataset.dtype.kind not in ("S" if name == "settings" else "fiub"):
        raise InputError(
            f"{name} must be an array of {'text' if name == 'settings' else 'numbers'}"
        )
    chunk = math.prod(dataset.chunks or ()) * dataset.dtype.itemsize
    if max(dataset.shape[1:], default=0) > MAX_NODES or chunk > MAX_HDF5_BYTES:
        raise InputError(f"{name} claims the shape {dataset.shape}, over the limit of stops")
    return dataset
