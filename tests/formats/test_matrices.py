"""Every shape in which travel times come."""

import math

import numpy as np
import pytest

import tspdkit as tk

TIMES = [[0, 3, 5, 4], [3, 0, 6, 7], [5, 6, 0, 2], [4, 7, 2, 0]]
STOPS = "name,demand\nYard,0\nA,1\nB,1\nC,1\n"
NAMED = {
    "lower": ",Yard,A,B,C\nYard,0\nA,3,0\nB,5,6,0\nC,4,7,2,0\n",
    "strictly lower": ",Yard,A,B,C\nYard\nA,3\nB,5,6\nC,4,7,2\n",
    "upper": ",Yard,A,B,C\nYard,,3,5,4\nA,,,6,7\nB,,,,2\nC,,,,\n",
    "zeros below": ",Yard,A,B,C\nYard,0,3,5,4\nA,0,0,6,7\nB,0,0,0,2\nC,0,0,0,0\n",
    "any diagonal": ",Yard,A,B,C\nYard,9999,3,5,4\nA,3,x,6,7\nB,5,6,-1,2\nC,4,7,2,M\n",
    "from and to": "min,to Yard,to A,to B,to C\nYard,0,3,5,4\nA,3,0,6,7\nB,5,6,0,2\nC,4,7,2,0\n",
    "other order": ",C,B,A,Yard\nYard,4,5,3,0\nA,7,6,0,3\nB,2,0,6,5\nC,0,2,7,4\n",
    "no corner": "Yard A B C\nYard 0 3 5 4\nA 3 0 6 7\nB 5 6 0 2\nC 4 7 2 0\n",
    "list": "from,to,time\nYard,A,3\nYard,B,5\nYard,C,4\nA,B,6\nA,C,7\nB,C,2\n",
    "wide list": "Origin ID;Destination ID;km;Minutes\nYard;Yard;0;0\nYard;A;1;3,0\nB;Yard;1;5\n"
    "Yard;C;1;4\nA;B;1;6\nB;A;1;6\nA;C;1;7\nB;C;1;2\n",
    "worded list": "source target duration\nYard A 3min\nYard B 0:05\nYard C 240s\n"
    "A B 6\nA C 7\nB C 2",
    "bare list": "Yard,A,3\nYard,B,5\nYard,C,4\nA,B,6\nA,C,7\nB,C,2\n",
}
BARE = {
    "inf diagonal": "inf 3 5 4\n3 inf 6 7\n5 6 inf 2\n4 7 2 inf\n",
    "large diagonal": "999 3 5 4\n3 999 6 7\n5 6 999 2\n4 7 2 999\n",
    "uneven diagonal": "1 3 5 4\n3 8 6 7\n5 6 9 2\n4 7 2 1\n",
    "bare lower": "0\n3 0\n5 6 0\n4 7 2 0\n",
    "bare upper": "0 3 5 4\n0 6 7\n0 2\n0\n",
    "bare strictly lower": "3\n5,6\n4,7,2\n",
    "bare strictly upper": "3 5 4\n6 7\n2\n",
}
SHAPES = NAMED | BARE


@pytest.mark.parametrize("shape", SHAPES)
def test_every_shape_gives_the_same_times_alone_or_beside_the_stops(saved, shape):
    roads = saved(SHAPES[shape], "roads.txt")
    assert tk.read(roads, problem="tsp").truck.matrix().tolist() == TIMES
    assert tk.read(saved(STOPS), truck_times=roads, capacity=2).truck.matrix().tolist() == TIMES


@pytest.mark.parametrize(
    "names",
    [
        "1. Yard,2. A,3. B,4. C",
        "yard (depot),a (shop),b (inn),c (mill)",
        "V1,V2,V3,V4",
        "YARD,a,b,c",
    ],
)
def test_decorated_names_find_their_stops(saved, names):
    order, listed = [2, 0, 3, 1], names.split(",")
    rows = [["", *(listed[j] for j in order)]]
    rows += [[listed[i], *(str(TIMES[i][j]) for j in order)] for i in order]
    roads = saved("\n".join(map(",".join, rows)), "roads.csv")
    assert tk.read(saved(STOPS), truck_times=roads, capacity=2).truck.matrix().tolist() == TIMES


def test_a_column_of_numbers_with_a_new_title_moves_no_rows(saved):
    stops = saved("Order,x,y\n3,0,0\n1,1,0\n2,0,1\n")
    roads = saved(",1,2,3\n1,0,12,13\n2,21,0,23\n3,31,32,0\n", "roads.csv")
    assert tk.read(stops, truck_times=roads).truck.matrix()[0].tolist() == [0, 12, 13]


@pytest.mark.parametrize(
    "gap", ["", "-", "inf", "Infinity", "N/A", "NaN", "99999", "1e9", str(2**63 - 1), "1.8e308"]
)
def test_every_word_for_no_road(saved, gap):
    path = saved(f",a,b,c\na,0,{gap},2\nb,1.5,0,4\nc,5,6,0\n")
    assert np.argwhere(np.isinf(tk.read(path).stops.distances)).tolist() == [[0, 1]]


def test_a_list_may_differ_by_direction_and_leave_pairs_out(saved):
    distances = tk.read(saved("from,to,min\na,b,1\nb,a,2\nb,c,3\n")).stops.distances
    assert distances.tolist() == [[0, 1, math.inf], [2, 0, 3], [math.inf, 3, 0]]


@pytest.mark.parametrize(
    ("roads", "cause"),
    [
        ("from,to,time\nYard,A,3\nYard,A,4\nB,C,1\n", "'Yard' to 'A' is listed again"),
        ("from,to,time\nYard,A,3\nA,B,4\n", "has no times for the stop 'C'"),
        ("from,to,time\nYard,A,3\nA,B,soon\nB,C,1\n", "line 3: the time is 'soon'"),
        ("from,to,time\nYard,A,3\nA,B,4\nB,D,1\n", "has 'D' where a stop's name belongs"),
    ],
)
def test_a_list_that_does_not_fit_is_refused(saved, roads, cause):
    with pytest.raises(tk.InputError, match=cause):
        tk.read(saved(STOPS), truck_times=saved(roads, "roads.csv"), capacity=2)


def test_a_matrix_may_hold_more_places_than_today_has_stops(saved):
    roads = saved(NAMED["lower"], "roads.csv")
    instance = tk.read(saved("name\nYard\nC\nA\n"), truck_times=roads, problem="tsp")
    assert instance.truck.matrix().tolist() == [[0, 4, 3], [4, 0, 7], [3, 7, 0]]


@pytest.mark.parametrize(
    ("separator", "name", "gap"),
    [(",", "S{}", ""), (";", '"Café; {}"', "-"), (", ", "S {}", "inf"), (" ", "S{}", "inf")],
)
def test_wide_rows_are_read_exactly(saved, separator, name, gap):
    rng = np.random.default_rng(0)
    times = rng.integers(1, 9999, (210, 210)) / 100
    times[rng.random(times.shape) < 0.2] = math.inf
    names = [name.format(node) for node in range(210)]
    rows = [["from", *names]]
    for label, row in zip(names, times.tolist(), strict=True):
        rows.append([label, *(gap if time == math.inf else str(time) for time in row)])
    text = "\n".join(map(separator.join, rows))
    stops = tk.read(saved(text.replace(".", ",") if separator == ";" else text), vehicles=2).stops
    np.fill_diagonal(times, 0)
    assert (stops.distances == times).all()
    assert stops.labels == tuple(label.strip('"') for label in names)


@pytest.mark.parametrize("huge", ["inf", "1.8e308", "9223372036854775807", "55555555"])
def test_tsplib_weights_may_say_no_road(saved, huge):
    head = "DIMENSION: 3\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n"
    path = saved(f"{head}EDGE_WEIGHT_SECTION\n{huge} 1 {huge}\n{huge} 0 2\n3 4 0\n", "t.atsp")
    truck = tk.read(path, problem="tsp").truck
    assert np.argwhere(truck.values >= truck.no_road).tolist() == [[0, 2], [1, 0]]


def test_beside_road_times_only_drones_miss_the_coordinates(saved, caplog):
    stops = saved("name,x,y\nYard,0,0\nA,,\nB,1,1\nC,2,2\n")
    roads = saved(NAMED["list"], "roads.csv")
    assert tk.read(stops, truck_times=roads, problem="tsp").truck.matrix().tolist() == TIMES
    assert "line 3 has no coordinates" in caplog.text
    assert "flight" not in caplog.text
    tk.read(stops, truck_times=roads, drone_speed=2)
    assert "a flight takes the road time" in caplog.text
