"""Small instances on a coarse grid, for whatever builds routes move by move."""

import numpy as np
from hypothesis import strategies as st

import tspdkit as tk


def grid_points(most):
    """So coarse that duplicates and ties are common."""
    return st.lists(st.tuples(st.integers(0, 4), st.integers(0, 4)), min_size=1, max_size=most)


@st.composite
def drone_instances(draw, most=12):
    points = draw(grid_points(most))
    rules = draw(st.sampled_from(["agatz", "fstsp", "recharge"]))
    options = {
        "range": draw(st.sampled_from([None, 0, 1.5, 3])),
        "endurance": draw(st.sampled_from([None, 2.5, 6])),
        "recharge": draw(st.sampled_from([None, 1.0])),
        "revisits": draw(st.booleans()),
        "flyable": [draw(st.integers(0, 4)) > 0 for _ in points],
    }
    if rules == "agatz":
        options["loops"] = draw(st.booleans())
    else:
        options |= {"launch": 0.25, "recovery": 0.5, "any_span": draw(st.booleans())}
    if draw(st.booleans()):  # neither symmetric nor within the triangle inequality
        rng = np.random.default_rng(draw(st.integers(0, 999)))
        options["truck_times"], options["drone_times"] = rng.integers(
            0, 5, (2, len(points), len(points))
        )
    return tk.create(points, problem="tspd", rules=rules, **options)


@st.composite
def fleet_instances(draw, most=12):
    """The capacity is that of a hidden packing, so there is often no room to spare."""
    points, vehicles = draw(grid_points(most)), draw(st.integers(1, 4))
    demand = np.array([0, *(draw(st.integers(0, 9)) for _ in points[1:])]) * draw(
        st.sampled_from([1, 0.1])
    )
    owners = [draw(st.integers(0, vehicles - 1)) for _ in points]
    capacity = max(np.bincount(owners, demand).max(), 0.1)
    return tk.create(points, problem="mmcvrp", vehicles=vehicles, demand=demand, capacity=capacity)
