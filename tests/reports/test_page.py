"""The page, in a browser without a network."""

import re

import numpy as np
import pytest

import tspdkit as tk
from browser import PHONE, chromium, find_chromium, opened
from tspdkit import formats
from tspdkit.problems.delivery.solution import DeliverySolution, Step

pytestmark = pytest.mark.skipif(
    not find_chromium(),
    reason="the plan's web page is untested: install Chromium, or name it in TSPDKIT_CHROMIUM",
)

MARKUP = "</script><b>"
NAMES = ["Depot", MARKUP, "<img src=x onerror=boom()>", "{{ 7 * 7 }} & <!--", "Far" * 40]
PLACES = [(4.90, 52.00), (4.95, 52.00), (4.93, 52.03), (4.85, 51.98), (2.35, 48.85)]


def day():
    """One truck flies a drone to node 2, another drives alone, and node 4 is too far."""
    fleet = {"vehicles": 2, "drones": 1, "truck_speed": 30, "drone_speed": 60}
    instance = tk.create(PLACES, geographic=True, labels=NAMES, name=MARKUP, **fleet)
    first = ("launch", 2), ("drive", 1), ("serve", 1), ("recover", 2), ("drive", 0)
    second = ("drive", 3), ("serve", 3), ("drive", 0)
    trucks = tuple(tuple(Step(*step) for step in steps) for steps in (first, second))
    return tk.Result(instance, "file", DeliverySolution(trucks, (4,)), 0.0)


@pytest.fixture(scope="module")
def browser():
    with chromium() as started:
        yield started


@pytest.fixture(scope="module")
def plan(tmp_path_factory):
    formats.write(path := tmp_path_factory.mktemp("page") / "plan.html", day())
    return path


@pytest.fixture(scope="module")
def page(browser, plan):
    with opened(browser, plan) as shown:
        yield shown


def centre(page, title):
    box = page.locator(f'.spot[title="{title}"] > *').bounding_box()
    return np.array([box["x"] + box["width"] / 2, box["y"] + box["height"] / 2])


def test_names_are_shown_as_typed(page):
    assert page.title() == page.inner_text("h1") == MARKUP
    assert set(page.locator(".name").all_inner_texts()) == set(NAMES)
    page.locator(f'.spot[title="{MARKUP}"] .pin').click()
    assert page.inner_text(".about strong") == MARKUP
    assert page.locator("b, img").count() == 0


def test_the_slider_moves_the_vehicles_to_where_the_plan_has_them(page):
    depot, customer, flown = (centre(page, name) for name in NAMES[:3])
    assert np.linalg.norm(customer - depot) > 100  # the stop that is too far does not set the zoom
    result = day()
    out = next(each for each in result.timeline if each.kind == "fly")
    drive = next(e for e in result.timeline if (e.kind, e.vehicle) == ("drive", "truck 1"))
    for time, vehicle, place in [
        (drive.end / 2, "truck 1", (depot + customer) / 2),
        (drive.end, "truck 1", customer),
        (out.end, "drone 1.1", flown),
    ]:
        page.locator("#slider").fill(str(round(1000 * time / result.cost)))
        assert centre(page, vehicle) == pytest.approx(place, abs=3)


def test_trucks_have_their_own_colours_and_flights_are_dashed(page):
    lines = page.evaluate("vehicles.map(({route: {options: o}}) => [o.color, !!o.dashArray])")
    assert [dashed for _, dashed in lines] == [False, True, False, True]
    assert len({colour for colour, _ in lines}) == 4
    assert "OpenStreetMap" in page.inner_text(".leaflet-control-attribution")


def test_each_driver_has_a_printed_page(page):
    assert len(re.findall(rb"/Type /Page\b", page.pdf(format="A4"))) == 3  # and the overview one
    assert page.locator(".sketch svg").count() == 3


def test_a_phone_shows_everything_without_scrolling_sideways(browser, plan):
    with opened(browser, plan, PHONE, is_mobile=True) as phone:
        assert phone.evaluate("document.documentElement.scrollWidth") == PHONE["width"]
        assert phone.locator(".sheet h2").all_inner_texts() == ["Truck 1", "Truck 2"]


def test_tiles_are_drawn_once_their_server_answers(browser, plan):
    def stand_in(route):
        tile = '<svg xmlns="http://www.w3.org/2000/svg" width="256" height="256"/>'
        headers = {"Access-Control-Allow-Origin": "*"}
        route.fulfill(body=tile, content_type="image/svg+xml", headers=headers)

    with opened(browser, plan, answer=stand_in) as online:
        online.wait_for_selector(".leaflet-tile-loaded")


def test_a_notebook_shows_the_page_and_a_plane_asks_for_no_tiles(browser, tmp_path):
    result = tk.solve(tk.generate("tspd", nodes=8, seed=1)[0], time_limit=0.02)
    (path := tmp_path / "cell.html").write_text(f"<meta charset=utf-8>{result._repr_html_()}")
    asked = []
    with opened(browser, path, answer=lambda route: (asked.append(route), route.abort())) as cell:
        frame = cell.frame_locator("iframe")
        frame.locator("#slider").fill("500")
        assert frame.locator(".vehicle.truck").is_visible()
        assert frame.locator(".totals .saving strong").inner_text().endswith("%")
    assert asked == []
