"""The wheel must work far from the checkout."""

import os
import subprocess
import sys
import zipfile
from pathlib import Path

ROOT = Path(__file__).parents[1]


def files_below(folder):
    return {path.relative_to(folder) for path in folder.rglob("*") if path.is_file()}


def test_the_wheel_carries_julia_data_and_checkpoints(tmp_path):
    build = [sys.executable, "-m", "build", "--wheel", "--no-isolation", "--outdir", tmp_path, ROOT]
    subprocess.run(build, check=True, capture_output=True)
    site = tmp_path / "site"
    with zipfile.ZipFile(next(tmp_path.glob("*.whl"))) as wheel:
        wheel.extractall(site)
    for folder in ("julia/TSPDSim/src", "data", "checkpoints"):
        assert files_below(site / "tspdkit/bundled" / folder) == files_below(ROOT / folder)
    assert (site / "tspdkit/bundled/julia/TSPDSim/Project.toml").is_file()

    def run(*arguments):
        environment = os.environ | {"PYTHONPATH": str(site)}
        command = [sys.executable, *arguments]
        return subprocess.check_output(command, cwd=tmp_path, env=environment, text=True)

    where = run("-c", "from tspdkit.paths import bundled; print(bundled('julia'))")
    assert Path(where.strip()) == (site / "tspdkit/bundled/julia").resolve()
    assert '"valid": true' in run("-m", "tspdkit", "check", "--json")
