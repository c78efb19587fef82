"""Records what release 0.1.0 (commit 5a1eb64) offered and wrote, in `files/`.

Run it with that commit's `python/` on PYTHONPATH. Its records never change afterwards.
"""

import contextlib
import inspect
import io
import itertools
import json
import os
import re
import shutil
from importlib import import_module
from pathlib import Path

import typer

import tspdkit as tk
from tspdkit import cli
from tspdkit.experiments.options import Running
from tspdkit.formats.options import ReadOptions
from tspdkit.neural.options import Decoding, TrainOptions
from tspdkit.options import options_of
from tspdkit.problems import Parameters
from tspdkit.problems.generators import Recipe
from tspdkit.solvers.budget import Budget
from tspdkit.solvers.method import all_heuristics, best_method

MODULES = ["", ".envs", ".experiments", ".formats", ".julia", ".neural", ".reports"]
PROBLEMS = ["tspd", "tsp", "mmcvrp", "cvrp", "mtsptwr", "svrp"]
SEARCH = [Budget, best_method("tspd").function]
# What each function's `**options` stood for.
STARRED = {
    "tspdkit:read": [ReadOptions, Parameters],
    "tspdkit:read_all": [ReadOptions, Parameters],
    "tspdkit:create": [Parameters],
    "tspdkit:generate": [Recipe, Parameters],
    "tspdkit:solve": SEARCH,
    "tspdkit:solve_all": SEARCH,
    "tspdkit.experiments:benchmark": [Running],
    "tspdkit.neural:train": [TrainOptions, Parameters],
    "tspdkit.neural:Policy.solve": [Decoding, Budget],
    "tspdkit.neural:Policy.solve_all": [Decoding, Budget],
}
STATEMENTS = {
    "flyable": [0, 1, 0],
    "drone_times": [[0, 1, 1], [1, 0, 1], [1, 1, 0]],
    "demand": [0, 1, 2],
    "windows": [[0, 50], [0, 20], [5, 30]],
    "endurance": 9,
    "vehicles": 2,
    "capacity": 3,
    "split": True,
    "beta": 5,
}


def arguments(function, groups=()):
    own = inspect.signature(function).parameters.values()
    named = [each for each in own if each.kind in (each.POSITIONAL_OR_KEYWORD, each.KEYWORD_ONLY)]
    defaults = {name: o.default for group in groups for name, o in options_of(group).items()}
    defaults |= {each.name: each.default for each in named}
    return {
        "positional": [each.name for each in named if each.kind is each.POSITIONAL_OR_KEYWORD],
        "keywords": {
            name: "required" if default is inspect.Parameter.empty else repr(default)
            for name, default in defaults.items()
        },
    }


def names():
    """Each public name and documented member, with its arguments if it is a function."""
    pages = (Path(tk.__file__).parents[2] / "docs").rglob("*.md")
    documented = set(re.findall(r"[`.]([a-zA-Z]\w*)[`(]", "".join(map(Path.read_text, pages))))
    found = {}
    for module in (import_module(f"tspdkit{name}") for name in MODULES):
        for name in module.__all__:
            found[f"{module.__name__}:{name}"] = value = getattr(module, name)
            if inspect.isclass(value) and not issubclass(value, Exception | tuple):
                members = [each for each in dir(value) if each in documented]
                found |= {f"{module.__name__}:{name}.{m}": getattr(value, m) for m in members}
    listed = {
        name: arguments(value, STARRED.get(name, ())) if inspect.isfunction(value) else None
        for name, value in found.items()
    }
    for name in dir(tk.heuristics):
        method = getattr(tk.heuristics, name)
        listed[f"tspdkit:heuristics.{name}"] = arguments(method, [Budget, method.function])
    return listed


def flags():
    """Each command's flags."""
    found = {}
    for name in cli.COMMANDS:
        command = typer.main.get_command(cli.application(name)).commands[name]
        below = {f"{name} {k}": v for k, v in getattr(command, "commands", {}).items()}
        for words, each in (below or {name: command}).items():
            options = (flag for p in each.params for flag in p.opts + p.secondary_opts)
            found[words] = " ".join(flag for flag in options if flag.startswith("-"))
    return found


def run(command):
    with contextlib.redirect_stdout(io.StringIO()) as out:
        assert cli.run(command.split()) == 0, command
    return out.getvalue()


def printed():
    """The JSON fields that each command prints."""
    commands = [f"solve {problem}.h5 --iterations 5" for problem in PROBLEMS]
    for name, method in all_heuristics().items():
        commands.append(f"heuristic {name} {method.problems[0]}.h5 --iterations 5")
    commands += ["check tspd.json", "benchmark experiment.toml --out journal"]
    return {each: list(json.loads(run(f"{each} --json").splitlines()[0])) for each in commands}


def inferred():
    """The problem for each combination of statements that was not refused."""
    found = {}
    for count in range(len(STATEMENTS) + 1):
        for chosen in itertools.combinations(STATEMENTS, count):
            with contextlib.suppress(tk.InputError):
                stated = {name: STATEMENTS[name] for name in chosen}
                found[" ".join(chosen)] = tk.create([(0, 0), (0, 3), (4, 0)], **stated).problem
    return found


def main():
    os.chdir(Path(__file__).with_name("files"))
    for problem in PROBLEMS:
        run(f"generate --problem {problem} --nodes 6 --count 2 --seed 7 --out {problem}.h5")
        run(f"solve {problem}.h5 --iterations 20 --out {problem}.json")
    run("solve stops.csv --rules fstsp --launch 0.1 --range inf --iterations 20 --out stops.json")
    surface = {"names": names(), "flags": flags(), "printed": printed(), "inferred": inferred()}
    shutil.move("journal/runs.jsonl", "runs.jsonl")
    shutil.rmtree("journal")
    surface["statements"] = STATEMENTS
    parts = (
        f'"{part}": {{\n'
        + ",\n".join(f'"{k}": {json.dumps(v)}' for k, v in entries.items())
        + "\n}"
        for part, entries in surface.items()
    )
    Path("surface.json").write_text("{\n" + ",\n".join(parts) + "\n}\n")


if __name__ == "__main__":
    main()
