"""Titles, the roles that a user gives them, and tables whose columns only spaces separate."""

import pytest

import tspdkit as tk

ROWS = "Yard,0,0,0\nMill,0,3,2\nFarm,4,3,5\n"
POINTS = [[0, 0], [0, 3], [4, 3]]


@pytest.mark.parametrize("title", ["Weight", "weight_kg", "Parcel weight (lbs)", "Pallets", "kg"])
def test_a_weight_counts_once_there_is_a_capacity(saved, caplog, title):
    path = saved(f"name,x,y,{title}\n{ROWS}")
    for options, problem in [({}, "tspd"), ({"vehicles": 2}, "mmcvrp")]:
        instance = tk.read(path, **options)
        assert (instance.problem, instance.ignored) == (problem, ("demand",))
    assert f"demand ({title!r}); to use that, give `capacity`" in caplog.text
    instance = tk.read(path, capacity=6, depot="Yard")
    assert (instance.problem, instance.demand.tolist(), instance.ignored) == ("cvrp", [0, 2, 5], ())


def test_an_offered_column_follows_the_depot(saved):
    path = saved("name,x,y,weight\nMill,0,3,2 kg\nDepot,0,0,\nFarm,4,3,5 kg\n")
    assert tk.read(path, capacity=9).demand.tolist() == [0, 2, 5]


@pytest.mark.parametrize(
    "extra",
    [
        "Weight\n-1\n2 boxes\n3",
        "Service\nExpress\n24h economy\nSlow 2",
        "Deadline\n\nsoon\n3 March",
        "Start\n9\n8\n7",
        "Town\nA\ndepot\nB",
        "Window\n1\n2\n3",
    ],
)
def test_a_newly_known_title_changes_nothing_unasked(saved, extra):
    lines = zip(["x,y", "0,0", "0,3", "4,3"], extra.split("\n"), strict=True)
    path = saved("".join(f"{place},{cell}\n" for place, cell in lines))
    for options, problem in [({}, "tspd"), ({"vehicles": 2}, "mmcvrp")]:
        instance = tk.read(path, **options)
        assert (instance.problem, instance.points.tolist()) == (problem, POINTS)


def test_a_fault_in_an_offered_column_shows_when_it_is_called_for(refusal):
    cause = refusal("x,y,Weight\n0,0,0\n1,1,2 boxes\n", capacity=5)
    assert "line 3: demand is '2 boxes'" in cause


def test_offered_windows_bind_the_problem_that_has_windows(saved):
    path = saved("x,y,Time from,Deadline\n0,0,0,50\n0,3,5,9\n")
    assert tk.read(path, vehicles=1).ignored == ("windows",)
    assert tk.read(path, vehicles=1, problem="mtsptwr").closes.tolist() == [50, 9]
    named = tk.read(path, vehicles=1, columns={"open": "Time from", "close": "deadline"})
    assert named.problem == "mtsptwr"


def test_any_column_can_be_given_a_role_or_lose_it(saved, refusal):
    content = f"Wer,Ost,Nord,demand\n{ROWS}"
    columns = {"name": "Wer", "x": "ost", "y": "Nord", "demand": ""}
    instance = tk.read(saved(content), columns=columns, vehicles=1)
    assert (instance.labels[1], instance.points.tolist()) == ("Mill", POINTS)
    assert not instance.demand.any()
    assert "has no column 'West'" in refusal(content, columns=columns | {"x": "West"})
    with pytest.raises(tk.InputError, match="unknown role 'colour'"):
        tk.read(saved(content), columns={"colour": "Wer"})


def test_a_given_role_settles_rivals(saved):
    path = saved("x,y,lat,lon,load,qty\n1,2,50,4,0,0\n3,4,51,5,6,7\n")
    instance = tk.read(path, columns={"lat": "lat", "demand": "qty"}, capacity=9)
    assert (instance.points[1].tolist(), instance.demand[1]) == ([5, 51], 7)


def test_a_column_that_repeats_itself_names_nothing(saved):
    assert tk.read(saved("City,x,y\nOslo,0,0\nOslo,1,1\n")).labels == ["0", "1"]


@pytest.mark.parametrize(
    "content",
    [
        "CUST NO.  XCOORD.  YCOORD.  DEMAND\n 0   0  0  0\n 1   0  3  2\n 2   4  3  5\n",
        "CUST NO. XCOORD. YCOORD. DEMAND\n0 0 0 0\n1 0 3 2\n2 4 3 5\n",
        "Stop name    X coord   Y coord   Load (kg)\n"
        "Old Yard  0  0  0\nMill  0  3  2\nA B C  4  3  5\n",
        "Ref no x y demand\n7 0 0 0\n8 0 3 2\n9 4 3 5\n",
        "my own key x y demand\n7 0 0 0\n8 0 3 2\n9 4 3 5\n",
        "id x y demand SERVICE TIME\n7 0 0 0 1\n8 0 3 2 1\n9 4 3 5 1\n",
        "Floor no   x   y   demand\n           0   0   0\n"
        "3          0   3   2\n           4   3   5\n",
        '"Ref no" x y demand\n"a b" 0 0 0\nc 0 3 2\nd 4 3 5\n',
        "name      x  y  demand\nOld Yard  0  0\nMill      0  3  2\nFarm      4  3  5\n",
        "Order ref\tx  y  demand\n1\t0  0  0\n2\t0  3  2\n3\t4  3  5\n",
    ],
)
def test_spaces_in_titles_and_names_shift_no_column(saved, content):
    instance = tk.read(saved(content, "stops.txt"), capacity=9, problem="cvrp")
    assert (instance.points.tolist(), instance.demand.tolist()) == (POINTS, [0, 2, 5])


@pytest.mark.parametrize(
    "content",
    [
        "0 1.5 2.5 0\n1 3.5 4.5 2\n2 5.5 6.5 3\n",
        "1 40 50 0 0 99\n2 45 68 10 5 20\n3 45 70 30 8 30\n",
        "1 40 50 0 0 99 0\n2 45 68 10 5 20 9\n3 45 70 30 8 30 9\n",
        "52.1 4.3 7 2\n52.2 4.4 3 2\n52.3 4.1 9 1\n",
        "101 52.1 4.3 0\n205 52.2 4.4 2\n317 52.3 4.1 1\n",
        "1 10 0 0\n2 10 3 5\n3 14 3 7\n",
        "1 10 10 0\n2 10 13 5\n",
    ],
)
def test_a_table_of_bare_numbers_needs_a_header(refusal, content):
    assert "header" in refusal(content, "stops.txt")


@pytest.mark.parametrize(
    "content",
    [
        "0.5 0.1 3.2 4.7\n0.2 0.9 5.1 6.6\n0.7 0.3 1.9 2.4\n",
        "0 0 3 4 5 6\n0 0 0 7 8 9\n0 0 2 2 1 5\n",
    ],
)
def test_a_set_of_tiny_instances_is_still_a_set(saved, content):
    assert len(tk.read_all(saved(content, "set.txt"))) == 3


@pytest.mark.parametrize(
    ("content", "doubt"),
    [
        ('x,y,name\n0,0,Yard\n1,2,"A\n7,7,B\n5,5,C 12"\n', "line 3 opens a quote"),
        ('name;x;y\nYard;0;0\n"A;1;2\nC";5;5\n', "line 3 opens a quote"),
        ('name,x,y\nYard,0,0\n"Main St 1, back door,\n1012 Town",5,5\n', None),
        ("name,x,y\nYard,0,0\n// B,7,7\n", "line 3: '// B' looks like a remark"),
        ("name,x,y\n#1,0,0\n#2,7,7\n#3,1,1\n", None),
        ("x,y\n-73.9857,40.7484\n-73.968,40.785\n", "look like degrees"),
        ("x,y\n-33.8688,151.2093\n-33.89,151.27\n", "{'lon': 'y', 'lat': 'x'}"),
        ("x,y\n0.1234,0.5678\n0.9,0.2\n", None),
        ("x,y\n40,50\n45,68\n42,66\n", None),
    ],
)
def test_only_a_likely_slip_is_pointed_out(saved, caplog, content, doubt):
    tk.read(saved(content))
    assert doubt in caplog.text if doubt else not caplog.text
