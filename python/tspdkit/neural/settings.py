"""The settings of tasks, models and algorithms, as `--set name=value` gives them."""

import contextlib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Self, cast

from tspdkit.errors import InputError, spell
from tspdkit.options import Bounds, Option, options_of

SHARE = Bounds(0, 1)
COUNT = Bounds(1, 1_000_000)


@dataclass(frozen=True, kw_only=True)
class Settings:
    """Subclasses declare options as fields typed `Annotated[type, "help", Bounds]`."""

    PAPER: ClassVar[dict[str, Any]] = {}  # what `--preset paper` changes

    @classmethod
    def options(cls) -> dict[str, Option]:
        return options_of(cast(Any, cls))

    @classmethod
    def pick(cls, given: Mapping[str, Any]) -> Self:
        """Take this class's settings out of `given`, where they may be text, and check them."""
        options = cls.options()
        return cls(
            **{name: _checked(options[name], given[name]) for name in options if name in given}
        )


def _checked(option: Option, value: Any) -> Any:
    kind = option.types[0]
    if isinstance(value, str) and kind is bool:
        value = {"true": True, "false": False}.get(value.lower(), value)
    elif isinstance(value, str) and kind in (int, float):
        with contextlib.suppress(ValueError):
            value = kind(value)
    try:
        option.check(value)
    except InputError as error:
        raise InputError(
            str(error).replace(spell(option.name), f"the setting {option.name}", 1)
        ) from None
    return kind(value) if kind in (int, float, bool) and value is not None else value
