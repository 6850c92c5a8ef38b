import zipfile

import numpy as np
import pytest
import shapefile
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st

from reservoir_gis import ReservoirError
from reservoir_gis.formats.options import ImportOptions
from reservoir_gis.formats.readers import open_layer
from reservoir_gis.formats.tables.writing import write_table
from reservoir_gis.formats.vectors.writing import VECTOR_FORMATS, write_features
from reservoir_gis.model.features import Features, geometry_array
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.table import Column, Table
from reservoir_gis.support.progress import SILENT
from reservoir_gis.workflows.core.overlap import overlap_problem
from reservoir_gis.workflows.importing.files import load_soundings, purpose_of, read_boundary
from reservoir_gis.workflows.importing.inspecting import inspect_file
from reservoir_gis.workflows.importing.into_reservoir import with_boundary
from tests.helpers import CENTRE, bowl_lines, bowl_shore, write_geojson, write_rows

SHORE, ISLAND = (np.array(shapely.box(*box).exterior.coords) + CENTRE for box in ((0, 0, 100, 100), (40, 40, 60, 60)))
LAKE = Features(
    "polygons", geometry_array([shapely.Polygon(SHORE, [ISLAND])]), {"name": np.array(["Danau"], object)}, "EPSG:32749"
)


def area(path):
    return with_boundary(Scope.of(), read_boundary(path)).reservoir.boundary.shape.area


@pytest.mark.parametrize("ending", VECTOR_FORMATS)
def test_a_lake_with_an_island_in_every_format(tmp_path, ending):
    write_features(tmp_path / f"lake{ending}", LAKE)
    assert area(tmp_path / f"lake{ending}") == pytest.approx(9600, rel=1e-4)
    assert purpose_of(tmp_path / f"lake{ending}") == "boundary"


def test_kmz(tmp_path):
    write_features(tmp_path / "doc.kml", LAKE)
    with zipfile.ZipFile(tmp_path / "lake.kmz", "w") as archive:
        archive.write(tmp_path / "doc.kml", "doc.kml")
    assert area(tmp_path / "lake.kmz") == pytest.approx(9600, rel=1e-4)


def test_shapefile_wound_alike_in_capitals_with_a_null_shape_and_an_odd_code_page(tmp_path):
    with shapefile.Writer(tmp_path / "a", shapefile.POLYGON, encoding="cp1252") as writer:
        writer.field("name")
        writer.null()
        writer.poly([SHORE.tolist(), ISLAND.tolist()])
        writer.record("")
        writer.record("Telaga é")
    for ending in ("shp", "dbf"):
        (tmp_path / f"a.{ending}").rename(tmp_path / f"B.{ending.upper()}")
    (tmp_path / "B.CPG").write_text("ANSI 1252")
    assert open_layer(tmp_path / "B.SHP")[0].fields["name"].tolist() == ["", "Telaga é"]
    assert area(tmp_path / "B.SHP") == 9600


def test_line_pieces_with_a_gap_and_vertices_in_a_table(tmp_path):
    pieces = [SHORE[:3], (SHORE[2:] + np.array([(0, 0.01), (0, 0), (0, 0)]))[::-1], ISLAND]
    assert area(write_geojson(tmp_path / "a.geojson", map(shapely.LineString, pieces))) == pytest.approx(9600, abs=1)
    assert area(write_rows(tmp_path / "a.csv", "x,y", np.vstack([SHORE, ISLAND]))) == 9600
    with pytest.raises(ReservoirError, match="no lines that close"):
        area(write_geojson(tmp_path / "b.geojson", [shapely.LineString(SHORE[:3])]))


def test_contour_lines_are_bed_data(tmp_path):
    rings = [shapely.force_3d(shapely.LineString(ring), z) for ring, z in ((SHORE, 180), (ISLAND, 170))]
    path = write_geojson(tmp_path / "a.geojson", rings)
    assert purpose_of(path) == "soundings"
    read = load_soundings(path).soundings
    assert set(read.z) == {170, 180}
    for ring, z in zip(rings, (180, 170)):
        assert shapely.distance(ring, shapely.points(read.xy[read.z == z])).max() < 1e-6
        assert {*map(tuple, shapely.get_coordinates(ring))} <= {*map(tuple, read.xy[read.z == z])}


@pytest.mark.parametrize(
    ("move", "hint"),
    [(lambda xy: xy[:, ::-1], "swapped"), (lambda xy: xy / 0.3048, "feet"), (lambda xy: xy - (660e3, 0), "zones")],
)
def test_soundings_that_miss_the_boundary_get_a_reason(move, hint):
    assert hint in overlap_problem(bowl_shore(), move(bowl_lines()))


def test_what_a_zip_unpacks_to_is_bounded(tmp_path, monkeypatch):
    monkeypatch.setattr("reservoir_gis.model.limits.MAX_FILE_BYTES", 10**6)
    with zipfile.ZipFile(tmp_path / "a.zip", "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("a.shp", bytes(10**7))
    with pytest.raises(ReservoirError, match="limit is 1 MB"):
        open_layer(tmp_path / "a.zip")


@pytest.fixture(scope="module")
def samples(tmp_path_factory):
    folder = tmp_path_factory.mktemp("samples")
    for ending in VECTOR_FORMATS:
        write_features(folder / f"a{ending}", LAKE)
    for ending in (".csv", ".xlsx"):
        write_table(
            folder / f"a{ending}",
            Table("a", [Column(name, values) for name, values in zip("xyz", (*SHORE.T, np.arange(5.0)))]),
        )
    return folder


ENDINGS = [*VECTOR_FORMATS, ".csv", ".xlsx"]


@settings(max_examples=300)
@given(
    st.sampled_from(ENDINGS),
    st.sampled_from(["cut", "garble", *ENDINGS, ".zip", ".kmz", ".gpx", ".xls"]),
    st.integers(0, 9999),
)
def test_damage_gives_our_own_error_or_a_reading(samples, ending, damage, seed):
    random, data = np.random.default_rng(seed), np.fromfile(samples / f"a{ending}", np.uint8)
    if damage == "cut":
        data = data[: random.integers(len(data) - 12)]
    elif damage == "garble":
        data[random.integers(len(data), size=4)] = random.integers(256, size=4)
    path = samples / f"damaged{damage if damage.startswith('.') else ending}"
    data.tofile(path)
    try:
        found = inspect_file(path, ImportOptions(), SILENT)
    except ReservoirError as error:
        assert "damaged" in str(error) or "coordinate" in str(error)  # the message names the file or the cause
    else:
        assert damage != "cut" or ending == ".csv" or found["area_m2"] == pytest.approx(9600, rel=1e-4)
