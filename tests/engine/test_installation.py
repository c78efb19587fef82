"""The choice of a Julia, on a machine of make-believe programs."""

import json
import sys
import time

import pytest

import tspdkit as tk
from tspdkit.engine import installation, probe

EMBED = """
import os, sys
if sys.argv[-1] == "1.10.4":
    print("fatal: /lib/libssl.so.3: version `OPENSSL_3.2.0' not found", file=sys.stderr, flush=True)
    os._exit(134)
"""


class Machine:
    def __init__(self, folder):
        self.folder = folder
        self.record = folder / "julia.json"

    def program(self, name, script):
        path = self.folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(f"#!{sys.executable} -IS\n{script}")
        path.chmod(0o755)
        return path

    def julia(self, name, release):
        return self.program(name, f"print(*[__file__] * 3, {release!r}, sep='\\n')")

    def installer(self, name="micromamba", then=""):
        """It notes its arguments, and makes an environment with Julia 1.12.5."""
        script = f"""
import os, shutil, sys
print(*sys.argv[1:], file=open({str(self.folder / "asked")!r}, "a"))
prefix = sys.argv[sys.argv.index("--prefix") + 1]
os.makedirs(prefix + "/bin")
shutil.copy({str(self.julia("packaged", "1.12.5"))!r}, prefix + "/bin/julia")
{then}"""
        self.program(name, script)

    def debians_julia(self):
        return self.julia("debian-julia/usr/bin/julia", "1.5.3")

    def requests(self):
        return (self.folder / "asked").read_text().splitlines()


@pytest.fixture
def machine(tmp_path, monkeypatch):
    """No Julia, no conda, no apt, and a juliacall that cannot download."""
    monkeypatch.setenv("TSPDKIT_CACHE", str(tmp_path))
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("TSPDKIT_JULIA", raising=False)
    monkeypatch.setattr(probe, "_AS_A_HOST", "")
    monkeypatch.setattr(probe, "_EMBED", EMBED)
    monkeypatch.setattr(probe, "_TRY_JULIACALL", "raise OSError('no network')")
    return Machine(tmp_path)


def test_without_any_julia_each_failure_and_the_remedy_are_given(machine):
    with pytest.raises(tk.EngineError) as raised:
        installation.choose()
    for part in ("TSPDKIT_JULIA", "no network", "called 'julia'", "micromamba", "not a Debian"):
        assert part in str(raised.value)
    assert not machine.record.exists()


def test_a_working_juliacall_comes_first_and_is_remembered_until_it_fails(machine, monkeypatch):
    machine.julia("julia", "1.12.5")
    monkeypatch.setattr(probe, "_TRY_JULIACALL", "pass")
    assert installation.choose() == probe.JULIACALL
    monkeypatch.setattr(probe, "_TRY_JULIACALL", "raise OSError('broken since')")
    assert installation.choose() == probe.JULIACALL
    probe.forget_juliacall()
    assert installation.choose().release == "1.12.5"


@pytest.mark.parametrize("name", ["micromamba", "mamba", "conda"])
def test_conda_forge_alone_is_asked_once_and_comes_before_an_old_julia(machine, name):
    machine.debians_julia()
    machine.julia("julia", "1.6.7")
    machine.installer(name)
    assert [installation.choose().release for _ in range(2)] == ["1.12.5"] * 2
    (request,) = machine.requests()
    assert "--override-channels --channel conda-forge julia" in request


def test_a_current_julia_on_the_path_spares_the_download(machine):
    machine.installer()
    machine.julia("julia", "1.11.2")
    assert installation.choose().release == "1.11.2"


def test_an_installation_that_broke_off_is_begun_again(machine, monkeypatch):
    monkeypatch.setenv("TSPDKIT_JULIA", "conda-forge")
    machine.installer(then="sys.exit('the disk is full')")
    with pytest.raises(tk.EngineError, match="the disk is full"):
        installation.choose()
    machine.installer()
    assert installation.choose().release == "1.12.5"
    assert len(machine.requests()) == 2


def test_a_julia_that_aborts_python_is_passed_over_and_never_remembered(
    machine, monkeypatch, capsys
):
    aborting = machine.julia("julia", "1.10.4")
    machine.debians_julia()
    assert installation.choose().release == "1.5.3"
    assert "cannot run inside this Python: /lib/libssl.so.3" in capsys.readouterr().err
    assert not any("1.10.4" in path.read_text() for path in machine.folder.rglob("*.json"))
    monkeypatch.setenv("TSPDKIT_JULIA", str(aborting))
    with pytest.raises(tk.EngineError, match="OPENSSL_3"):
        installation.choose()


def test_a_remembered_old_julia_stands_until_a_better_route_appears(machine, capsys):
    machine.debians_julia()
    assert installation.choose().release == "1.5.3"
    capsys.readouterr()
    assert installation.choose().release == "1.5.3"
    assert capsys.readouterr().err == ""
    machine.installer()
    assert installation.choose().release == "1.12.5"


def test_downloads_that_failed_are_tried_again_after_a_week(machine, monkeypatch):
    machine.debians_julia()
    installation.choose()
    monkeypatch.setattr(probe, "_TRY_JULIACALL", "pass")
    assert installation.choose().release == "1.5.3"
    later = time.time() + 8 * 24 * 3600
    monkeypatch.setattr(time, "time", lambda: later)
    assert installation.choose() == probe.JULIACALL


def first_release_record(executable):
    paths = dict.fromkeys(("executable", "library", "image"), str(executable))
    return json.dumps({"version": 1, "julia": {"loader": "libjulia", **paths}})


@pytest.mark.parametrize(("kept", "chosen"), [("1.5.3", "1.12.5"), ("1.11.2", "1.11.2")])
def test_the_first_releases_record_stands_unless_its_julia_is_old(machine, kept, chosen):
    machine.record.write_text(first_release_record(machine.julia("elsewhere/julia", kept)))
    machine.installer()
    assert installation.choose().release == chosen


@pytest.mark.parametrize("record", ["{", "[]", first_release_record("gone")])
def test_a_damaged_or_outdated_record_leads_to_a_new_search(machine, record):
    machine.record.write_text(record)
    machine.julia("julia", "1.12.5")
    assert installation.choose().release == "1.12.5"
