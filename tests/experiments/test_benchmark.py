import csv
import json
import statistics
import sys
from pathlib import Path

import pytest

import tspdkit as tk
from tspdkit.experiments import benchmark, jobs, runner
from tspdkit.experiments.experiment import load_experiment, preset_names
from tspdkit.experiments.journal import open_journal
from tspdkit.experiments.options import Running
from tspdkit.experiments.planning import plan
from tspdkit.experiments.public import catalogue

EXPERIMENT = """
seeds = 2

[[set]]
name = "=Small $x^^2$"
generate = "cvrp"
nodes = 21
count = 3
published = { sweep = [7.59, 0.006], Oracle = 6.1 }

[[method]]
run = "sweep"

[[method]]
name = "search"
run = "solve"
iterations = 20
"""


@pytest.fixture(autouse=True)
def scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("small.toml").write_text(EXPERIMENT)


@pytest.fixture
def runs(monkeypatch):
    """The jobs that are run from now on. No pictures are drawn, which is quicker."""
    seen, run_job = [], jobs.run_job
    monkeypatch.setattr(jobs, "run_job", lambda job: seen.append(job) or run_job(job))
    monkeypatch.setattr(runner, "write_report", lambda report: None)
    return seen


def edit(old, new):
    assert old in EXPERIMENT
    Path("small.toml").write_text(EXPERIMENT.replace(old, new))


def means(report):
    return [row.mean for row in report.rows]


def test_the_table_holds_what_the_methods_give_beside_what_was_published(command):
    finished = command("benchmark", "small.toml", "--json")
    sweep, search, oracle = finished.records
    instances = tk.generate("cvrp", nodes=21, count=3)
    costs = [tk.solve(i, iterations=20, seed=seed).cost for i in instances for seed in (0, 1)]
    assert finished.status == 0
    assert search["mean"] == pytest.approx(statistics.fmean(costs))
    assert (search["instances"], search["seeds"], search["gap_percent"]) == (3, 2, 0)
    assert (sweep["published"], sweep["published_seconds"], sweep["p_value"]) == (7.59, 0.006, 0.25)
    assert (oracle["published"], oracle["mean"]) == (6.1, None)
    folder = Path("benchmark-small")
    table = list(csv.DictReader((folder / "table.csv").read_text().splitlines()))
    assert (table[1]["set"], float(table[1]["mean"])) == ("'=Small $x^^2$", search["mean"])
    assert "sweep,search,0,0,3,0.25" in (folder / "wilcoxon.csv").read_text()
    assert {path.name for path in folder.glob("*.png")} == {"costs.png", "speed.png"}


def test_an_interrupted_benchmark_compares_what_it_has_and_resumes(runs, command, monkeypatch):
    whole = benchmark("small.toml", out="whole")
    runs.clear()
    with monkeypatch.context() as patch:
        solver = jobs._solver

        def cut_short(instance, **options):
            result = tk.heuristics.sweep(instance)
            result.interrupted = True
            return result

        patch.setattr(jobs, "_solver", lambda *job: cut_short if len(runs) == 7 else solver(*job))
        stopped = command("benchmark", "small.toml")
    assert stopped.status == 130
    assert stopped.out.count("1 × 2") == 2
    runs.clear()
    assert means(benchmark("small.toml")) == means(whole)
    assert len(runs) == 6


def test_a_line_that_a_kill_tore_is_run_again(runs):
    before = benchmark("small.toml")
    journal = Path("benchmark-small/runs.jsonl")
    journal.write_bytes(journal.read_bytes()[:-20])
    runs.clear()
    assert means(benchmark("small.toml")) == means(before)
    assert len(runs) == 1
    assert len([json.loads(line) for line in journal.read_text().splitlines()]) == 12


@pytest.mark.parametrize(
    ("old", "new", "repeated"),
    [
        ('"search"', '"renamed"', 0),
        ("count = 3", "count = 4", 4),
        ("seeds = 2", "seeds = 3", 6),
        ("iterations = 20", "iterations = 21", 6),
        ("iterations = 20", "iterations = 20\ncapacity = 35", 6),
        ("count = 3", "count = 3\nseed = 1", 12),
    ],
)
def test_only_what_an_edit_changes_is_run_again(runs, old, new, repeated):
    benchmark("small.toml")
    runs.clear()
    edit(old, new)
    benchmark("small.toml")
    assert len(runs) == repeated


def test_runs_of_a_policy_belong_to_its_weights_and_not_to_their_path():
    def first_key(name, weights):
        Path(name).write_bytes(weights)
        edit('run = "sweep"', f'run = "evaluate"\ncheckpoint = "{name}"')
        return next(plan(load_experiment("small.toml"), Running())[0].in_order()).key

    assert first_key("a", b"early") == first_key("moved", b"early") != first_key("a", b"later")


def test_flags_narrow_the_experiment_and_replace_its_limits(runs):
    report = benchmark("small.toml", methods="sea*", first=2, seeds=1, time_limit=0)
    assert [job.options for job in runs] == [{"time_limit": 0}] * 2
    assert [row.method for row in report.rows] == ["search", "Oracle"]
    assert "published figures are for whole sets" in report.note


def test_files_are_found_beside_the_experiment_with_options_for_each_set(runs):
    Path("study").mkdir()
    for number in (10, 9):
        Path(f"study/day{number}.csv").write_text(f"x,y\n0,0\n{number},0\n0,{number}\n")
    Path("study/fleet.toml").write_text("""
        every_set.vehicles = 2
        set = [{ name = "a", files = "day*.csv" }, { name = "b", files = ["day9.csv"] }]
        method = [{ run = "solve", iterations = 5, per_set.b.truck_speed = 2 }]
    """)
    assert means(benchmark("study/fleet.toml")) == [19, 9]
    assert [job.instance.name for job in runs] == ["day9", "day10", "day9"]


def test_a_tour_and_a_density_are_found_beside_the_experiment_and_an_edit_repeats_the_run(runs):
    Path("study").mkdir()
    Path("study/town.csv").write_text("x,y\n900,900\n901,900\n900,901\n")
    Path("study/tours.toml").write_text("""
        set = [{ name = "a", generate = "tspd", problem = "tspd", nodes = 4, like = "town.csv" }]
        method = [{ run = "ep", tour = "mine.tour" }]
    """)
    for order in ("1 2 3 4", "1 2 3 4", "1 3 2 4"):
        Path("study/mine.tour").write_text(f"TYPE : TOUR\nTOUR_SECTION\n{order}\n-1\nEOF\n")
        assert benchmark("study/tours.toml").rows[0].failure is None
    assert len(runs) == 2
    assert runs[0].instance.points.min() > 800


def test_a_missing_checkpoint_is_named_once_and_fails_only_its_rows(runs, command):
    policy = 'run = "evaluate"\ncheckpoint = "absent"'
    edit('run = "sweep"', f'{policy}\n[[method]]\nname = "beam"\nbeam = 2\n{policy}')
    finished = command("benchmark", "small.toml")
    (line,) = (line for line in finished.out.splitlines() if "absent" in line)
    assert line.startswith("evaluate, beam failed on")
    assert ": absent: not a run folder, a checkpoint file or a shipped name" in line
    assert (finished.status, finished.out.count("3 × 2")) == (1, 1)


def test_runs_of_the_nearest_shipped_policy_are_keyed_by_its_weights():
    Path("policies.toml").write_text("""
        set = [{ name = "a", generate = "tspd", nodes = 51, rules = "recharge", endurance = 0.7 }]
        method = [
            { name = "nearest", run = "evaluate" },
            { name = "named", run = "evaluate", checkpoint = "scheduler-n51" },
        ]
    """)
    nearest, named = plan(load_experiment("policies.toml"), Running())[0].in_order()
    assert nearest.key == named.key
    assert nearest.weights == named.weights != ""


def test_a_heuristic_is_given_its_checkpoint(runs):
    Path("learned.toml").write_text("""
        set = [{ name = "a", generate = "tspd", nodes = 6, rules = "recharge", endurance = 0.7 }]
        method = [{ run = "hybrid", scheduler = "learned", checkpoint = "absent" }]
    """)
    assert "absent: not a run folder" in benchmark("learned.toml").rows[0].failure


def test_a_missing_extra_fails_only_its_rows(runs, monkeypatch):
    for name in ["ortools", *(name for name in sys.modules if name.startswith("ortools."))]:
        monkeypatch.setitem(sys.modules, name, None)
    edit('run = "sweep"', 'run = "or-tools"')
    failures = {row.method: row.failure for row in benchmark("small.toml").rows}
    assert "tspdkit[ortools]" in failures.pop("or-tools")
    assert not any(failures.values())


def test_a_method_that_fails_is_reported_and_the_others_go_on(runs, command):
    edit('run = "sweep"', 'run = "sweep"\ncapacity = 2\nsplit = true')
    finished = command("benchmark", "small.toml")
    assert finished.status == 1
    assert "sweep failed on =Small" in finished.out
    assert [job.label for job in runs] == ["sweep"] + ["search"] * 6


@pytest.mark.parametrize(
    ("old", "new", "cause"),
    [
        ("seeds = 2", "seeds = ", "line 2"),
        ("seeds = 2", "seed = 2", "unknown key 'seed'"),
        ("seeds = 2", "seeds = [1]", "seeds must be a whole number"),
        ("seeds = 2", "version = 2", "has version 2"),
        ('run = "sweep"', 'run = "swept"', "cannot run 'swept'"),
        ('run = "sweep"', 'run = "kmeans"', "kmeans solves mtsptwr"),
        ('run = "sweep"', 'run = "sweep"\nsets = ["Big"]', "there is no set 'Big'"),
        ('"search"', '"sweep"', "'sweep' is used twice"),
        ("iterations = 20", "iteration = 20", "method 'search': unknown option 'iteration'"),
        ("iterations = 20", "iterations = -1", "`iterations` must be"),
        ("nodes = 21", 'files = "a.csv"', "exactly one of"),
        ("nodes = 21", "", "number of nodes"),
        ("nodes = 21", 'nodes = 21\nproblem = "tsp"', "generates cvrp, and its problem is tsp"),
        ("nodes = 21", "nodes = 21\nlike = 3", "like must be text"),
        ('generate = "cvrp"', 'files = "a.csv"\npath = "b.csv"', "unknown option 'path'"),
        ("nodes = 21", "nodes = 21\nvariants = 0", "variants must be at least 1"),
        ("nodes = 21", "nodes = 21\nvariants = 2", "variants needs truck_only"),
        ("iterations = 20", "start = 20", "start must be text"),
        ('run = "sweep"', 'run = "evaluate"\npolish = "no"', "`polish` must be true or false"),
        ("Oracle = 6.1", "Oracle = nan", "a cost or [cost, seconds]"),
        pytest.param("6.1", "9" * 400, "a cost or [cost, seconds]", id="huge"),
        pytest.param("6.1", "[" * 5000, "cannot be read as TOML", id="deep"),
        pytest.param('generate = "cvrp"', f'files = "{"a" * 300}"', "aaa", id="long"),
    ],
)
def test_a_mistake_is_refused_before_anything_runs(runs, old, new, cause):
    edit(old, new)
    with pytest.raises(tk.InputError, match=r"^small\.toml: ") as refusal:
        benchmark("small.toml")
    assert cause in str(refusal.value)
    assert not runs


@pytest.mark.parametrize("line", ["iterations = 20", "nodes = 21"])
def test_the_command_calls_a_files_key_by_its_name(runs, command, line):
    edit(line, line.replace("= ", "= -"))
    assert f"`{line.split()[0]}` must be" in command("benchmark", "small.toml").err
    assert "--seeds must be" in command("benchmark", "small.toml", "--seeds", 0).err


def test_a_folder_in_use_or_with_a_strange_file_is_left_alone(runs):
    with open_journal(Path("busy")), pytest.raises(tk.InputError, match="another benchmark"):
        benchmark("small.toml", out="busy")
    Path("runs.jsonl").write_text("my notes")
    with pytest.raises(tk.InputError, match=r"runs\.jsonl, line 1"):
        benchmark("small.toml", out=".")
    assert Path("runs.jsonl").read_text() == "my notes"


@pytest.mark.parametrize("name", preset_names())
def test_a_preset_names_real_methods_and_files_that_can_be_downloaded(name, request):
    experiment = load_experiment(name)
    patterns = [what for each in experiment.sets if each.source == "public" for what in each.what]
    assert all(any(Path(file).match(pattern) for file in catalogue()) for pattern in patterns)
    data = request.getfixturevalue("public_data") if patterns else None
    assert len(plan(experiment, Running(data=data, first=1))) == len(experiment.sets)


def test_a_preset_reproduces_its_paper(runs, public_data):
    report = benchmark("bogyrbayeva-table4", sets="Agatz 20", methods="TSP*", data=public_data)
    assert report.rows[0].mean == pytest.approx(report.rows[0].published, rel=0.005)
