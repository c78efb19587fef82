"""The entries of a matrix that mean "no road"."""

import numpy as np
from numpy.typing import NDArray

# What people and programs write for infinity, besides anything from a billion up.
_STAND_INS = [10.0**k - less for k in range(4, 9) for less in (0, 1)] + [32_767.0, 65_535.0]
_BILLION = 999_999_999.0
_LEAP = 20  # a stand-in is this many times the longest real time, or more
_MILLION, _GULF = 1e6, 1e4  # so is any number from a million up, beyond a leap this wide
_NEVER_REAL = 1e18


def missing_roads(times: NDArray[np.float64]) -> NDArray[np.bool_]:
    """Where `times` is infinite, or holds a huge number that stands in for that."""
    if times.max(initial=0) < min(_STAND_INS):
        return np.zeros(times.shape, np.bool_)
    suspect = (times >= _BILLION) | np.isin(times, _STAND_INS)
    large = times >= _MILLION
    if times.min(initial=np.inf, where=large) >= _GULF * times.max(initial=0, where=~large):
        suspect |= large
    longest = times.max(initial=0, where=~suspect)
    suspects = np.unique(times[suspect])
    below = np.maximum(np.concatenate([[0], suspects[:-1]]), longest)
    leaps = suspects[(below > 0) & (suspects / _LEAP >= below)]
    return times >= leaps.min(initial=_NEVER_REAL)
