"""Keeps the module paths of release 0.1.0 importable."""

from importlib import import_module
from importlib.abc import Loader, MetaPathFinder
from importlib.machinery import ModuleSpec
from types import ModuleType

PACKAGE = "tspdkit.neural."
ALGORITHMS = ("a2c", "a3c", "dfpg", "imitate", "reinforce", "two_stage")
# Each old module, with those that now hold its names.
HOMES = {
    "algorithms": ["training.algorithms", "training.algorithms.base"],
    **{f"algorithms.{name}": [f"training.algorithms.{name}"] for name in ALGORITHMS},
    **{name: [f"training.{name}"] for name in ("descent", "muon", "runs", "team")},
    "algorithms.scst": ["training.algorithms.reinforce"],
    "configure": ["training.defaults"],
    "dispatch": ["models.dispatch"],
    "settings": ["config"],
    "stepping": ["devices", "rollout", "models.simulated"],
    "trainer": ["training.loop"],
    "worker": ["training.follower"],
}


class MovedModules(MetaPathFinder, Loader):
    def find_spec(self, name: str, *_: object, **__: object) -> ModuleSpec | None:
        if name.startswith(PACKAGE) and name.removeprefix(PACKAGE) in HOMES:
            return ModuleSpec(name, self, is_package=name == PACKAGE + "algorithms")
        return None

    def exec_module(self, module: ModuleType) -> None:
        for home in HOMES[module.__name__.removeprefix(PACKAGE)]:
            names = vars(import_module(PACKAGE + home))
            vars(module).update({name: names[name] for name in names if name[0] != "_"})
