import h5py
import numpy as np
import pytest

import tspdkit as tk
from tspdkit import formats
from tspdkit.paths import bundled
from tspdkit.problems import problem_types
from tspdkit.problems.generators import LAYOUTS


def same(one, other):
    np.testing.assert_equal(one.payload(), other.payload())
    return one.problem == other.problem


@pytest.mark.parametrize("problem", problem_types())
def test_a_written_set_is_the_generated_one(command, tmp_path, problem):
    path = tmp_path / "set.h5"
    flags = ["--problem", problem, "--nodes", 9, "--count", 3, "--seed", 4, "--out", path]
    assert command("generate", *flags).status == 0
    expected = tk.generate(problem, nodes=9, count=3, seed=4)
    assert all(same(*pair) for pair in zip(tk.read_all(path), expected, strict=True))
    assert len(tk.read_all(path, first=2)) == 2


def test_a_set_keeps_its_parameters_until_they_are_overridden(command, tmp_path):
    path = tmp_path / "set.h5"
    command("generate", "--rules", "recharge", "--range", "inf", "--launch", 0.02, "--out", path)
    rules = tk.read(path).rules
    assert (rules.launch, rules.recovery, rules.endurance, rules.range) == (0.02, 0.01, 0.7, np.inf)
    assert tk.read(path).points[0].tolist() == [0, 0]
    assert tk.read(path, endurance=1).rules.endurance == 1


def test_the_default_file_is_not_replaced(command, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert command("generate").status == 0
    assert "tspd-n20.h5 exists" in command("generate").err


def test_foreign_newer_linked_and_damaged_sets_are_refused(command, tmp_path, refusal):
    command("generate", "--out", path := tmp_path / "set.h5")
    assert "damaged" in refusal(path.read_bytes()[:3000], "cut.h5")
    with h5py.File(path, "r+") as file:
        file["demand"] = h5py.ExternalLink("cut.h5", "points")
    assert "stored in the file itself" in refusal(path.read_bytes(), "linked.h5")
    with h5py.File(path, "r+") as file:
        file.attrs["version"] = 2
    assert "has version 2" in refusal(path.read_bytes(), "newer.h5")
    h5py.File(path, "w").close()
    assert "not a set that tspdkit generate wrote" in refusal(path.read_bytes(), "other.h5")


def test_layouts_stay_in_the_unit_square_and_differ_in_spacing():
    spacing = {}
    for name, layout in LAYOUTS.items():
        points = layout(np.random.default_rng(0), 50, 60)
        assert points.shape == (50, 60, 2)
        assert 0 <= points.min() < points.max() <= 1
        apart = np.linalg.norm(points[:, None] - points[:, :, None], axis=-1)
        spacing[name] = np.sort(apart)[..., 1].mean()
    assert max(spacing["clustered"], spacing["thin"]) < spacing["uniform"] / 2


def test_like_follows_the_stops_in_their_own_coordinates(command, tmp_path):
    example = formats.example_path("tspd")
    command("generate", "--like", example, "--nodes", 2000, "--out", path := tmp_path / "set.h5")
    drawn, model = tk.read(path), tk.read(example).points
    assert drawn.stops.geographic
    assert drawn.points.mean(axis=0) == pytest.approx(model.mean(axis=0), abs=0.003)
    assert drawn.points.std(axis=0) == pytest.approx(model.std(axis=0), rel=0.3)
    with pytest.raises(tk.InputError, match="not in one line"):
        tk.generate(nodes=5, like=tk.create([[0, 0], [1, 1], [2, 2]]))


def test_the_truck_only_share_is_exact_and_seeded():
    assert tk.generate(nodes=41, truck_only=0.25)[0].flyable.sum() == 30
    path = formats.example_path("tspd")
    closed = [tk.read(path, truck_only=0.5, truck_only_seed=s).flyable.tolist() for s in (1, 1, 2)]
    assert closed[0] == closed[1] != closed[2]


@pytest.mark.parametrize("problem", problem_types())
def test_each_problem_has_an_example(problem):
    assert tk.read(formats.example_path(problem), problem=problem).size > 10


@pytest.mark.parametrize("path", sorted(bundled("data").glob("*.h5")), ids=lambda path: path.stem)
def test_the_bundled_sets_are_what_their_names_say(path):
    problem, size = path.stem.split("-n")
    instances = tk.read_all(path)
    assert [(i.problem, i.size) for i in instances] == [(problem, int(size))] * 100
