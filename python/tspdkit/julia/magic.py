"""The `%julia` and `%%julia` magics."""

from functools import partial

from IPython.core.error import UsageError
from IPython.core.interactiveshell import InteractiveShell
from IPython.core.magic import no_var_expand
from IPython.core.magic_arguments import MagicArgumentParser

from tspdkit.julia.cell import run_cell


def register(shell: InteractiveShell) -> None:
    magic = partial(_julia, shell)
    magic.__doc__ = _julia.__doc__
    # In Julia code, `$` and braces are not IPython's to expand.
    shell.register_magic_function(no_var_expand(magic), "line_cell", "julia")


def _julia(shell: InteractiveShell, line: str, cell: str | None = None) -> object:
    """Run a cell of Julia and show its last value. `%julia CODE` returns the value instead.

    `%%julia -i NAME... -o NAME...` copies variables into Julia before, and out of it after.
    """
    if cell is None:
        return run_cell(line, {}, show=False)
    parser = MagicArgumentParser(prog="%%julia")
    for flags in (("-i", "--input"), ("-o", "--output")):
        parser.add_argument(*flags, nargs="+", action="extend", default=[], type=_variable)
    names = parser.parse_args(line.replace(",", " ").split())
    if missing := [name for name in names.input if name not in shell.user_ns]:
        raise UsageError(f"{missing[0]} is not defined in Python")
    quiet = cell.rstrip().endswith(";")
    values = {name: shell.user_ns[name] for name in names.input}
    run_cell(f"{cell}\nnothing" if quiet else cell, values, show=True)
    shell.push({name: run_cell(name, {}, show=False) for name in names.output})
    return None


def _variable(name: str) -> str:
    if not name.isidentifier():
        raise UsageError(f"{name} is not the name of a variable")
    return name
