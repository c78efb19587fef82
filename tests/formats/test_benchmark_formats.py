import numpy as np
import pytest
import vrplib

import tspdkit as tk
from tspdkit import formats

AGATZ = "#MAXFLY 9\n#NOVISIT 2\n/*truck*/\n1.0\n0.25 /* drone */\n3\n0 0 depot\n3 4 a b\n6 8 c\n"
HEADER = "NAME : t\nTYPE : CVRP\nDIMENSION : 3\nEDGE_WEIGHT_TYPE : EUC_2D\nCAPACITY : 9\n"
NODES = "NODE_COORD_SECTION\n1 0 0\n2 3 4\n3 1 1\n"
DEMANDS = "DEMAND_SECTION\n1 0\n2 5\n3 6\nDEPOT_SECTION\n1\n-1\n"
VRP = f"{HEADER}{NODES}{DEMANDS}EOF\n"


def test_each_line_of_pairs_is_an_instance(saved):
    path = saved("0 0 1 2 3 4\r\n\r\n5\t6\t7 8 9 1e1\r\n", "set.txt")
    assert [instance.name for instance in tk.read_all(path)] == ["set-0", "set-1"]
    assert tk.read_all(path)[1].points.tolist() == [[5, 6], [7, 8], [9, 10]]
    assert len(tk.read_all(path, first=1)) == 1


def test_drone_truck_files_have_the_depot_last(saved):
    instance = tk.read(saved("5 6 1 7 8 1 9 2 1 0.5 0.25 0\n", "set.txt"))
    assert instance.points.tolist() == [[0.5, 0.25], [5, 6], [7, 8], [9, 2]]


def test_a_matrix_is_not_taken_for_lines_of_pairs(saved):
    path = saved("0 1 2 3\n1 0 4 5\n2 4 0 6\n3 5 6 0\n", "matrix.txt")
    (instance,) = tk.read_all(path)
    assert instance.truck.time(2, 3) == 6


@pytest.mark.parametrize("separator", [",", "\t"])
def test_four_bare_columns_have_time_windows(saved, separator):
    path = saved("0.5,0.5,0,10\n0.1,0.2,1,4\n".replace(",", separator), "instance_1.txt")
    instance = tk.read(path, vehicles=2)
    assert (instance.problem, instance.stops.windows.tolist()) == ("mtsptwr", [[0, 10], [1, 4]])


def test_agatz_states_time_per_distance_and_restrictions(saved):
    instance = tk.read(saved(AGATZ, "a.txt"))
    assert (instance.truck.time(0, 1), instance.drone.time(0, 1)) == (5, 1.25)
    assert (instance.rules.range, instance.flyable.tolist()) == (9, [False, True, False])
    assert instance.labels == ["depot", "a b", "c"]


@pytest.mark.parametrize(
    "content",
    [
        VRP,
        VRP.replace("\n", "\t\r\n").replace(" ", "\t"),
        VRP.replace(" : ", ":").lower(),
        DEMANDS + NODES + HEADER,
        HEADER + "NODE_COORD_SECTION\n3 1 1\n1 0 0\n2 3 4\n" + DEMANDS,
        HEADER + "NODE_COORD_SECTION\n1 3 4\n2 0 0\n3 1 1\n"
        "DEMAND_SECTION\n1 5\n2 0\n3 6\nDEPOT_SECTION\n2\n-1\n",
    ],
    ids=["plain", "tabs", "lower case", "reordered", "nodes reordered", "depot second"],
)
def test_keyword_files_tolerate_their_usual_variations(saved, content):
    instance = tk.read(saved(content, "t.vrp"))
    assert (instance.problem, instance.capacity) == ("cvrp", 9)
    assert instance.demand.tolist() == [0, 5, 6]
    assert instance.truck.matrix().tolist() == [[0, 5, 1], [5, 0, 4], [1, 4, 0]]


@pytest.mark.parametrize(
    ("layout", "weights"),
    [
        ("FULL_MATRIX", "9 1 2 3 1 9 4 5\n2 4 9 6 3 5 6 9"),
        ("UPPER_ROW", "1 2 3 4 5 6"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("LOWER_ROW", "1 2 4 3 5 6"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
    ],
)
def test_every_matrix_layout(saved, layout, weights):
    header = f"DIMENSION: 4\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
    matrix = tk.read(saved(f"{header}EDGE_WEIGHT_SECTION\n{weights}", "t.tsp")).truck.matrix()
    assert matrix.tolist() == [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]


@pytest.mark.parametrize(
    ("kind", "distance"),
    [
        *[("EUC_2D", 4), ("CEIL_2D", 5), ("MAN_2D", 6), ("MAX_2D", 4), ("ATT", 2)],
        *[("EUC_3D", 7), ("MAN_3D", 11), ("MAX_3D", 5)],
    ],
)
def test_every_metric(saved, kind, distance):
    nodes = "1 0 0 0\n2 2 4 5" if "3D" in kind else "1 0 0\n2 2 4"
    path = saved(f"DIMENSION: 2\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n{nodes}", "t.tsp")
    assert tk.read(path).truck.time(0, 1) == distance


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("0 0 1 1 2 2\n0 0 1 1\n", "line 2: has 4 numbers, and the first line has 6"),
        ("0 0 1 1 2\n", "line 1: has 5 numbers, which are not pairs"),
        ("0 0 1 1 2 2\n0 0 1 nan 2 2\n", "line 2: 'nan' is not a finite number"),
        (AGATZ.replace("\n3\n", "\n4\n"), "line 6: announces 4 nodes, and 3 follow"),
        (AGATZ.replace("0.25", "-1"), "line 5: the time per unit of distance must be above 0"),
        (AGATZ.replace("NOVISIT 2", "NOVISIT 3"), "line 2: #NOVISIT names node 3"),
        (AGATZ + "/* open", "line 10: a comment is opened and never closed"),
        (VRP.replace("3 1 1\n", ""), "line 6: NODE_COORD_SECTION has 2 lines"),
        (VRP.replace("3 1 1", "2 1 1"), "line 9: node 2 is listed twice"),
        (VRP.replace("3 1 1", "3 1 x"), "line 9: 'x' is not a number"),
        (VRP.replace("3 6", "3 -6"), "line 13: DEMAND_SECTION has the negative value -6"),
        (VRP.replace("EUC_2D", "XRAY1"), "line 4: EDGE_WEIGHT_TYPE is 'XRAY1'"),
        (VRP.replace("1\n-1", "1\n2\n-1"), "line 14: DEPOT_SECTION must name exactly one"),
        ("BACKHAUL_SECTION\n" + VRP, "line 1: BACKHAUL_SECTION states a constraint that is not"),
        ("DIMENSION : 3\n" + VRP, "line 4: DIMENSION appears twice"),
    ],
    ids=lambda value: value[:20] if value.startswith("line") else "",
)
def test_faults_are_named_with_their_line(refusal, content, cause):
    assert cause in refusal(content, "instance.txt")


def test_spreadsheet_options_are_refused_rather_than_ignored(refusal):
    assert "`depot` applies to CSV" in refusal(VRP, "t.vrp", depot="2")


def test_a_murray_folder_loses_its_second_depot(saved, tmp_path):
    saved("0,1,2,0\n1,0,3,1.5\n2,3,0,2\n0,0,0,0\n", "tau.csv")
    saved("0,4,5,0\n4,0,6,4\n5,6,0,5\n0,0,0,0\n", "tauprime.csv")
    for path in (saved("2\n", "Cprime.csv"), tmp_path):
        instance = tk.read(path)
        assert instance.truck.matrix().tolist() == [[0, 1, 2], [1.5, 0, 3], [2, 3, 0]]
        assert (instance.drone.time(1, 2), instance.flyable.tolist()) == (6, [False, False, True])
        assert (instance.rules.timing, instance.rules.launch) == ("fstsp", 1)


def test_ha_drives_manhattan_and_flies_straight(public_data):
    instance = tk.read(public_data / "ha" / "mbA101.txt")
    x, y = instance.points[1]
    assert instance.truck.time(0, 1) == pytest.approx((x + y) / 40)
    assert instance.drone.time(0, 1) == pytest.approx(np.hypot(x, y) / 40)
    assert np.flatnonzero(~instance.flyable).tolist() == [0, 6]
    assert (instance.rules.timing, instance.rules.endurance) == ("fstsp", 0.333333)


def test_the_optimal_tsplib_tours_have_their_published_lengths(public_data):
    folder = public_data / "tsplib"
    lines = (folder / "solutions").read_text().splitlines()
    optima = {words[0]: float(words[2]) for line in lines if (words := line.split())}
    tours = {path.name.split(".")[0]: path for path in folder.glob("*.opt.tour")}
    assert len(tours) == 16
    for name, path in tours.items():
        instance = tk.read(folder / f"{name}.tsp")
        assert instance.evaluate(formats.read_solution(path, instance)) == optima[name]


def test_cvrplib_agrees_with_the_vrplib_package_and_the_best_solutions(public_data):
    paths = list((public_data / "cvrplib").glob("*.vrp"))
    assert len(paths) == 9
    for path in paths:
        instance, theirs = tk.read(path), vrplib.read_instance(path)
        assert instance.demand.tolist() == theirs["demand"].tolist()
        (best,) = formats.read_saved(path.with_suffix(".sol"), stops=[instance.stops])
        assert best.result().cost == best.cost


def test_the_agatz_optima_have_their_stated_costs(public_data):
    paths = list((public_data / "agatz" / "solutions").glob("*-DP.txt"))
    assert paths
    for path in paths:
        (source,) = (public_data / "agatz").glob(f"*/{path.name.replace('-DP', '')}")
        stops = tk.read(source).stops
        (best,) = formats.read_saved(path, tk.problems.Parameters(revisits=True), [stops])
        assert best.result().cost == pytest.approx(best.cost)
