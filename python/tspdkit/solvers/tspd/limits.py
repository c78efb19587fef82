"""The size limits of the methods that do not scale."""

from collections.abc import Iterable
from typing import Any

from tspdkit.errors import InputError
from tspdkit.problems import Instance


def refuse_larger(instances: Iterable[Instance[Any]], nodes: int, method: str) -> None:
    for instance in instances:
        if instance.size > nodes:
            raise InputError(
                f"{instance.name}: {method} takes up to {nodes:,} nodes, and there are "
                f"{instance.size:,}; use solve"
            )
