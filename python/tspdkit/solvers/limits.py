"""The size limits of the methods."""

from collections.abc import Iterable

from tspdkit.errors import InputError
from tspdkit.problems import Instance


def refuse_larger(instances: Iterable[Instance], nodes: int, method: str) -> None:
    for instance in instances:
        if instance.size > nodes:
            remedy = "; use solve" if method != "solve" and instance.problem == "tspd" else ""
            raise InputError(
                f"{instance.name}: {method} takes up to {nodes:,} nodes, and there are "
                f"{instance.size:,}{remedy}"
            )
