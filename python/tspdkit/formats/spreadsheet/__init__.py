"""Stops in CSV, TSV and xlsx files, as people save them."""

from tspdkit.formats.spreadsheet.stops import read_instance

__all__ = ["read_instance"]
