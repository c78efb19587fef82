"""Finds, starts and calls Julia. Nothing else in the package knows ctypes or juliacall."""

from tspdkit.engine.runtime import call, describe
from tspdkit.engine.wire import Handle

__all__ = ["Handle", "call", "describe"]
