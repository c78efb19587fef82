"""`tspdkit evaluate`."""

import statistics
from collections.abc import Sequence
from itertools import groupby
from typing import Annotated

import typer

from tspdkit.cli.inputs import Files, load_instances
from tspdkit.cli.output import Output, solve_and_report
from tspdkit.cli.terminal import note
from tspdkit.formats.options import ReadOptions
from tspdkit.neural.options import DEVICES, Decoding
from tspdkit.problems import Parameters, Result
from tspdkit.solvers.budget import Budget


def evaluate(
    files: Files = None,
    checkpoint: Annotated[
        str | None,
        typer.Option(
            help="A shipped name, a run folder or a file. Default: the shipped one that suits."
        ),
    ] = None,
    polish: Annotated[
        bool,
        typer.Option(
            "--polish",
            help="Then partition optimally, or search within --time-limit or --iterations.",
        ),
    ] = False,
    device: Annotated[str, typer.Option(help=DEVICES)] = "auto",
    *,
    decoding: Decoding,
    budget: Budget,
    parameters: Parameters,
    reading: ReadOptions,
    output: Output,
) -> None:
    """Solve with a trained policy: greedily, by sampling or by beam search."""
    from tspdkit.neural.policy import adopted, load_policy, nearest_shipped

    if not (polish or budget.unlimited):
        note("--time-limit and --iterations bound only --polish, so they change nothing here.")
    policies = {} if checkpoint is None else {checkpoint: load_policy(checkpoint, device=device)}
    problems = [policy.problem for policy in policies.values() if not files]
    instances = load_instances(files, reading, parameters, problems)
    if checkpoint is not None and parameters.problem is None:
        instances = [adopted(instance, policies[checkpoint].problem) for instance in instances]
    names = [checkpoint or nearest_shipped(instance) for instance in instances]
    policies |= {name: load_policy(name, device=device) for name in set(names) - policies.keys()}

    def solve() -> list[Result]:
        results: list[Result] = []
        for name, pairs in groupby(zip(names, instances, strict=True), key=lambda pair: pair[0]):
            group = [instance for _, instance in pairs]
            results += policies[name].solve_all(
                group, polish=polish, **vars(decoding), **vars(budget)
            )
            if results[-1].interrupted:
                break
        if len(results) > 1 and not output.json:
            _note_methods(results, polish)
        return results

    solve_and_report(instances, output, solve)


def _note_methods(results: Sequence[Result], polish: bool) -> None:
    """The table of several results has room for neither of these."""
    note(f"Method: {', '.join(dict.fromkeys(result.method for result in results))}")
    if polish:
        mean = statistics.fmean(result.details["policy_cost"] for result in results)
        note(f"The policy alone has a mean cost of {mean:.6g}.")
