"""Runs an experiment, or what is left of it."""

from collections.abc import Iterable
from contextlib import closing
from pathlib import Path
from typing import Any

from tspdkit.experiments.cluster import run_on_cluster
from tspdkit.experiments.experiment import load_experiment
from tspdkit.experiments.jobs import Job, run_here
from tspdkit.experiments.journal import Journal, open_journal
from tspdkit.experiments.options import Running
from tspdkit.experiments.planning import plan
from tspdkit.experiments.report import Report, summarise, write_report
from tspdkit.options import check_options
from tspdkit.progress import progress_bar
from tspdkit.reports.statistics import Row


def benchmark(
    name: str | Path, *, sets: Iterable[str] = (), methods: Iterable[str] = (), **options: Any
) -> Report:
    """Run a preset or a TOML file, or only its `sets` and `methods` that match these patterns.

    The options are `out`, `data`, `first`, `seeds`, `time_limit`, `iterations`, `ray` and
    `progress`. Runs that are already in the folder `out` are not repeated. Ctrl-C returns a report
    of the finished instances, marked `interrupted`.
    """
    check_options(Running, options)
    running = Running(**options)
    experiment = load_experiment(name).only(_listed(sets), _listed(methods))
    plans = plan(experiment, running)
    folder = Path(running.out or f"benchmark-{experiment.path.stem}")
    failures: dict[tuple[str, str], str] = {}
    interrupted = False
    with open_journal(folder) as journal:
        try:
            _run([job for each in plans for job in each.in_order()], journal, failures, running)
        except KeyboardInterrupt:
            interrupted = True
        summaries = [summarise(each, journal.measures, failures) for each in plans]
        rows = [row for set_rows, _ in summaries for row in set_rows]
        pairs = [pair for _, set_pairs in summaries for pair in set_pairs]
        note = f"{experiment.note}\n{_caveat(rows, running, interrupted)}".strip()
        report = Report(experiment.title, note, folder, rows, pairs, interrupted)
        write_report(report)
    return report


def _run(
    jobs: list[Job], journal: Journal, failures: dict[tuple[str, str], str], running: Running
) -> None:
    if not (left := [job for job in jobs if job.key not in journal.measures]):
        return
    # Lazily, so that a method that has failed on a set wastes no more time on it.
    wanted = (job for job in left if (job.set, job.label) not in failures)
    outcomes = run_on_cluster(wanted, running.ray) if running.ray else run_here(wanted)
    with progress_bar("benchmark", running.progress) as show, closing(outcomes):
        saved = len(jobs) - len(left)
        show(saved / len(jobs), f"{saved:,} of {len(jobs):,} runs")
        for done, (job, outcome) in enumerate(outcomes, saved + 1):
            if isinstance(outcome, str):
                failures.setdefault((job.set, job.label), outcome)
            else:
                journal.add(job, outcome)
            show(done / len(jobs), f"{done:,} of {len(jobs):,} runs")


def _caveat(rows: list[Row], running: Running, interrupted: bool) -> str:
    if (running.first or interrupted) and any(row.published is not None for row in rows):
        return "The published figures are for whole sets, and ours for only their first instances."
    return ""


def _listed(patterns: Iterable[str]) -> list[str]:
    return [patterns] if isinstance(patterns, str) else list(patterns)
