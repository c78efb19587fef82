"""Unpacks Debian 11's Julia, for machines that reach an apt mirror but not Julia's servers.

It needs no root and changes nothing on the system. apt checks the packages' signatures.
"""

import platform
import shutil
import tempfile
from pathlib import Path

from tspdkit.engine.programs import announce, run
from tspdkit.errors import EngineError

KEYRING = Path("/usr/share/keyrings/debian-archive-keyring.gpg")


def unpack_debian_julia(folder: Path) -> Path:
    """Return Julia's executable in `folder`, which appears whole or not at all."""
    if not folder.exists():
        if shutil.which("apt-get") is None or not KEYRING.exists():
            raise EngineError("this is not a Debian system")
        announce(f"Unpacking Debian's Julia 1.5.3 (about 300 MB) into {folder}.")
        with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
            tree = Path(scratch, "tree")
            for package in _download(Path(scratch)):
                run("dpkg", "-x", package, tree)
            _make_relocatable(tree)
            tree.rename(folder)
    return folder / "usr/bin/julia"


def _download(work: Path) -> list[Path]:
    archives = work / "cache/archives"
    for folder in (work / "lists/partial", archives / "partial", work / "empty"):
        folder.mkdir(parents=True)
    (work / "sources.list").write_text(f"deb [signed-by={KEYRING}] {_mirror()} bullseye main\n")
    settings = {
        "Dir::Etc::sourcelist": work / "sources.list",
        "Dir::Etc::sourceparts": work / "empty",
        "Dir::State::lists": work / "lists",
        "Dir::Cache": work / "cache",
        "Debug::NoLocking": 1,
        "Acquire::http::Timeout": 15,
    }
    apt = ["apt-get", "-qq", *(f"-o{name}={value}" for name, value in settings.items())]
    run(*apt, "update")
    run(*apt, "install", "--download-only", "--no-install-recommends", "-y", "julia", "patchelf")
    # With a newer system's libunwind, this Julia crashes at random when it throws an exception.
    run(*apt, "download", "libunwind8/bullseye", folder=archives)
    return sorted(archives.glob("*.deb"))


def _mirror() -> str:
    sources = run("apt-get", "indextargets", "--no-release-info", "--format", "$(REPO_URI)")
    for source in sources.split():
        if source.endswith("/debian/"):
            return source
    raise EngineError("apt has no Debian mirror among its sources")


def _make_relocatable(tree: Path) -> None:
    """Put each library where its dependants look, since Python cannot set LD_LIBRARY_PATH late."""
    triplet = f"{platform.machine()}-linux-gnu"
    libraries, private = tree / "usr/lib" / triplet, tree / "usr/lib" / triplet / "julia"
    if (tree / "lib" / triplet).is_dir():
        shutil.copytree(tree / "lib" / triplet, libraries, symlinks=True, dirs_exist_ok=True)
    patchelf = shutil.which("patchelf") or tree / "usr/bin/patchelf"
    for library in libraries.glob("*.so.*"):
        if not library.is_symlink() and not run(patchelf, "--print-rpath", library).strip():
            run(patchelf, "--set-rpath", "$ORIGIN", library)
    # apt skips what the system already has, which leaves Julia's links to those dangling.
    for link in private.iterdir():
        if not link.exists():
            _link(libraries / link.readlink().name, Path("/usr/lib", triplet, link.readlink().name))
    for library in libraries.glob("*.so.*"):
        if not (private / library.name).exists():
            _link(private / library.name, Path("..", library.name))
    _link(libraries / "lib", Path())


def _link(path: Path, target: Path) -> None:
    path.unlink(missing_ok=True)
    path.symlink_to(target)
