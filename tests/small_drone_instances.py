"""Small truck-and-drone instances under every kind of rule."""

import numpy as np
from hypothesis import strategies as st

import tspdkit as tk


@st.composite
def small_instances(draw, max_nodes, revisits=False):
    rng = np.random.default_rng(draw(st.integers(0, 2**32)))
    size = max_nodes - draw(st.sampled_from([0, 0, 0, *range(1, max_nodes)]))
    rules = rng.choice(["agatz", "fstsp", "recharge"]).item()
    options = {"rules": rules, "revisits": revisits, "flyable": rng.random(size) < 0.85}
    if rng.random() < 0.4:
        options["truck_times"] = rng.random((size, size)) ** 2
        options["drone_times"] = rng.random((size, size)) ** 2 / 2
    else:
        options["points"] = rng.random((size, 2)).round(rng.choice([0, 9, 9, 9]))
        options["drone_speed"] = rng.choice([0.5, 1, 2, 5]).item()
    for name, most in (("range", 1), ("endurance", 1.5), ("recharge", 0.5)):
        if rng.random() < 0.35:
            options[name] = most * rng.random()
    if rules == "agatz":
        options["loops"] = rng.random() < 0.6
    else:
        options |= {"launch": rng.random() / 10, "recovery": rng.random() / 10}
    if rules == "recharge":
        options["any_span"] = rng.random() < 0.4
    return tk.create(**options)
