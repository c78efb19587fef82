import pytest

import tspdkit as tk


@pytest.fixture
def saved(tmp_path):
    """Writes text or bytes to a file, and returns its path."""

    def save(content, name="stops.csv"):
        path = tmp_path / name
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture
def refusal(saved):
    """The message with which a file is refused, after the file's name."""

    def read(content, name="stops.csv", **options):
        path = saved(content, name)
        with pytest.raises(tk.InputError) as caught:
            tk.read_all(path, **options)
        assert str(caught.value).startswith(str(path))
        return str(caught.value).removeprefix(str(path))

    return read
