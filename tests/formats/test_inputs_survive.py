import os
from pathlib import Path

import pytest

import tspdkit as tk
from tspdkit.paths import atomic_write

# Neither can be read without options, so their content alone does not give them away.
STOPS = "name;x;y\nA;0;1,234\nYard;0;0\nB;4;3\n"
ROADS = "0;1,234;2\n3;0;4\n5;6;0\n"
READING = ["--decimal", "comma", "--depot", "Yard"]
QUICKLY = ["--iterations", 1]


@pytest.fixture
def folder(saved, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    saved(STOPS)
    saved(ROADS, "roads.csv")
    saved("0 2 1\n", "tour.txt")
    saved(STOPS, "stops.svg")
    Path("soft.csv").symlink_to("stops.csv")
    Path("here").symlink_to(".")
    os.link("stops.csv", "hard.csv")
    return tmp_path


def contents(folder):
    return {path: path.read_bytes() for path in folder.iterdir() if path.is_file()}


@pytest.mark.parametrize(
    "arguments",
    [
        "solve stops.csv --out stops.csv",
        "solve stops.csv --out here/stops.csv",
        "solve stops.csv --out absent/../stops.csv",
        "solve stops.csv --out soft.csv",
        "solve soft.csv --out stops.csv",
        "solve stops.csv --out hard.csv",
        "solve stops.csv --truck-times roads.csv --out roads.csv",
        "solve stops.csv --start tour.txt --out tour.txt",
        "heuristic ep --tour tour.txt stops.csv --out ./tour.txt",
        "plot stops.svg --out stops.svg",
    ],
)
def test_no_command_replaces_what_it_reads(folder, command, arguments):
    before = contents(folder)
    finished = command(*arguments.split(), *READING, *QUICKLY)
    assert (finished.status, finished.out) == (2, "")
    assert "which would be replaced" in finished.err
    assert contents(folder) == before


def test_generate_keeps_the_set_that_it_imitates(folder, command):
    assert command("generate", "--nodes", 5, "--count", 2, "--out", "set.h5").status == 0
    before = contents(folder)
    assert command("generate", "--like", "set.h5", "--out", "set.h5").status == 2
    assert contents(folder) == before
    assert command("generate", "--nodes", 6, "--count", 2, "--out", "set.h5").status == 0


@pytest.mark.parametrize("name", ["stops.csv", "roads.csv", "soft.csv"])
def test_a_program_cannot_write_over_its_instance(folder, name):
    result = tk.solve(tk.read("stops.csv", decimal="comma", truck_times="roads.csv"), iterations=1)
    with pytest.raises(tk.InputError, match="would be replaced"):
        tk.write(name, result)
    with pytest.raises(tk.InputError, match="would be replaced"), atomic_write(Path(name)):
        pass
    assert (Path("stops.csv").read_text(), Path("roads.csv").read_text()) == (STOPS, ROADS)


def test_a_program_may_improve_its_own_solution_file(folder):
    instance = tk.read("stops.csv", decimal="comma")
    tk.write("tour.txt", tk.solve(instance, start="tour.txt", iterations=1))
    assert "Total cost" in Path("tour.txt").read_text()


@pytest.mark.parametrize("name", ["plan.csv", "plan.json", "plan.txt"])
def test_an_earlier_plan_is_replaced_without_a_word(folder, command, name):
    for _ in range(2):
        finished = command("solve", "stops.csv", *READING, *QUICKLY, "--out", name)
        assert (finished.status, finished.err) == (0, "")
