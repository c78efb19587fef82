"""Lets a result draw itself, although the code that draws lies in a layer above it."""

from collections.abc import Callable
from types import ModuleType

# Returns a module with `plot` and `result_html`. The package's `__init__` sets it.
load: Callable[[], ModuleType]
