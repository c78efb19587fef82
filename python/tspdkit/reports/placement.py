"""Finds a free place for each stop's name."""

import numpy as np

from tspdkit.problems.stops import Floats

GAP = 6.0  # between a stop and its name
_SIDES = np.array([(1, 0), (-1, 0), (0, 1), (0, -1), (1, 1), (-1, 1), (1, -1), (-1, -1)])


def place_names(stops: Floats, sizes: Floats, lines: Floats, frame: Floats) -> Floats:
    """The offset from each stop to the middle of its name, with all lengths in points.

    A name of the width and height in `sizes` goes to the side of its stop where it covers the
    least of `lines` (points along the routes), other stops and other names, within `frame`.
    """
    halves = sizes / 2
    gaps = GAP * _SIDES / np.linalg.norm(_SIDES, axis=1, keepdims=True)
    choices = _SIDES * halves[:, None] + gaps  # (stop, side, 2)
    centres = stops[:, None] + choices
    fixed = np.zeros(choices.shape[:2]) + 0.01 * np.arange(len(_SIDES))
    for stop, (places, half) in enumerate(zip(centres, halves, strict=True)):
        fixed[stop] += _covered(places, half + 0.5, lines)
        fixed[stop] += 40 * _covered(places, half + 7, np.delete(stops, stop, axis=0))
        fixed[stop] += 80 * ((places - half < frame[0]) | (places + half > frame[1])).any(axis=1)
    every = np.arange(len(stops))
    sides = fixed.argmin(axis=1)
    for stop in np.tile(every, 3):
        others = every != stop
        reach = halves[others] + halves[stop] + (5, 0.5)
        clashes = _covered(centres[stop], reach, centres[every, sides][others])
        sides[stop] = (fixed[stop] + 60 * clashes).argmin()
    return choices[every, sides]


def _covered(centres: Floats, halves: Floats, points: Floats) -> Floats:
    """How many of `points` lie in the box around each centre."""
    return (np.abs(centres[:, None] - points) < halves).all(axis=2).sum(axis=1)
