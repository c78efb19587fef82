import pytest

from tspdkit import neural

TINY = {"width": 32, "layers": 1, "heads": 2}


@pytest.fixture(scope="session")
def tiny():
    """Settings under which a step takes a few milliseconds."""
    return TINY


@pytest.fixture(scope="session")
def run_folder(tmp_path_factory):
    """A finished TSP-D run that tests only read."""
    out = tmp_path_factory.mktemp("runs") / "small"
    return neural.train(
        out=out, algorithm="reinforce", nodes=6, steps=3, settings=TINY | {"batch": 8}
    )
