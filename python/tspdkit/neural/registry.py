"""The tables of tasks, models and algorithms."""

from collections.abc import Iterable
from typing import TypeVar

from tspdkit.errors import InputError

T = TypeVar("T")


class Registry(dict[str, type[T]]):
    """The listed classes by their `name`. A program's own subclass of `base` needs no listing."""

    def __init__(self, noun: str, base: type[T], listed: Iterable[type[T]]) -> None:
        super().__init__((vars(kind)["name"], kind) for kind in listed)
        self._noun, self._base = noun, base

    def all(self) -> dict[str, type[T]]:
        """The listed classes and the program's own, in the order of their names."""
        family = [self._base]
        for kind in family:
            family += kind.__subclasses__()
        named = {vars(kind)["name"]: kind for kind in family if "name" in vars(kind)}
        return dict(sorted((named | self).items()))

    def __missing__(self, name: str) -> type[T]:
        if name not in (known := self.all()):
            choices = ", ".join(known)
            raise InputError(f"train knows no {self._noun} called {name!r}; choose from {choices}")
        return known[name]
