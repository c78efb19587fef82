import json
from dataclasses import asdict

import pytest

import tspdkit as tk
from tspdkit.engine import installation
from tspdkit.engine.installation import Installation


@pytest.fixture
def bare_machine(tmp_path, monkeypatch):
    """No Julia, no apt, and a juliacall that cannot download."""
    monkeypatch.setenv("TSPDKIT_CACHE", str(tmp_path))
    monkeypatch.setenv("PATH", str(tmp_path))
    monkeypatch.delenv("TSPDKIT_JULIA", raising=False)
    monkeypatch.delitem(installation.sys.modules, "juliacall", raising=False)
    monkeypatch.setattr(installation, "_TRY_JULIACALL", "raise OSError('no network')")
    return tmp_path


def test_without_any_julia_each_failure_and_the_remedy_are_given(bare_machine):
    with pytest.raises(tk.EngineError) as raised:
        installation.choose()
    for part in ("TSPDKIT_JULIA", "no network", "no program called 'julia'", "not a Debian"):
        assert part in str(raised.value)
    assert not (bare_machine / "julia.json").exists()


def test_a_working_juliacall_is_chosen_and_remembered(bare_machine, monkeypatch):
    monkeypatch.setattr(installation, "_TRY_JULIACALL", "pass")
    assert installation.choose() == Installation("juliacall")
    monkeypatch.setattr(installation, "_TRY_JULIACALL", "raise OSError('not asked again')")
    assert installation.choose() == Installation("juliacall")


GONE = {"version": 1, "julia": asdict(Installation("libjulia", "gone", "gone", "gone"))}


@pytest.mark.parametrize("record", ["{", "[]", json.dumps(GONE)])
def test_a_damaged_or_outdated_record_leads_to_a_new_search(bare_machine, monkeypatch, record):
    (bare_machine / "julia.json").write_text(record)
    monkeypatch.setattr(installation, "_TRY_JULIACALL", "pass")
    assert installation.choose() == Installation("juliacall")
