"""What a flight may do."""

import math
from dataclasses import dataclass
from typing import Literal, Self, cast

from tspdkit.errors import InputError, spell
from tspdkit.problems.instance import Payload
from tspdkit.problems.parameters import Parameters

Timing = Literal["agatz", "fstsp", "recharge"]


@dataclass(frozen=True)
class Rules:
    timing: Timing
    range: float
    endurance: float
    launch: float
    recovery: float
    recharge: float
    single_edge: bool
    loops: bool
    revisits: bool

    @classmethod
    def resolve(cls, settings: Parameters, asked: Parameters) -> Self:
        """Fill in the defaults. What the user `asked` for is refused rather than ignored."""
        timing = cast(Timing, settings.rules or "agatz")
        instant = timing == "agatz"
        if instant and (asked.launch or asked.recovery):
            timed = f"{spell('rules', 'fstsp')} or {spell('rules', 'recharge')}"
            raise InputError(f"launch and recovery times need {timed}")
        if not instant and asked.loops:
            raise InputError(f"loops are allowed under agatz rules only, not under {timing}")
        return cls(
            timing=timing,
            range=math.inf if settings.range is None else settings.range,
            endurance=math.inf if settings.endurance is None else settings.endurance,
            launch=0.0 if instant else settings.launch or 0.0,
            recovery=0.0 if instant else settings.recovery or 0.0,
            recharge=settings.recharge or 0.0,
            single_edge=timing == "recharge" and not settings.any_span,
            loops=instant and (settings.loops is None or bool(settings.loops)),
            revisits=bool(settings.revisits),
        )

    def payload(self) -> Payload:
        return dict(vars(self))
