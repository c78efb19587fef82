"""Reads instances and solutions, and writes results."""

from tspdkit.formats.instances import example_path, read, read_all, read_stops
from tspdkit.formats.output import check_output, write, write_results
from tspdkit.formats.solutions import Saved, read_saved, read_solution, read_tour

__all__ = [
    "Saved",
    "check_output",
    "example_path",
    "read",
    "read_all",
    "read_saved",
    "read_solution",
    "read_stops",
    "read_tour",
    "write",
    "write_results",
]
