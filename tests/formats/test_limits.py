import gzip
import io
import tracemalloc
import zipfile

import h5py
import pytest

import tspdkit as tk
from tspdkit.formats import source
from tspdkit.formats.spreadsheet import xlsx


def refused_in_little_memory(path, cause):
    tracemalloc.start()
    try:
        with pytest.raises(tk.InputError, match=cause):
            tk.read_all(path)
        assert tracemalloc.get_traced_memory()[1] < 110e6  # the read buffer, which stays untouched
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    "content",
    [
        "DIMENSION: 9000000000\nEDGE_WEIGHT_TYPE: EUC_2D\nNODE_COORD_SECTION\n1 0 0\n",
        "DIMENSION: 900000\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: FULL_MATRIX\n",
        "1.0\n0.5\n9000000000\n" + "10 20 stop\n" * 400_000,
    ],
    ids=["coordinates", "matrix", "agatz"],
)
def test_a_header_that_claims_a_huge_size(saved, content):
    refused_in_little_memory(saved(content, "huge.txt"), "line [13]: .* the limit of")


def test_a_huge_file_is_not_opened(saved):
    with (path := saved("")).open("wb") as file:
        file.truncate(10**10)
    refused_in_little_memory(path, "limit of 100 MB")


def test_the_limit_is_on_the_unpacked_size(refusal, monkeypatch):
    monkeypatch.setattr(source, "MAX_BYTES", 10_000)
    monkeypatch.setattr(xlsx, "MAX_BYTES", 10_000)
    assert "larger than the limit" in refusal(gzip.compress(b"0" * 20_000))
    with zipfile.ZipFile(stream := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as book:
        book.writestr("xl/sharedStrings.xml", "0" * 20_000)
    assert "unpacks to more than the limit" in refusal(stream.getvalue(), "stops.xlsx")


def test_too_many_rows(refusal):
    assert "limit of 200,000 stops" in refusal("x,y\n" + "1,2\n" * 300_000)


@pytest.mark.parametrize(
    ("shape", "cause"),
    [
        ((1, 10**10, 2), "over the limit"),
        ((1, 10**6, 10**6), "more than the limit"),
        ((1, 10**6, 2), "holds less"),
    ],
)
def test_an_hdf5_shape_that_claims_a_huge_size(command, tmp_path, shape, cause):
    command("generate", "--out", path := tmp_path / "set.h5")
    with h5py.File(path, "r+") as file:
        del file["points"]
        file.create_dataset("points", shape, "f8", chunks=(1, 2, 2))
    refused_in_little_memory(path, cause)
