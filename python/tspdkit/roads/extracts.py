"""Prepares an OpenStreetMap extract for routing, once for each content."""

import hashlib
import logging
from collections.abc import Callable
from functools import partial
from pathlib import Path

from tspdkit.errors import InputError
from tspdkit.paths import cache_folder, protect
from tspdkit.progress import progress_bar
from tspdkit.roads import processes, programs, surroundings
from tspdkit.roads.cache import built_once

log = logging.getLogger("tspdkit")

GRAPH = "map.osrm"
LAYOUT = 1  # of a prepared folder
# How far the work has come when OSRM prints these words.
_MILESTONES = {
    "Parsing in progress": (0.02, "reading the map"),
    "Parsing finished": (0.25, "sorting the streets"),
    "Generating edge-expanded graph": (0.35, "finding the turns"),
    "Reading node weights": (0.5, "indexing the routes"),
    "will contract": (0.6, "indexing the routes"),
    "Contraction took": (0.9, "keeping the streets for maps"),
}


def prepared(extract: Path) -> Path:
    """The cached folder that holds the extract's `GRAPH` and its streets."""
    protect(extract)
    try:
        with extract.open("rb") as file:
            ending = _ending(extract, file.read(200))
            file.seek(0)
            digest = hashlib.file_digest(file, "sha256").hexdigest()
    except OSError as error:
        raise InputError(f"{extract}: cannot be read: {error.strerror}") from None
    folder = cache_folder() / f"roads-{programs.VERSION}-{LAYOUT}-{digest[:32]}"
    return built_once(folder, partial(_prepare, extract, ending))


def _ending(extract: Path, start: bytes) -> str:
    """OSRM tells formats by their endings, and we by their content."""
    if start[6:15] == b"OSMHeader":
        return ".osm.pbf"
    if b"<osm" in start:
        return ".osm"
    raise InputError(f"{extract}: is not an OpenStreetMap extract (.osm.pbf or .osm)")


def _prepare(extract: Path, ending: str, folder: Path) -> None:
    profile = programs.car_profile()
    log.warning(f"Preparing the roads of {extract.name}. This happens once for each extract.")
    source = folder / f"map{ending}"
    source.symlink_to(extract.resolve())
    with progress_bar(f"Preparing {extract.name}", None) as show:
        listen = _follower(show)
        try:
            processes.run("extract", source, "--profile", profile, listen=listen)
            processes.run("contract", folder / GRAPH, listen=listen)
            surroundings.index(source, folder)
        except RuntimeError as error:  # ours, or osmium's
            raise InputError(f"{extract}: cannot be prepared for routing: {error}") from None
    source.unlink()


def _follower(show: Callable[[float, str], None]) -> Callable[[str], None]:
    stage = (0.0, "starting")

    def listen(line: str) -> None:
        nonlocal stage
        stage = next((later for words, later in _MILESTONES.items() if words in line), stage)
        show(*stage)

    return listen
