import numpy as np
import pytest

import tspdkit as tk


def near_and_far(far):
    near = np.random.default_rng(0).uniform(-10, 10, (30, 2))
    return np.vstack([[0, 0], far, near])


@pytest.mark.parametrize(
    ("far", "extra"),
    [
        ([[100, 0]], {}),
        ([[100, 0], [101, 3]], {}),
        ([[100, 0], [0, -90]], {}),
        ([[100, 0]], {"demand": [0] + [1] * 31, "capacity": 15}),
        ([[100, 0]], {"windows": [[0, 500]] * 32, "beta": 1e4}),
    ],
)
def test_the_vehicles_that_stay_near_have_days_of_like_length(far, extra):
    instance = tk.create(near_and_far(far), vehicles=5, **extra)
    result = tk.solve(instance, iterations=1000)
    lengths = instance.lengths(result.solution)
    near = [length for length in lengths if length < 150]
    assert len(lengths) == 5
    assert min(near) > 0.7 * max(near)
    assert result.cost == pytest.approx(2 * np.hypot(*np.transpose(far)).max(), rel=0.02)
    assert tk.solve(instance, iterations=1000).solution == result.solution
