"""A plan in a screenful of plain text."""

from collections import Counter

from tspdkit.problems import Result
from tspdkit.scene.scene import Scene
from tspdkit.scene.words import counted

MAX_LINES = 60
ROUTES_UP_TO = 1_000  # stops
VEHICLES_UP_TO = 20_000  # stops; the timeline of more takes seconds
MAX_UNSERVED = 20


def plan_lines(result: Result) -> list[str]:
    """The routes, each vehicle's day if that adds anything, and the customers left out."""
    instance = result.instance
    lines = instance.describe(result.solution) if instance.size <= ROUTES_UP_TO else None
    too_long = lines is None or len(lines) > MAX_LINES
    if lines is None or too_long:
        lines = ["The route is too long to print: use --out or --json."]
    if instance.size > VEHICLES_UP_TO:
        return lines
    scene = Scene(result)
    if (too_long or instance.clock.unit) and len(scene.vehicles) <= MAX_LINES:
        lines += _days(scene, with_idle=too_long)
    return lines + _unserved(scene, with_rejected=too_long)


def _days(scene: Scene, *, with_idle: bool) -> list[str]:
    served, lines = Counter(scene.visitors.values()), []
    for each in scene.vehicles:
        if each.activities:
            home = "back" if not each.legs or each.legs[-1].destination == 0 else "done"
            when = f"{'at' if scene.times.of_day else 'after'} {scene.times.at(each.end)}"
            lines.append(f"{each.name} serves {counted(served[each], 'customer')}, {home} {when}")
        elif with_idle:
            lines.append(f"{each.name} is idle")
    return lines


def _unserved(scene: Scene, *, with_rejected: bool) -> list[str]:
    """The routes name their own rejections."""
    labels = scene.instance.labels
    lines = [
        f"not served: {labels[node]} ({reason})"
        for node, reason in scene.outline.unserved.items()
        if with_rejected or reason != "rejected"
    ]
    more = len(lines) - MAX_UNSERVED
    return lines if more <= 1 else [*lines[:MAX_UNSERVED], f"not served: {more:,} more"]
