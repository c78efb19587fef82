import gc
import pickle
from concurrent.futures import ThreadPoolExecutor

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import array_shapes, arrays

import tspdkit as tk
from tspdkit import engine
from tspdkit.engine.wire import ELEMENT_TYPES
from tspdkit.julia import evaluate

scalars = st.one_of(
    st.none(),
    st.booleans(),
    st.integers(-(2**63), 2**63 - 1),
    st.floats(allow_nan=False),
    st.text(),
)


@given(st.recursive(scalars, lambda inner: st.lists(inner) | st.dictionaries(st.text(), inner)))
def test_values_come_back_unchanged(value):
    assert engine.call("echo", value) == [value]


@given(arrays(st.sampled_from(ELEMENT_TYPES), array_shapes(min_side=0, max_dims=2)))
def test_arrays_come_back_unchanged(values):
    for sent in (values, values.T, values[::2]):
        np.testing.assert_array_equal(engine.call("echo", sent)[0], sent, strict=True)


def test_a_julia_error_becomes_an_exception_and_julia_lives_on():
    with pytest.raises(tk.EngineError, match="MethodError"):
        engine.call("runtime", "an argument too many")
    assert engine.call("echo", 1) == [1]


def test_only_listed_entries_can_be_called():
    with pytest.raises(tk.EngineError, match="node_count is not among the entries"):
        engine.call("node_count", 1)


def test_julia_holds_an_object_for_as_long_as_python_holds_its_handle():
    handle = evaluate("Ref(7)")
    is_held = f"haskey(TSPDSim.CAPI.HANDLES, {handle.number})"
    assert evaluate(is_held)
    assert evaluate("held[]", held=handle) == 7
    with pytest.raises(TypeError, match="cannot be copied"):
        pickle.dumps(handle)
    del handle
    gc.collect()
    assert not evaluate(is_held)


def test_any_thread_may_call():
    listed = tk.generate(nodes=12, count=6)
    with ThreadPoolExecutor(3) as pool:
        costs = list(pool.map(lambda instance: tk.solve(instance, iterations=500).cost, listed))
    assert costs == [result.cost for result in tk.solve_all(listed, iterations=500)]
