"""Runs an experiment, or what is left of it."""

from collections.abc import Iterable
from contextlib import closing
from dataclasses import KW_ONLY, dataclass
from pathlib import Path
from typing import Annotated

from tspdkit.experiments.cluster import run_on_cluster
from tspdkit.experiments.experiment import listed, load_experiment
from tspdkit.experiments.jobs import Job, run_here
from tspdkit.experiments.journal import Journal, open_journal
from tspdkit.experiments.options import Running
from tspdkit.experiments.planning import plan
from tspdkit.experiments.report import Report, summarise, write_report
from tspdkit.options import takes
from tspdkit.progress import progress_bar
from tspdkit.reports.statistics import Row


@dataclass(frozen=True)
class Request(Running):
    name: Annotated[str | Path, "A preset, or a TOML file."]
    _: KW_ONLY
    sets: Annotated[str | Iterable[str], "Run only the sets that match these patterns."] = ()
    methods: Annotated[str | Iterable[str], "Run only the methods that match these patterns."] = ()


@takes(Request)
def benchmark(running: Request) -> Report:
    """Run an experiment. Runs that are already in the folder `out` are not repeated.

    Ctrl-C returns a report of the finished instances, marked `interrupted`.
    """
    experiment = load_experiment(running.name).only(listed(running.sets), listed(running.methods))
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
