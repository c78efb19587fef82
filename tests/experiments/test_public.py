import hashlib
import threading
from functools import partial
from http.server import HTTPServer, SimpleHTTPRequestHandler

import pytest

import tspdkit as tk
from tspdkit.experiments import public, public_files

FILES = {"n2.txt": b"0 0 1 1\n", "n10.txt": b"0 0 2 2\n"}


class Handler(SimpleHTTPRequestHandler):
    def log_request(self, *details):
        self.server.asked.append(self.path)

    def log_message(self, *details):
        pass


@pytest.fixture
def server(tmp_path, monkeypatch):
    """A mirror on this machine, and an empty cache."""
    (root := tmp_path / "mirror").mkdir()
    with HTTPServer(("127.0.0.1", 0), partial(Handler, directory=root)) as mirror:
        mirror.root, mirror.asked = root, []
        threading.Thread(target=mirror.serve_forever, args=(0.01,)).start()
        monkeypatch.setenv("TSPDKIT_MIRROR", f"http://127.0.0.1:{mirror.server_port}/")
        monkeypatch.setenv("TSPDKIT_CACHE", str(tmp_path / "cache"))
        monkeypatch.setenv("no_proxy", "*")
        monkeypatch.delenv("TSPDKIT_DATA", raising=False)
        yield mirror
        mirror.shutdown()


@pytest.fixture
def repository(server, monkeypatch):
    (folder := server.root / "owner/repository/abc123").mkdir(parents=True)
    listing = {}
    for name, content in FILES.items():
        (folder / name).write_bytes(content)
        address, checksum = f"owner/repository/abc123/{name}", hashlib.sha256(content).hexdigest()
        listing[f"tiny/{name}"] = public.Download("Its Authors", address, checksum)
    monkeypatch.setattr(public, "catalogue", lambda: listing)
    return folder


def test_a_set_is_downloaded_once_with_credit_and_in_natural_order(server, repository, capsys):
    assert len(public_files("tiny/*", first=1)) == len(server.asked) == 1
    for _ in range(2):
        assert [path.read_bytes() for path in public_files("tiny/*")] == list(FILES.values())
    assert server.asked == [f"/owner/repository/abc123/{name}" for name in FILES]
    assert "by Its Authors" in capsys.readouterr().err


def test_a_damaged_copy_in_the_cache_is_replaced(repository):
    public_files("tiny/n2.txt")[0].write_bytes(b"0 0 1")
    assert public_files("tiny/n2.txt")[0].read_bytes() == FILES["n2.txt"]


def test_a_changed_or_missing_file_is_refused_and_not_kept(repository, tmp_path):
    (repository / "n2.txt").write_bytes(b"0 0 9 9\n")
    (repository / "n10.txt").unlink()
    with pytest.raises(tk.InputError, match=r"n2\.txt: the download has the wrong checksum"):
        public_files("tiny/n2.txt")
    with pytest.raises(tk.InputError, match=r"n10\.txt: cannot be downloaded: .*404.*`data`"):
        public_files("tiny/n10.txt")
    assert not list((tmp_path / "cache").rglob("*.txt"))


def test_nothing_is_downloaded_when_a_folder_is_named_or_the_name_is_unknown(server, repository):
    assert public_files("abc123/*", data=repository.parent) == [repository / name for name in FILES]
    with pytest.raises(tk.InputError, match="no file matches"):
        public_files("tiny/*", data=repository.parent)
    with pytest.raises(tk.InputError, match="no download matches"):
        public_files("n2.txt")
    assert not server.asked


def test_the_real_checksums_accept_the_published_files(public_data, server):
    for name, download in public.catalogue().items():
        content = (public_data / name).read_bytes()
        assert hashlib.sha256(content).hexdigest() == download.sha256
    name = "bogyrbayeva/Random-n20.txt"
    (served := server.root / public.catalogue()[name].address).parent.mkdir(parents=True)
    served.write_bytes((public_data / name).read_bytes())
    assert len(tk.read_all(public_files(name)[0])) == 100


def test_an_instance_that_is_a_folder_is_downloaded_whole(public_data, server):
    for name, download in public.catalogue().items():
        if name.startswith(("mfstsp/tbl_", "mfstsp/20170608T121944818056")):
            (served := server.root / download.address).parent.mkdir(parents=True, exist_ok=True)
            served.write_bytes((public_data / name).read_bytes())
    (path,) = public_files("mfstsp/20170608T121944818056/tbl_locations.csv")
    assert tk.read(path, drone_type=104).size == 9
