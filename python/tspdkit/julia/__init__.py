"""Runs your own Julia code, with TSPDSim loaded. `%load_ext tspdkit.julia` adds `%%julia`."""

from typing import TYPE_CHECKING, Any

from tspdkit.julia.cell import JuliaError, run_cell

if TYPE_CHECKING:
    from IPython.core.interactiveshell import InteractiveShell

__all__ = ["JuliaError", "evaluate"]


def evaluate(code: str, /, **variables: object) -> Any:
    """Assign `variables` in Julia's `Main`, run `code` there, and return its last value.

    Numbers, text, lists, dictionaries and arrays are copied both ways, and an array keeps its
    shape: `a[i, j]` here is `a[i + 1, j + 1]` there. Any other Julia value comes back as a handle
    that can be passed in again. What Julia prints goes to `sys.stdout` and `sys.stderr`.
    """
    return run_cell(code, variables, show=False)


def load_ipython_extension(shell: "InteractiveShell") -> None:
    from tspdkit.julia.magic import register

    register(shell)
