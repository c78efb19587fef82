"""A user's server: a real osrm-routed, and a scripted one for what that cannot be made to do."""

import json
import socket
import threading
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from itertools import pairwise

import numpy as np
import pytest
import requests

import tspdkit as tk
from street_grid import STOPS, TOWN, corner
from tspdkit import formats
from tspdkit.roads import client, processes

PAIR = [corner(0, 0), corner(1, 1)]
TABLE = {"code": "Ok", "durations": [[0, 60], [120, 0]], "sources": [{"distance": 1}] * 2}


def on(roads, points=PAIR):
    return tk.create(points, geographic=True, roads=roads, problem="tsp")


def test_requests_shrink_to_the_limit_and_give_the_servers_own_table(graph, town):
    rng = np.random.default_rng(0)
    blocks, shifts = rng.integers(TOWN - 1, size=(23, 2)), rng.random(23)
    # Each longitude lies halfway between two of OSRM's, so that any rounding of ours would show.
    corners = (
        corner(east + shift, north) for (east, north), shift in zip(blocks, shifts, strict=True)
    )
    points = [(round(float(lon) + 5e-7, 7), float(lat)) for lon, lat in corners]
    legs = list(pairwise(range(len(points))))
    places = ";".join(f"{lon},{lat}" for lon, lat in points)
    with requests.Session() as session:
        session.trust_env = False  # no proxy
        with processes.serving(graph) as url:
            whole = session.get(f"{url}/table/v1/driving/{places}").json()["durations"]
        with processes.serving(graph, "--max-table-size=7", "--max-viaroute-size=5") as url:
            assert session.get(f"{url}/table/v1/driving/{places}").json()["code"] == "TooBig"
            pieced = on(url, points)
            paths = pieced.stops.streets.paths(legs)
    own = on(town, points)
    for instance in (pieced, own):
        assert np.array_equal(instance.truck.matrix(), np.array(whole) / 60)
    for leg, line in own.stops.streets.paths(legs).items():
        assert np.array_equal(paths[leg], line)


def test_a_plan_is_saved_though_its_server_has_gone(graph, tmp_path, caplog, monkeypatch):
    with processes.serving(graph) as url:
        result = tk.solve(on(url, list(STOPS.values())), time_limit=0.02)

    def refuse(*arguments, **options):
        raise requests.ConnectionError

    monkeypatch.setattr(requests.Session, "get", refuse)
    formats.write(tmp_path / "plan.json", result)
    assert "drives are drawn straight" in caplog.text
    assert formats.read_saved(tmp_path / "plan.json")[0].result().cost == result.cost


@pytest.fixture
def scripted():
    """Makes the URL of a server that gives these answers in turn. None is silence."""
    script, over = [], threading.Event()

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            if (answer := script.pop(0)) is None:
                over.wait()
                return
            status, body = answer
            self.send_response(status)
            self.end_headers()
            self.wfile.write((body if isinstance(body, str) else json.dumps(body)).encode())

        def log_message(self, *arguments):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        threading.Thread(target=server.serve_forever, args=[0.01], daemon=True).start()
        yield lambda *answers: script.extend(answers) or f"http://127.0.0.1:{server.server_port}"
        over.set()
        server.shutdown()


def test_a_busy_server_is_asked_again(scripted):
    assert on(scripted((503, ""), (200, TABLE))).truck.matrix().tolist() == [[0, 1], [2, 0]]


def test_a_stop_with_no_way_back_gets_no_truck(scripted, caplog):
    instance = on(scripted((200, TABLE | {"durations": [[0, 60], [None, 0]]})))
    assert instance.stops.truck_times.tolist() == [[0, np.inf], [np.inf, 0]]
    assert "node 1 is 1 m from a road with no way to or from the depot" in caplog.text


@pytest.mark.parametrize(
    ("answer", "cause"),
    [
        ((400, {"code": "NoSegment", "message": "No road"}), "answered NoSegment: No road"),
        ((404, "<html>"), "answered HTTP 404 Not Found, without OSRM's JSON"),
        ((200, {"code": "Ok"}), "not in OSRM's form"),
        ((200, TABLE | {"durations": [[0, 1, 2]]}), "not in OSRM's form"),
    ],
)
def test_a_bad_answer_is_explained_without_the_password(scripted, answer, cause):
    with pytest.raises(tk.InputError, match=cause) as refusal:
        on(scripted(answer).replace("//", "//planner:sesame@"))
    assert "sesame" not in str(refusal.value)


def test_a_silent_server_times_out(scripted, monkeypatch):
    monkeypatch.setattr(client, "TIMEOUT", 0.1)
    with pytest.raises(tk.InputError, match=r"did not answer within 0\.1 s"):
        on(scripted(None))


def test_a_server_that_is_down_or_misspelt_is_named():
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        address = "{}:{}".format(*closed.getsockname())
        with pytest.raises(tk.InputError, match=f"{address} cannot be reached"):
            on(f"http://{address}")
        with pytest.raises(tk.InputError, match=f"as in http://{address}"):
            on(address)
