"""The notebooks and the magics, in one real kernel, so that Julia starts only once."""

from pathlib import Path

import nbformat
import pytest
from jupyter_client import KernelManager

NOTEBOOKS = sorted((Path(__file__).parents[1] / "notebooks").glob("*.ipynb"))


class Kernel:
    def __init__(self, manager, client):
        self.manager, self.client = manager, client

    def run(self, code, interrupt_on=None):
        """What the cell shows: text for `stdout`, `stderr` and `error`, and a list of `data`."""
        shown = {"stdout": "", "stderr": "", "error": "", "data": []}

        def collect(message):
            content = message["content"]
            if "traceback" in content:
                shown["error"] += "\n".join([content["ename"], *content["traceback"]])
            elif "data" in content:
                shown["data"].append(content["data"])
            elif "text" in content:
                shown[content["name"]] += content["text"]
                if interrupt_on and interrupt_on in content["text"]:
                    self.manager.interrupt_kernel()

        self.client.execute_interactive(code, output_hook=collect, stop_on_error=False, timeout=600)
        return shown


@pytest.fixture(scope="module")
def kernel(tmp_path_factory):
    folder = tmp_path_factory.mktemp("kernel")
    with pytest.MonkeyPatch.context() as patch:
        for name in ("IPYTHONDIR", "TMPDIR"):
            patch.setenv(name, str(folder))
        manager = KernelManager(ip="127.0.0.1")
        manager.start_kernel(cwd=folder)
    client = manager.client()
    try:
        client.start_channels()
        client.wait_for_ready(timeout=120)
        yield Kernel(manager, client)
    finally:
        client.stop_channels()
        manager.shutdown_kernel(now=True)


@pytest.fixture
def magic(kernel):
    assert not kernel.run("%reload_ext tspdkit.julia")["error"]
    return kernel


def is_picture(data):
    return "image/png" in data or any(
        tag in data.get("text/html", "") for tag in ("<img", "<iframe")
    )


@pytest.mark.parametrize(("path", "pictures"), list(zip(NOTEBOOKS, (5, 1, 3), strict=True)))
def test_a_notebook_runs_cleanly_and_shows_each_picture_once(kernel, path, pictures):
    notebook = nbformat.read(path, as_version=4)
    nbformat.validate(notebook)
    kernel.run("%reset -f")
    data = []
    for cell in notebook.cells:
        if cell.cell_type == "code":
            shown = kernel.run(cell.source)
            assert shown["error"] + shown["stderr"] == "", cell.source
            data += shown["data"]
    assert sum(map(is_picture, data)) == pictures


def test_a_cell_takes_and_gives_variables_and_shows_its_output(magic):
    magic.run("import numpy; grid, factor = numpy.eye(2, 3), 2")
    code = 'scaled = factor * grid\nprintln("got $factor {grid}")\n@warn "careful"\nsize(scaled)'
    shown = magic.run(f"%%julia -i grid,factor -o scaled\n{code}")
    assert shown["stdout"] == "got 2 {grid}\n(2, 3)\n"
    assert "careful" in shown["stderr"]
    assert magic.run("print(scaled.tolist())")["stdout"] == "[[2.0, 0.0, 0.0], [0.0, 2.0, 0.0]]\n"
    assert magic.run("%%julia\nscaled;")["stdout"] == ""
    assert magic.run('%julia "$factor"')["data"] == [{"text/plain": "'2'"}]


def test_an_error_appears_in_the_cell_without_pythons_frames(magic):
    shown = magic.run("%%julia\nlist = [1]\nlist[2]")
    error = shown["error"]
    assert shown["stderr"] == ""
    assert "BoundsError" in error
    assert "cell:2" in error
    assert ".py" not in error
    assert "absent is not defined" in magic.run("%%julia -i absent\n1")["stderr"]


def test_interrupting_a_solve_in_python_keeps_its_best_and_the_kernel(kernel):
    # The progress remark is first asked for once the search is under way.
    code = """
from unittest.mock import patch
import tspdkit as tk
once = iter(["searching"])
with patch("tspdkit.solvers.batch._remark", lambda _: print(next(once, ""), flush=True)):
    result = tk.solve(tk.generate(nodes=50)[0], time_limit=1e6)
"""
    assert kernel.run(code, interrupt_on="searching")["error"] == ""
    assert kernel.run("print(result.interrupted, result.cost > 0)")["stdout"] == "True True\n"


def test_interrupting_a_solve_in_julia_keeps_its_best_and_the_kernel(magic):
    code = """%%julia
best = (print("searching"); solve(DroneProblem(rand(2, 50)); stop = Stop(time_limit = 1e6)))
"""
    assert "KeyboardInterrupt" in magic.run(code, interrupt_on="searching")["error"]
    shown = magic.run("%%julia\nisfinite(best.cost)")
    assert (shown["error"], shown["stdout"]) == ("", "true\n")
