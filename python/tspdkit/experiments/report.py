"""What a benchmark found."""

from collections.abc import Mapping
from dataclasses import dataclass, replace
from html import escape
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from tspdkit.experiments.journal import Measure
from tspdkit.experiments.planning import SetPlan
from tspdkit.reports.comparison import plot_costs, plot_speed
from tspdkit.reports.statistics import Pair, Row, compare
from tspdkit.reports.style import Destination
from tspdkit.reports.tables import table_lines, write_csv

Failures = Mapping[tuple[str, str], str]  # the cause, for a set and a method


@dataclass(frozen=True, repr=False)
class Report:
    title: str
    note: str
    folder: Path
    rows: list[Row]
    pairs: list[Pair]
    interrupted: bool

    def plot(self, path: Destination = None) -> Figure:
        """Draw each method's mean and standard error, beside its published figure."""
        return plot_costs(self.title, self.rows, path)

    def __repr__(self) -> str:
        return "\n".join([self.title, "", *table_lines(self.rows), "", self.note]).strip()

    def _repr_html_(self) -> str:
        return f'<pre style="white-space: pre; overflow-x: auto">{escape(repr(self))}</pre>'


def write_report(report: Report) -> None:
    write_csv(report.folder / "table.csv", Row, report.rows)
    write_csv(report.folder / "wilcoxon.csv", Pair, report.pairs)
    report.plot(report.folder / "costs.png")
    plot_speed(report.title, report.rows, report.folder / "speed.png")


def summarise(
    plan: SetPlan, measures: Mapping[str, Measure], failures: Failures
) -> tuple[list[Row], list[Pair]]:
    """Compare the methods that have not failed, on the instances that they have all finished."""
    name, published = plan.instances.name, plan.instances.published
    standing = {label: jobs for label, jobs in plan.jobs.items() if (name, label) not in failures}
    finished = [
        index
        for index, by_method in enumerate(zip(*standing.values(), strict=True))
        if all(job.key in measures for by_seed in by_method for job in by_seed)
    ]
    costs, seconds = {}, {}
    for label, jobs in standing.items() if finished else ():
        measured = np.array([[measures[job.key] for job in jobs[index]] for index in finished])
        costs[label], seconds[label] = measured[..., 0], measured[..., 1]
    compared, pairs = compare(name, costs, seconds)
    rows = {
        label: Row(set=name, method=label, failure=failures.get((name, label)))
        for label in (*plan.jobs, *published)
    } | {row.method: row for row in compared}
    for label, figure in published.items():
        rows[label] = replace(rows[label], published=figure.cost, published_seconds=figure.seconds)
    return list(rows.values()), pairs
