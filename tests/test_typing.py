"""What a user's type checker and `help` make of the public names."""

import inspect
import os
import re
import subprocess
import sys
from pathlib import Path

import pytest

import tspdkit as tk

# A line's comment is the code of the error that mypy must report there.
PROGRAM = """
import tspdkit as tk

x = tk.read("stops.csv", drone_speed=3, depot="Shop")
result = tk.solve(x, time_limit=1)
tk.solve_all(tk.generate("cvrp", nodes=9, capacity=20), start=result)
tk.write("plan.json", tk.heuristics.dps.solve_all([x], g=5, tour=[0, 1]))
print(tk.heuristics.dps(x, g=5).solution.operations[0].drone)
print(tk.heuristics.savings(x, depth=2).solution.routes)
if isinstance(result.solution, tk.DroneSolution):
    print(result.solution.operations, x.evaluate(result.solution))
tk.solve(x, time_limt=1)  # call-arg
tk.solve(x, time_limit="1")  # arg-type
tk.solve_all([x], iteration=1)  # call-arg
tk.read("stops.csv", drone_sped=3)  # call-arg
tk.read_all("stops.csv", rules="fast")  # arg-type
tk.create([(0, 0)], demands=[0])  # call-arg
tk.generate(node=5)  # call-arg
tk.heuristics.dps(x, rollouts=5)  # call-arg
tk.heuristics.mcts.solve_all([x], rollouts=0.5)  # arg-type
tk.heuristics.dps(x).solution.routes  # attr-defined
tk.heuristics.dsp(x)  # attr-defined
tk.experiments.benchmark("example", seed=3)  # call-arg
tk.experiments.benchmrk("example")  # attr-defined
tk.load_policy("tspd-n20").solve(x, sample=3)  # call-arg
tk.neural.train("tspd", minute=3)  # call-arg
tk.slove(x)  # attr-defined
"""

NAMES = ["read", "read_all", "create", "generate", "solve", "solve_all"]
FUNCTIONS = {
    **{
        name: getattr(tk, name)
        for name in ["read", "read_all", "create", "generate", "solve", "solve_all"]
    },
    **{name: getattr(tk.heuristics, name) for name in dir(tk.heuristics)},
    "dps.solve_all": tk.heuristics.dps.solve_all,
}


def test_mypy_rejects_each_mistake_and_nothing_else(tmp_path):
    # Without the installed packages, whose types take ten times as long to read as ours.
    flags = ["--no-site-packages", "--ignore-missing-imports", "--follow-imports=silent"]
    finished = subprocess.run(
        [sys.executable, "-m", "mypy", *flags, f"--cache-dir={os.devnull}", "-c", PROGRAM],
        cwd=tmp_path,
        env=os.environ | {"MYPYPATH": str(Path(tk.__file__).parents[1])},
        capture_output=True,
        text=True,
    )
    found = re.findall(r"^<string>:(\d+): error: .*\[([\w-]+)\]$", finished.stdout, re.MULTILINE)
    marked = enumerate((line.partition("  # ")[2] for line in PROGRAM.split("\n")), 1)
    assert found == [(str(number), code) for number, code in marked if code], finished.stdout


def test_the_package_says_that_it_is_typed():
    assert Path(tk.__file__).with_name("py.typed").is_file()


@pytest.mark.parametrize("name", FUNCTIONS)
def test_help_gives_each_keyword_a_type_and_a_meaning(name):
    function = FUNCTIONS[name]
    _, *keywords = inspect.signature(function).parameters.values()
    assert keywords
    for each in keywords:
        assert each.kind is each.KEYWORD_ONLY
        assert each.annotation is not each.empty
        assert f"\n    {each.name}: " in function.__doc__
    assert "--" not in function.__doc__
