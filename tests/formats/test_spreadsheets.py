import csv
import datetime
import gzip
import io
import math
import re
import zipfile

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st

import tspdkit as tk

PLAIN = "name,lat,lon\nYard,52.5,4.25\nCafé Müller,52.75,-4.5\nMill,53,5\n"
POINTS = [[4.25, 52.5], [-4.5, 52.75], [5, 53]]
NAMES = ["Yard", "Café Müller", "Mill"]


def workbook(**sheets):
    book = openpyxl.Workbook()
    book.remove(book.active)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        for row in rows:
            sheet.append(row)
    book.save(stream := io.BytesIO())
    return stream.getvalue()


ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
SAME_STOPS = {
    **{encoding: PLAIN.encode(encoding) for encoding in ENCODINGS},
    "gzip": gzip.compress(PLAIN.encode()),
    "crlf": PLAIN.replace("\n", "\r\n"),
    "cr": PLAIN.replace("\n", "\r"),
    "tabs": PLAIN.replace(",", "\t"),
    "decimal comma": PLAIN.replace(",", ";").replace(".", ","),
    "declared separator": "sep=|\n" + PLAIN.replace(",", "|"),
    "padding": PLAIN.replace(",", " ,\xa0"),
    "titles and empty rows": f"Round 7, Monday\n,,\n{PLAIN},,\n\n# checked\n",
    "synonyms": PLAIN.replace("name,lat,lon", "Customer,LATITUDE (°),Lng"),
    "prefixes": PLAIN.replace("name,lat,lon", "stop_name,stop_lat,Customer Longitude"),
    "title like a keyword": f"Dimension 3 stops\n{PLAIN}",
    "column order": "lon,id,lat,name\n4.25,1,52.5,Yard\n-4.5,2,52.75,Café Müller\n5,3,53,Mill",
    "degrees": "name;lat;lon\nYard;52°30'N;E 4,25°\nCafé Müller;52°45'0\";4.5 W\nMill;53;5",
    "typeset minus": PLAIN.replace("-", "−"),
    "marked depot": "name,lat,lon,depot\nCafé Müller,52.75,-4.5,\nYard,52.5,4.25,x\nMill,53,5,",
    "typed depot": "name,lat,lon,type\nCafé Müller,52.75,-4.5,a\nMill,53,5,b\nYard,52.5,4.25,Depot",
}


@pytest.mark.parametrize("form", SAME_STOPS)
def test_every_way_of_saving_gives_the_same_stops(saved, form):
    instance = tk.read(saved(SAME_STOPS[form]))
    assert (instance.points.tolist(), instance.labels) == (POINTS, NAMES)
    assert instance.stops.geographic


@given(
    points=st.lists(st.tuples(*[st.floats(-1e9, 1e9)] * 2), min_size=1, max_size=6),
    name=st.text("aé ,;|\"'#=", max_size=6),
    separator=st.sampled_from(",;\t|"),
    decimal=st.sampled_from(["point", "comma"]),
)
def test_what_a_csv_writer_wrote_is_read_exactly(
    tmp_path_factory, points, name, separator, decimal
):
    path = tmp_path_factory.mktemp("round") / "stops.csv"
    mark = "." if decimal == "point" else ","
    rows = [[name, *(repr(value).replace(".", mark) for value in point)] for point in points]
    with path.open("w", newline="", encoding="utf-8") as file:
        csv.writer(file, delimiter=separator).writerows([["name", "x", "y"], *rows])
    assert tk.read(path, decimal=decimal).points.tolist() == [list(point) for point in points]


@pytest.mark.parametrize(
    ("content", "x"),
    [
        ("x,y\n1.234,5\n", 1.234),
        ("x;y\n1.234;5,5\n", 1234),
        ("x;y\n1,234;5,5\n", 1.234),
        ('x,y\n"1,234",5.5\n', 1234),
        ("x;y\n1.234.567;5\n", 1234567),
        ("x;y\n1\u202f234,5;5\n", 1234.5),
        ("x;y\n0,125;5\n", 0.125),
        ("x y\n1e3   2\n", 1000),
        ("# x y\n1.5 2\n", 1.5),
    ],
)
def test_the_rest_of_the_table_settles_the_decimal_mark(saved, content, x):
    assert tk.read(saved(content)).points[0, 0] == x


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", ": is empty"),
        (",,\n", ": is empty"),
        ("x,y\n", "line 1: has a header and no stops"),
        ("x,y\n0,0\n1,NaN\n", "line 3: y is 'NaN', which is not a number"),
        ("x,y\n0,1e999\n", "line 2: y is '1e999', and must be a finite"),
        ("x,y\n0,1_0\n", "line 2: y is '1_0', which is not a number"),
        ("x,y\n0,0\n\n1\n", "line 4: y is empty"),
        ("x,y\n0,0\n1,5,2,5\n", "line 3: has 4 cells, and the table has 2 columns"),
        ("x;y\n1.234;5\n", "line 2: x is '1.234', where '.' may mark decimals or thousands"),
        ('x,y,name\n0,0,"Yard\n1,1,Mill\n', "line 2: has a quote that is not closed"),
        ("lat,lon\n120,30\n", "line 2: lat is 120, and must be within ±90"),
        ("lat,lon\n12 E,30\n", "line 2: lat is '12 E', and takes a sign, N or S"),
        ("x,y,lat,lon\n1,2,3,4\n", "line 1: has both x, y and lat, lon"),
        ("lat,latitude,lon\n1,2,3\n", "'lat' and 'latitude' both mean lat"),
        ("east,north\n1,2\n", "line 1: is in no known format"),
        ("Monday\nname,lat,lgn\na,1,2\n", "line 2: has a column for lat, and none for lon"),
        ('name,Lat/Long\na,"1, 2"\n', "both coordinates in 'Lat/Long'"),
        ('"name,x,y"\n"a,1,2"\n', "each row in a single cell"),
        ("name,x,y\na,1,2\n\nExported in May\n", "line 4: 'Exported in May' has no coordinates"),
        ("name,lat,lon\na,50,2\nb,51,4\nTotal,101,6\n", "line 4: is a row of totals"),
        ("x,y,open,close\n0,0,0830,1700\n", "line 2: open is '0830'; write a time of day as 08:30"),
        ("1,2,3\n4,5,6\n", "line 1: has 3 columns and no header"),
        ("x,y,drone\n0,0,\n1,1,maybe\n", "line 3: drone is 'maybe', and must be yes or no"),
        ("x,y,drone\n0,0,\n1,1,yes\n2,2,no\n3,3,\n", "line 5: drone is empty"),
        ("x,y,demand\n0,0,\n1,1,\n", "line 3: demand is empty"),
        ("x,y,demand\n0,0,0\n1,1,-2\n", "line 3: demand is -2"),
        ("x,y,open,close\n0,0,0,9\n1,1,5,4\n", "line 3: a window must"),
        ("x,y,open,close\n0,0,8:00,17\n", "line 2: close is '17', among times of day"),
        ("x,y,depot\n0,0,yes\n1,1,yes\n", "line 3: a second stop is given as the depot"),
        ("name,x,y\na,1,2\nb,3,4\nTotal,4,6\n", "line 4: is a row of totals"),
        (b"\x89PNG\0\0\0\rIHDR", "is not text"),
        (b"PK\x03\x04 cut short", "is not a readable xlsx workbook"),
    ],
)
def test_what_is_wrong_or_ambiguous_is_named(refusal, content, cause):
    assert cause in refusal(content)


def test_a_guessed_code_page_is_announced_and_can_be_overruled(saved, caplog):
    path = saved("name,x,y\nŁódź,0,0\n".encode("cp1250"))
    tk.read(path)
    assert "give `encoding`" in caplog.text
    assert tk.read(path, encoding="cp1250").labels == ["Łódź"]


def test_one_stray_byte_does_not_garble_the_other_names(saved, caplog):
    assert tk.read(saved(PLAIN.encode().replace(b"Mill", b"Mi\xffl"))).labels[1] == NAMES[1]
    assert "line 4" in caplog.text


@pytest.mark.parametrize(
    ("content", "doubt"),
    [
        ("x,y,dorne\n0,0,no\n", "not used: 'dorne'"),
        ("name,x,y\nMill,0,0\nWarehouse,1,1\n", "if 'Warehouse' is, give `depot`"),
        ("x,y,type\n0,0,shop\n1,1,plant\n", "no row is marked as the depot"),
        ("x,y,demand\n0,0,4\n1,1,0\n", "the depot is on line 2, so the demand there is left out"),
        ("lat,lon\n52.1,4.2\n0,0\n52.2,4.3\n", "line 3 is far from the other stops"),
    ],
)
def test_a_doubt_is_announced(saved, caplog, content, doubt):
    tk.read(saved(content), vehicles=1)
    assert doubt in caplog.text


def test_stops_across_the_date_line_raise_no_doubt(saved, caplog):
    tk.read(saved("lat,lon\n-16.8,179.99\n-16.81,179.98\n-16.8,-179.99\n"))
    assert not caplog.text


def test_the_depot_can_be_named(saved, refusal):
    assert tk.read(saved(PLAIN), depot="mill").labels == ["Mill", "Yard", "Café Müller"]
    assert tk.read(saved(PLAIN.replace("Mill", "DEPOT"))).labels[0] == "DEPOT"
    assert tk.read(saved(PLAIN.replace("Mill", "Home Depot"))).labels[0] == "Yard"
    assert tk.read(saved("id,name,x,y\n7,Mill,0,0\n9,Yard,1,1\n"), depot="9").labels[0] == "Yard"
    assert "no stop has that name; is it 'Café Müller'?" in refusal(PLAIN, depot="cafe")


@pytest.mark.parametrize(
    ("column", "first", "second"),
    [("drone", "yes", "NO"), ("drone", "x", ""), ("drone", "", "0"), ("truck only", "", "TRUE")],
)
def test_who_the_drone_may_serve(saved, column, first, second):
    instance = tk.read(saved(f"x,y,{column}\n0,0,\n1,1,{first}\n2,2,{second}\n"))
    assert instance.flyable.tolist() == [False, True, False]


def test_times_of_day_become_hours_after_the_depot_opens(saved):
    path = saved("x,y,open,close\n0,0,8:00,\n1,1,9:30,1:15 PM\n2,2,,10:00:00\n")
    windows = tk.read(path, vehicles=1).stops.windows
    assert windows.tolist() == [[0, math.inf], [1.5, 5.25], [0, 2]]


def test_a_workbook_is_read_from_the_sheet_with_the_stops(saved):
    stops = [["Monday"], [], [None, "Name", "X", "Y", "Open", "Close"]]
    stops += [[None, 7, 1.234, 2, datetime.time(8), datetime.time(9, 30), None, "a note"]]
    path = saved(workbook(Notes=[["Call first"]], Stops=stops), "stops.xlsx")
    instance = tk.read(path, vehicles=1)
    assert (instance.labels, instance.points.tolist()) == (["7"], [[1.234, 2]])
    assert instance.stops.windows.tolist() == [[0, 1.5]]


def test_a_formula_counts_by_its_stored_value_and_is_refused_without_one(saved, refusal):
    book = workbook(Stops=[["x", "y"], [0, 0], ["=1+1", "=1+2"]])
    assert "line 3: x is a formula without a stored value" in refusal(book, "stops.xlsx")
    with zipfile.ZipFile(io.BytesIO(book)) as old, zipfile.ZipFile(saved(""), "w") as new:
        for part in old.namelist():
            new.writestr(part, re.sub(rb"</f><v( ?/|></v)>", b"</f><v>7</v>", old.read(part)))
    assert tk.read(new.filename).points.tolist() == [[0, 0], [7, 7]]


def test_two_sheets_of_stops_need_a_choice(saved, refusal):
    book = workbook(Mon=[["x", "y"], [1, 2]], Tue=[["x", "y"], [3, 4]])
    assert "give `sheet` with one of 'Mon', 'Tue'" in refusal(book, "week.xlsx")
    assert tk.read(saved(book, "week.xlsx"), sheet="tue").points.tolist() == [[3, 4]]


STOPS = "name,x,y\nA,0,1\nDepot,0,0\nB,1,0\n"
DEPOT_FIRST = [[0, 3, 4], [1.5, 0, 2], [6, 5, 0]]


@pytest.mark.parametrize(
    "matrix",
    [
        "0,1.5,2\n3,0,4\n5,6,0\n",
        "0 1.5 2\n3 0 4\n5 6 0\n",
        "Minutes by road\n;A;Depot;B\nA;-;1,5;2\nDepot;3;-;4\nB;5;6;-\n",
        "from,b,a,depot\nDepot,4,3,\nB,,5,6\nA,2,,1.5\n",
        "B,A,Depot\n0,5,6\n2,0,1.5\n4,3,0\n",
        ",1,2,3\n1,0,1.5,2\n2,3,0,4\n3,5,6,0\n",
        workbook(Times=[[0, 1.5, 2], [3, 0, 4], [5, 6, 0]]),
    ],
    ids=range(7),
)
def test_road_times_follow_their_stops(saved, matrix):
    instance = tk.read(saved(STOPS), truck_times=saved(matrix, "roads.csv"))
    assert instance.truck.matrix().tolist() == DEPOT_FIRST
    assert instance.drone.time(0, 1) == 0.5


def test_numbers_along_a_matrix_are_the_stops_ids_before_they_count_rows(saved, caplog):
    stops = saved("id,name,x,y\n3,A,0,0\n1,B,1,0\n2,C,0,1\n")
    roads = saved(",1,2,3\n1,0,12,13\n2,21,0,23\n3,31,32,0\n", "roads.csv")
    assert tk.read(stops, truck_times=roads).truck.matrix()[0].tolist() == [0, 31, 32]
    assert "give `drone_speed`" in caplog.text


@pytest.mark.parametrize(
    ("matrix", "cause"),
    [
        ("0,1\n1,0\n", "a row and a column for each of 3 stops"),
        (",1,2\n1,0,7\n2,7,0\n", "a row and a column for each of 3 stops"),
        ("0,7,8,9\n7,0,1,1\n8,1,0,1\n9,1,1,0\n", "has '7' where a stop's name belongs"),
        ("0,1,2\n3,0,-4\n5,6,0\n", "line 2: time 3 is -4"),
        ("0,1,2\n3,0\n5,6,0\n", "line 2: has 2 of 3 times"),
    ],
)
def test_road_times_that_do_not_fit_are_refused(saved, matrix, cause):
    with pytest.raises(tk.InputError, match=rf"roads\.csv.*{cause}"):
        tk.read(saved(STOPS), truck_times=saved(matrix, "roads.csv"))


@pytest.mark.parametrize("header", ["", ",a,b,c\n"])
def test_a_matrix_alone_is_an_instance(saved, header):
    rows = zip("abc", ["0,3,4\n", "1.5,0,2\n", "6,5,0\n"], strict=True)
    content = header + "".join(f"{name},{row}" if header else row for name, row in rows)
    assert tk.read(saved(content)).truck.matrix().tolist() == DEPOT_FIRST
