"""A program written against release 0.1.0 keeps working. `record.py` says what it offered."""

import inspect
import json
import pickle
import pkgutil
from pathlib import Path

import pytest
import typer

import tspdkit as tk
from tspdkit import cli

FILES = Path(__file__).with_name("files")
SURFACE = json.loads((FILES / "surface.json").read_text())
POINTS = [(0, 0), (0, 3), (4, 0)]


@pytest.mark.parametrize("name", SURFACE["names"])
def test_a_name_takes_its_arguments_with_their_defaults(name):
    found, released = pkgutil.resolve_name(name), SURFACE["names"][name]
    if released is None:
        return
    now = inspect.signature(found).parameters
    positional = [each.name for each in now.values() if each.kind is each.POSITIONAL_OR_KEYWORD]
    assert positional[: len(released["positional"])] == released["positional"]
    for keyword, default in released["keywords"].items():
        assert keyword in now
        assert default in ("required", repr(now[keyword].default))
    required = [
        each.name
        for each in now.values()
        if each.default is each.empty and each.kind is each.KEYWORD_ONLY
    ]
    assert {*required} <= released["keywords"].keys()


@pytest.mark.parametrize("name", sorted({words.split()[0] for words in SURFACE["flags"]}))
def test_a_command_has_its_flags(name):
    top = typer.main.get_command(cli.application(name)).commands[name]
    for words, released in SURFACE["flags"].items():
        first, _, method = words.partition(" ")
        if first == name:
            command = top.commands[method] if method else top
            flags = {flag for each in command.params for flag in each.opts + each.secondary_opts}
            assert set(released.split()) <= flags, words


@pytest.mark.parametrize("words", SURFACE["printed"])
def test_a_command_prints_its_fields(words, command, monkeypatch, tmp_path):
    if "or-tools" in words:
        pytest.importorskip("ortools")
    monkeypatch.chdir(FILES)
    monkeypatch.setattr("tspdkit.experiments.runner.write_report", lambda report: None)
    arguments = [tmp_path if word == "journal" else word for word in words.split()]
    finished = command(*arguments, "--json")
    assert finished.status == 0, finished.err
    assert set(SURFACE["printed"][words]) <= finished.records[0].keys()


@pytest.mark.parametrize(("names", "problem"), SURFACE["inferred"].items())
def test_the_same_problem_is_inferred_unless_it_dropped_the_windows(names, problem):
    stated = {name: SURFACE["statements"][name] for name in names.split()}
    if "windows" not in stated or problem == "mtsptwr":
        assert tk.create(POINTS, **stated).problem == problem
        return
    assert "windows" in tk.create(POINTS, problem=problem, **stated).ignored
    if "split" in stated:
        with pytest.raises(tk.InputError, match="leaves out the file's windows"):
            tk.create(POINTS, **stated)
    elif "delivery" in tk.problems.problem_types():
        assert "windows" not in tk.create(POINTS, **stated).ignored


def test_a_result_has_its_attributes():
    result = tk.solve(tk.create(POINTS), iterations=5)
    assert (result.method, result.instance.problem, result.interrupted) == ("solve", "tspd", False)
    assert result.cost == result.timeline[-1].end == result.history[-1][1]
    assert result.seconds > 0 < result.details["saving"]
    assert result.solution.operations[0]._fields == ("truck", "drone")
    fields = ("vehicle", "kind", "start", "end", "origin", "destination")
    assert result.timeline[0]._fields == fields


@pytest.mark.parametrize(
    "name", ["read", "solve", "heuristics.or_tools", "heuristics.ep.solve_all"]
)
def test_a_function_can_be_sent_to_a_process_pool(name):
    function = pkgutil.resolve_name(f"tspdkit:{name}")
    assert pickle.loads(pickle.dumps(function)) is function


def test_true_counts_as_one():
    assert tk.create(POINTS, vehicles=True).vehicles == 1
