import signal
import sys

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

import tspdkit as tk
from tspdkit.julia import JuliaError, evaluate


@given(arrays(st.sampled_from(["f8", "i8", "?"]), array_shapes(max_dims=3, min_side=0)))
def test_an_array_comes_back_as_it_went(array):
    np.testing.assert_array_equal(evaluate("a", a=array), array, strict=True)


def test_an_array_keeps_its_shape_and_indices_whatever_its_layout():
    array = np.arange(24, dtype=">i2").reshape(4, 6)[::2, ::-2]
    assert evaluate("size(a), a[2, 1]", a=array) == [[2, 3], array[1, 0]]
    assert evaluate("[1 2 3; 4 5 6]'").tolist() == [[1, 4], [2, 5], [3, 6]]


def test_julia_keeps_its_own_copy_of_an_array():
    array = np.ones(3)
    evaluate("kept[1] = 7", kept=array)
    array[1] = 9
    assert array.tolist() == [1, 9, 1]
    assert evaluate("kept").tolist() == [7, 1, 1]


def test_plain_values_cross_both_ways():
    code = "(count = Int32(2), half = 1 // 2, name = :é, span = 1:3, none = nothing, given = given)"
    value = evaluate(code, given={"words": ["a", "b"], "number": np.float32(0.5)})
    assert value.pop("span").tolist() == [1, 2, 3]
    given = {"words": ["a", "b"], "number": 0.5}
    assert value == {"count": 2, "half": 0.5, "name": "é", "none": None, "given": given}
    assert evaluate("numbers isa Vector{Int}", numbers=[1, 2])


def test_tspdsim_is_loaded_and_its_objects_can_be_passed_back():
    instance = tk.create([[0, 0], [3, 4]])
    problem = evaluate("DroneProblem(points)", points=instance.points.T)
    assert evaluate("held.truck(1, 2), held.drone(1, 2)", held=problem) == [5, 2.5]


def test_a_top_level_loop_updates_globals_as_at_the_prompt():
    assert evaluate("total = 0\nfor i in 1:4\n  total += i\nend\ntotal") == 10


def test_output_reaches_pythons_streams_once(capfd):
    evaluate('println("héllo"); display(42); @warn "careful"; print(stderr, \'x\')')
    out, err = capfd.readouterr()
    assert out.split() == ["héllo", "42"]
    assert err.count("careful") == 1
    assert err.endswith("x")


def test_an_error_names_its_line_and_keeps_the_output_before_it(capfd):
    with pytest.raises(JuliaError, match=r"(?s)^no route\n.*fails at cell:2.*cell:3"):
        evaluate('print("begun")\n@noinline fails() = error("no route")\nfails()')
    assert capfd.readouterr() == ("begun", "")
    with pytest.raises(JuliaError, match=r"(?i)incomplete|parse"):
        evaluate("for i in 1:3")
    assert evaluate("1 + 1") == 2


@pytest.mark.parametrize("value", [object(), 2**63, 1j, np.array([1j]), {1: 2}])
def test_what_julia_cannot_take_is_refused_by_name(value):
    with pytest.raises(tk.InputError, match="odd holds"):
        evaluate("odd", odd=value)


class InterruptsOnOutput:
    def write(self, text):
        if "go" in text:
            signal.raise_signal(signal.SIGINT)

    def flush(self):
        pass


@pytest.mark.parametrize(
    "endless",
    [
        "while true; print(' '); sleep(0.01); end",
        "limit = Stop(); while !TSPDSim.Basics.out_of_time(limit); end",
    ],
)
def test_ctrl_c_ends_a_loop_that_prints_and_a_search(monkeypatch, endless):
    monkeypatch.setattr(sys, "stdout", InterruptsOnOutput())
    with pytest.raises(KeyboardInterrupt):
        evaluate(f'reached = 1\nprint("go")\n{endless}\nreached = 2')
    assert evaluate("reached") == 1
