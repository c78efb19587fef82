"""The public benchmark sets: from a folder, or downloaded once and checked."""

import hashlib
import http.client
import os
import re
import sys
import tomllib
import urllib.request
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cache
from pathlib import Path, PurePosixPath

from tspdkit.errors import InputError, spell
from tspdkit.paths import atomic_write, cache_folder

GITHUB = "https://raw.githubusercontent.com"
MAX_BYTES = 16 * 2**20
TIMEOUT_SECONDS = 30


@dataclass(frozen=True)
class Download:
    credit: str
    address: str  # owner/repository/commit/path
    sha256: str
    in_folders: bool = False  # whether an instance of its set is a folder, beside shared files


def public_files(
    pattern: str, *, data: str | Path | None = None, first: int | None = None
) -> list[Path]:
    """The files that match `pattern`, such as `agatz/uniform/*-n20.txt`, or the `first` few.

    They are in the folder `data` or `TSPDKIT_DATA` if there is one. If not, each is downloaded
    into the cache from its authors' repository, at a fixed commit, and its checksum is verified.
    """
    if folder := data or os.environ.get("TSPDKIT_DATA"):
        return matching_files(Path(folder), pattern)[:first]
    names = [name for name in catalogue() if PurePosixPath("/", name).match(f"/{pattern}")]
    if not names:
        remedy = f"name a folder that has it with {spell('data')}"
        raise InputError(f"no download matches {pattern}; {remedy}")
    names, cached = _in_order(names)[:first], cache_folder() / "public"
    wanted = {cached / each: catalogue()[each] for name in names for each in _read_with(name)}
    missing = {path: each for path, each in wanted.items() if not _intact(path, each)}
    for credit in dict.fromkeys(each.credit for each in missing.values()):
        print(f"Downloading {pattern}, by {credit}.", file=sys.stderr)
    for path, each in missing.items():
        content = _fetch(each)
        with atomic_write(path) as scratch:
            scratch.write_bytes(content)
    return [cached / name for name in names]


def matching_files(folder: Path, pattern: str) -> list[Path]:
    """What `pattern` names from `folder`, with `2` before `10`."""
    if os.path.exists(exact := folder / pattern):  # noqa: PTH110, never raises
        return [exact]
    anchor = Path(pattern).anchor
    try:
        found = [str(path) for path in (folder / anchor).glob(pattern[len(anchor) :])]
    except (OSError, ValueError) as error:
        raise InputError(f"{pattern}: {error}") from None
    if not found:
        raise InputError(f"no file matches {exact}")
    return [Path(name) for name in _in_order(found)]


@cache
def catalogue() -> dict[str, Download]:
    listing = tomllib.loads(Path(__file__).with_name("public.toml").read_text(encoding="utf-8"))
    return {
        f"{source['folder']}/{name}": Download(
            source["by"], f"{source['from']}/{name}", sha256, source.get("in_folders", False)
        )
        for source in listing["source"]
        for name, sha256 in source["sha256"].items()
    }


def _read_with(name: str) -> list[str]:
    """The files that reading `name` opens."""
    if not catalogue()[name].in_folders:
        return [name]
    folders = PurePosixPath(name).parents
    return [each for each in catalogue() if PurePosixPath(each).parent in folders]


def _in_order(names: Iterable[str]) -> list[str]:
    return sorted(names, key=lambda name: re.sub(r"\d+", lambda digits: digits[0].zfill(20), name))


def _intact(path: Path, download: Download) -> bool:
    return path.is_file() and hashlib.sha256(path.read_bytes()).hexdigest() == download.sha256


def _fetch(download: Download) -> bytes:
    url = f"{(os.environ.get('TSPDKIT_MIRROR') or GITHUB).rstrip('/')}/{download.address}"
    remedy = f"Try again, or name a folder that has the public sets with {spell('data')}"
    try:
        with urllib.request.urlopen(url, timeout=TIMEOUT_SECONDS) as response:
            content = response.read(MAX_BYTES)
    except (OSError, ValueError, http.client.HTTPException) as error:
        raise InputError(f"{url}: cannot be downloaded: {error}. {remedy}") from None
    if hashlib.sha256(content).hexdigest() != download.sha256:
        raise InputError(f"{url}: the download has the wrong checksum, and was not kept. {remedy}")
    return content
