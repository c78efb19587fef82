from itertools import pairwise

import numpy as np
import pytest
from matplotlib.collections import LineCollection
from matplotlib.figure import Figure
from PIL import Image, ImageColor

import tspdkit as tk
from tspdkit import reports
from tspdkit.problems.fleet import FleetSolution
from tspdkit.problems.tspd import DroneSolution, Operation
from tspdkit.reports.animation import _Stage, whereabouts
from tspdkit.reports.placement import place_names
from tspdkit.reports.style import PAPER
from tspdkit.scene import Scene

# The truck needs 4 for each way. The drone needs 2.5 + 1.5, or twice that at speed 1.
TRIANGLE = [[0, 0], [4, 0], [4, 3]]
FLIGHT = DroneSolution((Operation((0, 1), 2), Operation((1, 0))))


def flight(points=TRIANGLE, **options):
    return tk.Result(tk.create(points, **options), "by hand", FLIGHT, 0.5)


def drawn_legs(figure):
    """The ends of the solid lines and of the dashed ones."""
    legs = {"solid": [], "dashed": []}
    for lines in figure.findobj(LineCollection):
        kind = "solid" if lines.get_linestyle()[0][1] is None else "dashed"
        legs[kind] += [line[[0, -1]].tolist() for line in lines.get_segments()]
    return legs


def key_of(figure):
    return [text.get_text().strip() for text in figure.axes[0].get_legend().get_texts()]


def test_the_truck_is_solid_and_the_drone_dashed():
    assert drawn_legs(flight().plot()) == {
        "solid": [[[0, 0], [4, 0]], [[4, 0], [0, 0]]],
        "dashed": [[[0, 0], [4, 3]], [[4, 3], [4, 0]]],
    }


def test_the_two_legs_of_a_loop_do_not_cover_each_other():
    loop = DroneSolution((Operation((0,), 1),))
    scene = Scene(tk.Result(tk.create([[0, 0], [2, 0]]), "loop", loop, 0))
    out, back = (line[6, 1] for line in scene.curves(scene.vehicles[-1]))
    assert out * back < 0


def test_a_fleet_has_a_colour_for_each_vehicle_and_a_cross_for_each_rejection():
    windows = [[0, 99], [0, 99], [0, 99], [0, 0.1]]
    instance = tk.create([*TRIANGLE, [9, 9]], windows=windows, vehicles=2)
    solution = FleetSolution.from_json({"routes": [[0, 1, 0], [0, 2, 0]], "rejected": [[3], []]})
    figure = tk.Result(instance, "by hand", solution, 0).plot(labels=False)
    assert key_of(figure) == ["vehicle 1", "vehicle 2", "depot", "not served"]
    assert len({tuple(lines.get_color()[0]) for lines in figure.findobj(LineCollection)}) == 2
    (cross,) = (line for line in figure.axes[0].lines if line.get_marker() == "x")
    assert cross.get_xydata().tolist() == [[9, 9]]


def test_a_map_is_in_kilometres_and_unbroken_at_the_date_line():
    result = flight([[179.99, 60], [-179.98, 60], [179.97, 60.02]], geographic=True)
    points = Scene(result).points
    apart = np.linalg.norm(points[:, None] - points, axis=2)
    assert apart == pytest.approx(result.instance.truck.matrix(), rel=1e-3)


def test_stops_without_coordinates_are_placed_by_their_times():
    times = tk.create(TRIANGLE).truck.matrix()
    points = Scene(flight(None, truck_times=times)).points
    assert np.linalg.norm(points[:, None] - points, axis=2) == pytest.approx(times)


def test_names_avoid_each_other_and_the_routes():
    stops, sizes = np.array([[0.0, 0], [30, 0]]), np.array([[40.0, 8], [40, 8]])
    leftwards = np.column_stack([np.arange(-60.0, 30), np.zeros(90)])
    first, second = stops + place_names(stops, sizes, leftwards, np.array([[-99, -99], [99, 99]]))
    assert abs(first[1]) > 4
    assert (np.abs(first - second) >= sizes[0]).any()


def test_the_timeline_shows_who_waits_and_when():
    (ax,) = reports.plot_timeline(flight(drone_speed=1)).axes
    assert [label.get_text() for label in ax.get_yticklabels()] == ["truck, waits 33%", "drone"]
    (waiting,) = (bars for bars in ax.collections if bars.get_hatch())
    assert waiting.get_paths()[0].get_extents().intervalx.tolist() == [4, 8]


@pytest.mark.parametrize(
    ("time", "truck", "drone"),
    [(0, [0, 0], [0, 0]), (2.5, [2.5, 0], [4, 3]), (5, [3, 0], [3, 0]), (8, [0, 0], [0, 0])],
)
def test_the_drone_flies_and_then_rides_on_the_truck(time, truck, drone):
    scene = Scene(flight())
    places = [whereabouts(scene, vehicle, time)[1] for vehicle in scene.vehicles]
    assert np.array(places) == pytest.approx(np.array([truck, drone]))


def test_an_animation_is_a_gif_whose_frames_differ(tmp_path):
    animation = reports.animate(flight(), tmp_path / "trip.gif", seconds=0.25)
    with Image.open(tmp_path / "trip.gif") as gif:
        assert gif.n_frames == 4  # Pillow merges frames that are equal
        colours = sorted(gif.convert("RGB").getcolors(), reverse=True)
    assert {colour for _, colour in colours[:2]} == {(255, 255, 255), ImageColor.getrgb(PAPER)}
    assert "data:image/gif" in animation._repr_html_()


def test_the_names_of_many_lanes_do_not_overlap_in_an_animation():
    instance = tk.create([[stop, stop % 5] for stop in range(31)], vehicles=30)
    solution = FleetSolution.from_json({"routes": [[0, stop, 0] for stop in range(1, 31)]})
    lanes = _Stage(Scene(tk.Result(instance, "by hand", solution, 0)), named=False).lanes
    boxes = [name.get_window_extent() for name in lanes.get_yticklabels()]
    assert len(boxes) > 4
    assert not any(upper.overlaps(lower) for upper, lower in pairwise(boxes))


def test_a_flight_along_the_edge_stays_on_the_map():
    loop = DroneSolution((Operation((0,), 1),))
    result = tk.Result(tk.create([[0, 0], [2, 0]]), "loop", loop, 0)
    (ax,), scene = result.plot(labels=False).axes, Scene(result)
    assert all(ax.dataLim.contains(*at) for at in np.vstack(scene.curves(scene.vehicles[-1])))


def test_the_only_dot_of_a_history_is_clear_of_the_edges():
    result = flight()
    result.history = [(0.499, 8.0)]
    low, high = reports.plot_history(result).axes[0].get_xlim()
    assert 1.5 * low < result.seconds < high / 1.5


def test_a_history_steps_down_to_the_result():
    result = flight()
    result.history = [(0.01, 12.0), (0.1, 8.0)]
    (line,) = reports.plot_history(result).axes[0].lines
    assert line.get_xydata().tolist() == [[0.01, 12], [0.1, 8], [0.5, 8]]


def write_run(folder, text):
    folder.mkdir()
    (folder / "metrics.csv").write_text("step,seconds,train_cost,validation_cost\n" + text)
    return folder


def test_training_curves_skip_what_was_not_measured_or_is_half_written(tmp_path):
    run = write_run(tmp_path / "_first", "0,0,,9\n10,2.5,8,7\n20,5,6,")
    figure = reports.plot_training(run, against="seconds")
    training, validation = (line.get_xydata().tolist() for line in figure.axes[0].lines)
    assert (training, validation) == ([[2.5, 8]], [[0, 9], [2.5, 7]])
    assert key_of(figure)[0] == "_first  7"


def test_bad_metrics_are_refused_with_their_line(tmp_path):
    with pytest.raises(tk.InputError, match=r"metrics\.csv, line 3: 'soon' is not a number"):
        reports.plot_training(write_run(tmp_path / "run", "0,0,1,1\n1,soon,1,1\n"))
    with pytest.raises(tk.InputError, match=r"metrics\.csv: cannot be read"):
        reports.plot_training(tmp_path)


def test_names_stay_text(tmp_path):
    names = [r"$\nonsense{$", "<script>alert(1)</script>", "two\nlines"]
    result = flight(labels=names, name='"><b>$x^^2$')
    page = result._repr_html_()  # broken mathematics would raise here
    assert "&lt;script&gt;" in page
    assert "<script>" not in page
    assert "<b>" not in page
    reports.plot_timeline(result, tmp_path / "timeline.svg")
    assert "<script>" not in (tmp_path / "timeline.svg").read_text().replace("<!-- <script>", "")


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("points", [[[5, 5]], [[1e9, 2], [1e9, 2]], [[0, 0], [0, 1e-7]]])
def test_the_smallest_instances_can_be_drawn(points):
    path = (*range(len(points)), 0) if len(points) > 1 else ()
    solution = DroneSolution((Operation(path),) if path else ())
    result = tk.Result(tk.create(points), "by hand", solution, 0)
    for draw in (reports.plot, reports.plot_timeline):
        draw(result).draw_without_rendering()
    assert len(drawn_legs(result.plot(labels=False))["solid"]) == len(path[1:])


def test_a_picture_goes_on_the_callers_axes_and_is_saved_only_in_known_formats(tmp_path):
    left, right = (figure := Figure()).subplots(1, 2)
    assert flight().plot(tmp_path / "both.pdf", ax=right) is figure
    assert (len(left.collections), bool(right.collections)) == (0, True)
    with pytest.raises(tk.InputError, match=r"must end in \.png or \.svg or \.pdf"):
        flight().plot(tmp_path / "route.doc")
    assert [path.name for path in tmp_path.iterdir()] == ["both.pdf"]


def test_the_command_draws_a_saved_result_and_a_run(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    tk.formats.write("saved.json", [flight(name="north"), flight(name="south")])
    assert command("plot", "saved.json", "--instance", "south", "--out", "map.svg").status == 0
    assert "south" in (tmp_path / "map.svg").read_text()
    assert "the first of 2" in command("plot", "saved.json", "--kind", "timeline").err
    assert command("plot", write_run(tmp_path / "run", "0,0,1,1\n")).out == "Wrote training.png.\n"
    assert {path.name for path in tmp_path.glob("*.png")} == {"timeline.png", "training.png"}


def test_the_command_solves_an_instance_first(command, tmp_path):
    (stops := tmp_path / "stops.csv").write_text("name,x,y\nYard,0,0\nMill,3,4\nFarm,-3,4\n")
    out = tmp_path / "map.svg"
    assert command("plot", stops, "--vehicles", 2, "--iterations", 20, "--out", out).status == 0
    assert "3 stops  ·  cost 10  ·  by solve" in out.read_text()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["--kind", "animation", "--out", "a.png"], "must end in .gif"),
        (["--kind", "history"], "no history"),
        (["--instance", "east"], "no instance called 'east'"),
    ],
)
def test_the_command_refuses(command, tmp_path, monkeypatch, arguments, cause):
    monkeypatch.chdir(tmp_path)
    tk.formats.write("saved.json", [flight()])
    finished = command("plot", "saved.json", *arguments)
    assert finished.status == 2
    assert cause in finished.err
