"""A short pass over all of the Julia code, which `make test` also runs on the oldest Julia."""

import pytest

import tspdkit as tk
from tspdkit.julia import evaluate

# Julia looks a name up only when its line runs, so one from a later release would lie in wait.
UNDEFINED_NAMES = """
let absent = String[], todo = Any[root], seen = Base.IdSet{Any}()
    is_ours(owner) = startswith(string(owner), string(root))
    world = ccall(:jl_get_world_counter, UInt, ())
    while !isempty(todo)
        item = pop!(todo)
        item in seen ? continue : push!(seen, item)
        if item isa Module && is_ours(item)
            for name in names(item; all = true)
                isdefined(item, name) && push!(todo, getfield(item, name))
            end
        elseif item isa Type && Base.unwrap_unionall(item) isa DataType
            is_ours(parentmodule(item)) || continue
            callee = item <: Function ? item : Type{item}
            for match in Base._methods_by_ftype(Tuple{callee, Vararg{Any}}, -1, world)
                method = match[3]
                is_ours(method.module) && !isdefined(method, :generator) || continue
                push!(todo, Base.uncompressed_ir(method))
            end
        elseif item isa Core.CodeInfo || item isa Expr
            append!(todo, item isa Expr ? item.args : item.code)
        elseif item isa GlobalRef && !isdefined(item.mod, item.name)
            startswith(String(item.name), "#") || push!(absent, string(item)) # not a macro's own
        end
    end
    absent
end
"""


def test_every_name_in_the_package_exists_on_this_julia():
    assert evaluate(UNDEFINED_NAMES, root=evaluate("TSPDSim")) == []
    faulty = evaluate("module Faulty; module Inner; f(x) = y -> later(x); g() = too(); end; end")
    absent = evaluate(UNDEFINED_NAMES, root=faulty)
    assert sorted(name.split(".")[-1] for name in absent) == ["later", "too"]


@pytest.mark.parametrize("problem", ["tspd", "mmcvrp"])
def test_a_search_improves_on_its_start_on_this_julia(problem):
    instance = tk.generate(problem, nodes=40, seed=1)[0]
    start, end = (tk.solve(instance, iterations=count) for count in (1, 20_000))
    assert end.cost < 0.99 * start.cost
