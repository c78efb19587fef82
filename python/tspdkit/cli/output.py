"""Prints results, for people or as JSON."""

import json
import math
import statistics
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Annotated

import typer

from tspdkit import formats
from tspdkit.cli.terminal import INTERRUPTED, note, plain
from tspdkit.problems import Instance, Result
from tspdkit.scene.text import plan_lines


@dataclass(frozen=True, kw_only=True)
class Output:
    out: Annotated[Path | None, "Also write the results here, in the format of its ending."] = None
    json: Annotated[bool, "Print one JSON object for each instance, and nothing else."] = False


def solve_and_report(
    instances: Sequence[Instance], output: Output, solve: Callable[[], list[Result]]
) -> None:
    """Refuse a bad `--out` before any work, then solve, save and print."""
    if output.out:
        formats.check_output(output.out, instances)
    results = solve()
    try:
        if output.out:
            formats.write_results(output.out, results)
    finally:
        for line in _json_lines(results) if output.json else _text_lines(results):
            print(line)
    if any(result.interrupted for result in results):
        note(f"Interrupted: kept the best so far for {len(results)} of {len(instances)} instances.")
        raise typer.Exit(INTERRUPTED)


def _json_lines(results: Sequence[Result]) -> list[str]:
    return [json.dumps(result.to_json()) for result in results]


def _text_lines(results: Sequence[Result]) -> list[str]:
    lines = _one(results[0]) if len(results) == 1 else _table(results)
    return [plain(line) for line in lines]


def _one(result: Result) -> list[str]:
    instance = result.instance
    details = {name: v for name, v in result.details.items() if name != "reasons"}  # in the plan
    facts = [f"{name.replace('_', ' ')}: {_shown(name, v)}" for name, v in details.items()]
    return [
        f"{instance.name} ({instance.problem}, {instance.size} nodes)",
        *(f"  {line}" for line in plan_lines(result)),
        f"cost: {result.cost:.6g} by {result.method} in {result.seconds:.3g} s",
        *facts,
        *filter(None, [_guarantee(result)]),
    ]


def _guarantee(result: Result) -> str:
    bound = result.details.get("lower_bound")
    if result.details.get("optimal") and bound is not None:
        return "proven optimal"
    if not bound:
        return ""
    hundredths = math.ceil(10_000 * (result.cost / bound - 1))  # rounded up, to stay true
    return f"at most {hundredths / 100:.2f}% above the optimum"


def _shown(name: str, value: object) -> str:
    if name == "saving":
        return f"{value:.1%}"
    return f"{value:.6g}" if isinstance(value, float) else str(value)


def _table(results: Sequence[Result]) -> list[str]:
    rows = [(result.instance.name, result.cost, result.seconds) for result in results]
    cost = statistics.fmean(result.cost for result in results)
    seconds = statistics.fmean(result.seconds for result in results)
    rows.append((f"mean of {len(results)}", cost, seconds))
    width = max(len("instance"), *(len(name) for name, _, _ in rows))
    header = f"{'instance':<{width}}  {'cost':>14}  {'seconds':>9}"
    lines = [f"{name:<{width}}  {cost:14.4f}  {time:9.3f}" for name, cost, time in rows]
    remarks = [*map(_guarantee, results), ""]
    return [
        header,
        *(f"{line}  {each}".rstrip() for line, each in zip(lines, remarks, strict=True)),
    ]
