"""Start-up, signals and forks, each in a fresh interpreter."""

import json
import os
import shutil
import signal
import subprocess
import sys
import textwrap
from dataclasses import asdict
from pathlib import Path

import pytest

from tspdkit import engine
from tspdkit.engine import probe
from tspdkit.julia import evaluate

posix_only = pytest.mark.skipif(os.name != "posix", reason="needs fork and signals")


def start(code, **environment):
    engine.describe()  # so that the choice of a Julia is made already
    return subprocess.Popen(
        [sys.executable, "-c", textwrap.dedent(code)],
        env=os.environ | {name: str(value) for name, value in environment.items()},
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
        text=True,
    )


def output(process, seconds=600):
    try:
        out, err = process.communicate(timeout=seconds)
    finally:
        process.kill()
    assert process.returncode == 0, err
    return out.strip()


def test_help_loads_nothing_slow():
    code = """
        import sys
        from tspdkit import cli
        from tspdkit.engine import runtime
        cli.run(["heuristic", "dps", "--help"])
        slow = {"torch", "juliacall", "scipy", "h5py", "matplotlib", "ortools", "ray"}
        print(sorted(slow & sys.modules.keys()), runtime._runtime)
    """
    assert output(start(code)).endswith("[] None")


def test_the_overview_of_commands_loads_not_even_numpy():
    code = """
        import sys
        from tspdkit import cli
        cli.run(["--help"])
        print("numpy" in sys.modules)
    """
    text = output(start(code))
    assert "benchmark" in text
    assert text.endswith("False")


@pytest.mark.parametrize(
    "lines", ["import torch; engine.describe()", "engine.describe(); import torch"]
)
def test_torch_and_julia_load_in_either_order(lines):
    code = f"""
        from tspdkit import engine
        {lines}
        print(engine.call("echo", (torch.ones(2, 2) @ torch.ones(2)).numpy())[0])
    """
    assert output(start(code)) == "[2. 2.]"


def test_extensions_that_load_after_julia_can_throw():
    code = """
        from tspdkit import engine
        engine.describe()
        import matplotlib.font_manager, pytest, scipy.spatial, torch
        pytest.raises(RuntimeError, torch.ones(2).reshape, 3)
        pytest.raises(ValueError, scipy.spatial.distance.cdist, [[1, 2]], [[1, 2]], w=[-1, 1])
        print("alive")
    """
    assert output(start(code)) == "alive"


@posix_only
def test_a_forked_child_is_refused_and_the_parent_lives_on():
    code = """
        import os, threading, tspdkit as tk
        from tspdkit import engine
        first = threading.Thread(target=engine.describe)
        first.start()
        first.join()
        if os.fork() == 0:
            try:
                engine.describe()
            except tk.EngineError as error:
                print(error, flush=True)
            os._exit(0)
        os.wait()
        print(engine.call("echo", "alive"))
    """
    refusal, alive = output(start(code)).splitlines()
    assert "spawn" in refusal
    assert alive == "['alive']"


@posix_only
@pytest.mark.parametrize("unbuffered", ["", "1"])
def test_a_slow_reader_gets_all_of_the_output(unbuffered):
    code = """
        import sys
        from tspdkit import engine
        engine.describe()
        print("writing", file=sys.stderr, flush=True)
        print("x" * 2**20)
    """
    process = start(code, PYTHONUNBUFFERED=unbuffered)
    next(line for line in process.stderr if line == "writing\n")
    with pytest.raises(subprocess.TimeoutExpired):
        process.wait(0.3)
    assert len(output(process)) == 2**20


@posix_only
def test_the_host_keeps_its_signals_and_julia_can_still_run_programs():
    code = """
        import os, signal, time
        from tspdkit.julia import evaluate
        names = "INT TERM QUIT HUP ABRT USR1 USR2 PIPE ALRM".split()
        heard = []
        for name in names:
            signal.signal(getattr(signal, "SIG" + name), lambda *_, name=name: heard.append(name))
        print(evaluate("read(`echo child`, String)").strip())
        for name in names:
            os.kill(os.getpid(), getattr(signal, "SIG" + name))
            time.sleep(0.01)
        print(heard == names or heard)
    """
    assert output(start(code)).split("\n") == ["child", "True"]


@posix_only
@pytest.mark.parametrize("then", ["pass", "import juliacall; juliacall.sleep(0.001)"])
def test_a_process_that_used_juliacall_runs_julias_exit_hooks_and_exits(tmp_path, then):
    julia = probe.embeddable(engine.describe()["executable"])
    if julia.is_old:
        pytest.skip("juliacall needs Julia 1.10")
    shutil.copy(Path(__file__).with_name("juliacall_stand_in.py"), tmp_path / "juliacall.py")
    code = f"""
        import sys
        sys.path.insert(0, {str(tmp_path)!r})
        from tspdkit import engine
        from tspdkit.engine import installation, probe
        installation.choose = lambda: probe.JULIACALL
        print(engine.describe()["loader"], flush=True)
        {then}
    """
    process = start(code, STAND_IN_JULIA=json.dumps(asdict(julia)), JULIA_NUM_THREADS=2)
    assert output(process, seconds=120) == "juliacall\nexit hook on thread 1"


def test_a_first_solve_spends_none_of_its_time_compiling():
    if not evaluate('VERSION >= v"1.12"'):
        pytest.skip("older releases cannot be asked what they compile")
    code = """
        import os, tspdkit as tk
        from tspdkit.julia import evaluate
        evaluate("ccall(:jl_force_trace_compile_timing_enable, Cvoid, ())")
        os.write(2, b"solving")
        for problem in ("tspd", "mmcvrp", "tsp", "delivery"):
            tk.solve(tk.generate(problem, nodes=20)[0], time_limit=0.05)
        tk.heuristics.dps(tk.generate(nodes=1500)[0], g=5)
    """
    process = start(code, JULIA_NUM_THREADS=2)
    _, err = process.communicate(timeout=600)
    assert process.returncode == 0, err
    compiled = err.partition("solving")[2].splitlines()
    assert [line for line in compiled if "TSPDSim" in line] == []


def test_two_first_runs_at_once(tmp_path):
    julia = engine.describe()
    # Only the download is replaced; the choice, its record and the precompilation are real.
    code = f"""
        import os
        from tspdkit import engine
        from tspdkit.engine import installation
        def search(old):
            print("searched")
            return installation.embeddable({julia["executable"]!r})
        installation._search = search
        print(engine.describe()["version"], os.get_blocking(1) and os.get_blocking(2))
    """
    depot = f"{tmp_path / 'depot'}{os.pathsep}"
    fresh = {"TSPDKIT_CACHE": tmp_path / "cache", "JULIA_DEPOT_PATH": depot}
    runs = [start(code, TSPDKIT_JULIA="", TSPDSIM_PRECOMPILE="no", **fresh) for _ in range(2)]
    outputs = sorted(output(run) for run in runs)
    assert outputs == [f"{julia['version']} True", f"searched\n{julia['version']} True"]


@posix_only
def test_ctrl_c_keeps_the_best_route_so_far(tmp_path):
    code = f"""
        import sys, tspdkit as tk
        from tspdkit import cli
        from tspdkit.solvers import batch
        def remark(status):
            if status[0, 1] < float("inf"):
                print("searching", file=sys.stderr, flush=True)
        batch._remark = remark
        sys.argv[1:] = ["solve", "--time-limit", "3600", "--json", "--out", "{tmp_path}/out.json"]
        cli.main()
    """
    process = start(code)
    next(line for line in process.stderr if line == "searching\n")
    process.send_signal(signal.SIGINT)
    out, err = process.communicate(timeout=120)
    assert process.returncode == 130
    assert "Traceback" not in err
    assert json.loads(out)["interrupted"]
    assert (tmp_path / "out.json").exists()


def test_a_missing_julia_is_named():
    process = start("from tspdkit import cli; exit(cli.run(['doctor']))", TSPDKIT_JULIA="no-julia")
    _, err = process.communicate(timeout=120)
    assert process.returncode == 1
    assert "there is no program called 'no-julia'" in err
    assert "Traceback" not in err
