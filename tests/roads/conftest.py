import osmium
import pytest

from street_grid import STOPS, write_map, write_stops
from tspdkit.roads import extracts


@pytest.fixture(scope="package", autouse=True)
def prepared_maps(tmp_path_factory):
    """Keeps the tests' maps out of the user's cache. OSRM's programs stay there."""
    folder = tmp_path_factory.mktemp("prepared")
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(extracts, "cache_folder", lambda: folder)
        yield folder


@pytest.fixture(scope="package")
def town(tmp_path_factory):
    folder = tmp_path_factory.mktemp("maps")
    with osmium.SimpleWriter(path := folder / "town.osm.pbf") as writer:
        for entity in osmium.FileProcessor(write_map(folder / "town.osm")):
            writer.add(entity)
    return path


@pytest.fixture(scope="package")
def graph(town):
    return extracts.prepared(town) / extracts.GRAPH


@pytest.fixture
def stops(tmp_path):
    return write_stops(tmp_path / "stops.csv", STOPS)
