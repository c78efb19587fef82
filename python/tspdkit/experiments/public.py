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
    wanted = {cache_folder() / "public" / n: catalogue()[n] for n in _in_order(names)[:first]}
    missing = {path: each for path, each in wanted.items() if not _intact(path, each)}
    for credit in dict.fromkeys(each.credit for each in missing.values()):
        print(f"Downloading {pattern}, by {credit}.", file=sys.stderr)
    for path, each in missing.items():
        content = _fetch(each)
        with atomic_write(path) as scratch:
            scratch.write_bytes(content)
    return list(wanted)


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
        f"{source['folder']}/{name}": Download(source["by"], f"{source['from']}/{name}", sha256)
        for source in listing["source"]
        for name, sha256 in source["sha256"].items()
    }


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
