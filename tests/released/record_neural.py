"""Records a checkpoint, a training run and the neural names of release 0.1.0 (commit 5a1eb64).

Run it with that commit's `python/` on PYTHONPATH. Its records never change afterwards.
"""

import inspect
import json
import pkgutil
from importlib import import_module
from pathlib import Path

import tspdkit as tk
from tspdkit import envs, neural

FOLDER = Path(__file__).with_name("files") / "neural"


def defined_in(name):
    """The public classes, functions and constants of a module."""
    module = import_module(name)
    source = inspect.getsource(module)
    starts = ("\nclass {}", "\ndef {}(", "\n{} = ")
    found = (each for each in vars(module) if any(s.format(each) in source for s in starts))
    return " ".join(each for each in found if len(each) > 1 and not each.startswith("_"))


def main():
    # Six steps reach the teacher, imitation and fine-tuning, so every part has a state.
    settings = {"width": 8, "layers": 1, "heads": 2, "batch": 4, "finetune": 0.4}
    run = neural.train(out=FOLDER / "run", nodes=7, steps=6, seed=1, settings=settings)
    (run / ".lock").unlink(missing_ok=True)
    tk.load_policy(run).save(FOLDER / "policy.safetensors")
    instances, costs = tk.generate(nodes=7, count=3, seed=2), {}
    for name in ("policy.safetensors", "run", "run/latest.safetensors"):
        costs[name] = [each.cost for each in tk.load_policy(FOLDER / name).solve_all(instances)]
    modules = [
        found.name
        for package in (envs, neural)
        for found in pkgutil.walk_packages(package.__path__, f"{package.__name__}.")
    ]
    record = {"costs": costs, "names": {name: defined_in(name) for name in modules}}
    (FOLDER / "record.json").write_text(json.dumps(record, indent=1) + "\n")


if __name__ == "__main__":
    main()
