"""Finds tasks, models and algorithms: classes with a `name`, in the package of their kind."""

from typing import Generic, TypeVar

from tspdkit.errors import InputError
from tspdkit.plugins import import_submodules

T = TypeVar("T")


class Registry(Generic[T]):
    """The named subclasses of `base`, after every module of `package` has been imported."""

    def __init__(self, noun: str, base: type[T], package: str) -> None:
        self._noun, self._base, self._package = noun, base, package

    def all(self) -> dict[str, type[T]]:
        """Every class by its name."""
        import_submodules(self._package)
        found, queue = {}, [self._base]
        for kind in queue:
            queue.extend(kind.__subclasses__())
            if "name" in vars(kind):
                found[vars(kind)["name"]] = kind
        return dict(sorted(found.items()))

    def __getitem__(self, name: str) -> type[T]:
        known = self.all()
        if name not in known:
            raise InputError(
                f"train knows no {self._noun} called {name!r}; choose from {', '.join(known)}"
            )
        return known[name]
