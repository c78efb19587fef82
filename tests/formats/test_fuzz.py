"""Any input gives an instance or an `InputError`. FUZZ_EXAMPLES makes the search longer."""

import os
import re
import warnings
from contextlib import suppress
from pathlib import Path

from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

import tspdkit as tk

SEEDS = [path.read_text() for path in sorted((Path(__file__).parent / "cases").iterdir())]
SEEDS += [
    "name,lat,lon,Window,Service (min),Kg\nD,52,4,8-5 PM,,\nA,52.1,4,9:00-12:00,1 h 30 min,2 kg\n",
    "1.0\n0.5\n3\n#MAXFLY 5\n0 0 depot\n1 1 a\n2 2 b\n",
    "TYPE: ATSP\nDIMENSION: 2\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
    "EDGE_WEIGHT_SECTION\n0 1\n2 0\n",
]
WORDS = [
    *["", " ", "\n", ",", ";", "\t", '"', "#", "-", "²", "٣", "\u200b", "\x1f", "A", "Yard"],
    *["0", "-1", "1,234", "1e-320", "1e99", "1e308", "1e999", "9999", "inf", "-inf", "nan"],
    *["0:00", "999:59", "12 AM", "23:00+14:00", "1:00 +9d", "5 min", "9:00-8:00", "31/12/2027"],
    *["0001-01-01 0:00", "9999-12-31 23:59", "2/3/27 1:00 PM", "9" * 400 + " h", "1:²"],
    *["x", "y", "lat", "lon", "name", "open", "close", "window", "service", "weight", "depot"],
    *["drone", "from", "to", "time", "Service (h)", "VEHICLES", "DISTANCE", "EOF"],
]
OPTIONS = [
    {},
    {"problem": "tsp"},
    {"problem": "delivery", "time_unit": "seconds"},
    {"vehicles": 2},
    {"capacity": 9, "decimal": "comma"},
    {"columns": {"window": "open", "name": ""}, "problem": "delivery"},
]


@st.composite
def damaged(draw):
    """A good file in which a few cells or separators have been replaced."""
    parts = re.split(r"([,\n ])", draw(st.sampled_from(SEEDS)))
    for _ in range(draw(st.integers(1, 4))):
        parts[draw(st.integers(0, len(parts) - 1))] = draw(st.sampled_from(WORDS))
    text = "".join(parts)[: draw(st.none() | st.integers(0, 200))]
    return text.replace(",", draw(st.sampled_from(",, ;")))


@settings(
    max_examples=int(os.environ.get("FUZZ_EXAMPLES", "100")),
    deadline=None,
    suppress_health_check=list(HealthCheck),
)
@given(content=damaged() | st.binary(max_size=40), name=st.sampled_from(["f.csv", "f.txt"]))
def test_any_file_is_read_or_refused(saved, content, name):
    path, stops = saved(content, name), saved("name\nYard\nA\nB\nC\n")
    readings = [(path, options) for options in OPTIONS] + [(stops, {"truck_times": path})]
    for file, options in readings:
        with suppress(tk.InputError), warnings.catch_warnings(action="error"):
            assert all((each.truck.matrix() >= 0).all() for each in tk.read_all(file, **options))
