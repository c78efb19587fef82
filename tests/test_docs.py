"""Runs the `python` and `julia` blocks of the README and the docs. A page's blocks share names."""

import re
import shutil
from pathlib import Path

import pytest

from tspdkit.formats import example_path
from tspdkit.julia import evaluate

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "julia/TSPDSim/README.md", *sorted(ROOT.glob("docs/**/*.md"))]
BLOCK = re.compile(r"^```(python|julia)\n(.*?)^```", re.MULTILINE | re.DOTALL)
CODE = re.compile(r"^```.*?^```|`[^`\n]*`", re.MULTILINE | re.DOTALL)
LOCAL_LINK = re.compile(r"\]\((?!\w+:|#)([^)#\s]+)")


def each_page(pages):
    return pytest.mark.parametrize("page", pages, ids=lambda page: page.name)


def text_of(page):
    return page.read_text(encoding="utf-8")


@pytest.fixture
def readers_folder(tmp_path, monkeypatch):
    """A scratch folder with the bundled data and a reader's own `stops.csv`, and no downloads."""
    shutil.copytree(ROOT / "data", tmp_path / "data")
    shutil.copy(example_path("tspd"), tmp_path / "stops.csv")
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TSPDKIT_MIRROR", (tmp_path / "nowhere").as_uri())


@each_page([page for page in PAGES if BLOCK.search(text_of(page))])
def test_the_examples_run(page, readers_folder):
    text, python, julia = text_of(page), {"__name__": "__main__"}, None
    for block in BLOCK.finditer(text):
        # Blank lines put the page's own line numbers in a traceback.
        code = "\n" * text.count("\n", 0, block.start(2)) + block[2]
        if block[1] == "python":
            exec(compile(code, page, "exec"), python)
        else:
            julia = julia or evaluate("Module(:Page)")
            evaluate("include_string(page, code, name);", page=julia, code=code, name=page.name)


@each_page(PAGES)
def test_the_links_lead_to_files(page):
    targets = LOCAL_LINK.findall(CODE.sub("", text_of(page)))
    assert [target for target in targets if not (page.parent / target).exists()] == []
