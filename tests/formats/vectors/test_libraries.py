"""Where the format libraries do not do what one would assume."""

import gc
import struct
import sys

import numpy as np
import pyproj
import pytest
import rasterio
import shapefile
import shapely

from reservoir_gis import Grid, ReservoirError
from reservoir_gis.formats.crs.systems import datum_warning, parse_crs, reproject
from reservoir_gis.formats.rasters.beds import read_bed
from reservoir_gis.formats.rasters.writing import write_grid
from reservoir_gis.formats.readers import open_layer
from reservoir_gis.formats.vectors.writing import VECTOR_FORMATS, write_features
from reservoir_gis.model.boundary import Boundary
from reservoir_gis.model.features import Features
from reservoir_gis.model.project import Project
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.project.file import open_project, save_project
from reservoir_gis.support.findings import finding
from tests.helpers import CENTRE, bowl_lines, said

UTM = "EPSG:32749"
POINTS = Features("points", bowl_lines(), {"depth": np.arange(len(bowl_lines()), dtype=float)}, UTM)
GRID = Grid(*CENTRE, 10.0, 4, 5)


def two_points(crs=UTM, **fields):
    return Features(
        "points", CENTRE + np.eye(2), {name: np.array(values, object) for name, values in fields.items()}, crs
    )


@pytest.mark.skipif(sys.platform == "win32", reason="limits the size of files")
@pytest.mark.parametrize("ending", VECTOR_FORMATS)
def test_a_disk_that_fills_at_the_last_moment_is_reported_and_the_old_file_stays(tmp_path, ending):
    import resource

    write_features(path := tmp_path / f"a{ending}", POINTS)
    before, limits = {file: file.read_bytes() for file in tmp_path.iterdir()}, resource.getrlimit(resource.RLIMIT_FSIZE)
    resource.setrlimit(resource.RLIMIT_FSIZE, (max(map(len, before.values())) - 300, limits[1]))
    try:
        with pytest.raises(ReservoirError, match="Cannot write"):
            write_features(path, POINTS)
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert {file: file.read_bytes() for file in tmp_path.iterdir()} == before


@pytest.mark.parametrize("ending", VECTOR_FORMATS)
@pytest.mark.parametrize("stem", ["a!b/s!1", "s;1", "gpkg_x"])
def test_odd_paths(tmp_path, ending, stem):
    (tmp_path / "a!b").mkdir()
    write_features(path := tmp_path / f"{stem}{ending.upper()}", two_points())
    assert len(open_layer(path)[0]) == 2


@pytest.mark.parametrize("ending", [".shp", ".gpkg", ".kml", ".geojson"])
def test_odd_field_names_keep_their_values(tmp_path, ending):
    names = ["geom", "Depth", "depth", 'a & <b> "c"', "kedalaman°", "kedalaman°2"]
    values = [[f"Ciénaga {n}", "x"] for n in range(len(names))]
    write_features(tmp_path / f"a{ending}", two_points(**dict(zip(names, values))))
    found = [column.tolist() for column in open_layer(tmp_path / f"a{ending}")[0].fields.values()]
    assert [column for column in found if column[1] == "x"] == values


def test_a_shared_prj_is_never_changed_and_stale_side_files_go(tmp_path):
    write_features(tmp_path / "a.shp", two_points())
    write_grid(tmp_path / "a.asc", GRID, np.ones(GRID.shape), UTM, {})
    with pytest.raises(ReservoirError, match="would change the coordinate system of a"):
        write_features(tmp_path / "a.dxf", two_points("EPSG:32748"))
    assert open_layer(tmp_path / "a.shp")[0].crs == UTM
    (tmp_path / "b.asc.ovr").write_text("old")
    for crs in (UTM, None):
        write_grid(tmp_path / "b.asc", GRID, np.ones(GRID.shape), crs, {})
    assert [file.name for file in tmp_path.glob("b.*")] == ["b.asc"]
    with pytest.raises(ReservoirError, match="where on Earth"):
        write_features(tmp_path / "c.geojson", Features("points", np.eye(2), {}, None))


def test_a_shapefile_edited_in_place_is_read_by_its_index_and_leaves_nothing_in_memory(tmp_path):
    write_features(path := tmp_path / "a.shp", two_points())
    shp, shx = bytearray(path.read_bytes()), bytearray(path.with_suffix(".shx").read_bytes())
    struct.pack_into(">i", shx, 100, len(shp) // 2)
    shp += shp[100:112] + struct.pack("<2d", *(CENTRE + 7))  # the first point, moved, at the end
    struct.pack_into(">i", shp, 24, len(shp) // 2)
    path.write_bytes(shp + bytes(16))
    path.with_suffix(".shx").write_bytes(shx)
    assert (shapely.get_coordinates(open_layer(path)[0].shapes) - CENTRE).tolist() == [[7, 7], [0, 1]]
    gc.collect()
    assert not [item for item in gc.get_objects() if type(item) in (shapefile.ShpReader, shapefile.DbfReader)]


def test_a_foxpro_table_with_a_binary_field_decimal_commas_and_its_own_code_page(tmp_path):
    write_features(path := tmp_path / "a.shp", two_points())
    path.with_suffix(".cpg").unlink()
    fields = (b"name", b"C", 4, 0), (b"count", b"I", 4, 0), (b"depth", b"N", 5, 2)
    header = struct.pack("<4xIHH17xB2x", 2, 32 * 4 + 264, 14, 0xC9)
    header += b"".join(struct.pack("<11sc4xBB14x", *field) for field in fields) + b"\r" + bytes(263)
    path.with_suffix(".dbf").write_bytes(
        b"\x30" + header[1:] + (b" " + "Озер".encode("cp1251") + b"\xff\0\0\0 3,25") * 2
    )
    features, account = open_layer(path)
    assert {name: values[0] for name, values in features.fields.items()} == {"name": "Озер", "depth": 3.25}
    assert said(account.warnings) == ["These attributes cannot be read: count."]


def test_no_datum_is_invented_or_lost_and_an_unknown_shift_is_reported(tmp_path):
    assert parse_crs("+proj=utm +zone=49 +south +datum=WGS84") == UTM
    bessel = parse_crs("+proj=utm +zone=49 +south +ellps=bessel")
    assert not bessel.startswith("EPSG") and datum_warning(bessel, CENTRE[None])
    bali, sumbawa = np.array([[300e3, 9070e3]]), np.array([[600e3, 9040e3]])
    assert not datum_warning("EPSG:21150", bali) and datum_warning("EPSG:21150", sumbawa)
    shifted = parse_crs("+proj=utm +zone=49 +south +ellps=bessel +towgs84=-377,681,-50")
    write_features(tmp_path / "a.shp", two_points(shifted))
    places = [reproject(CENTRE[None], crs, UTM) for crs in (shifted, open_layer(tmp_path / "a.shp")[0].crs)]
    assert np.abs(places[0] - places[1]).max() < 0.01


def test_a_grid_s_vertical_unit_and_its_projection_s_distortion_count(tmp_path):
    x, y = reproject(CENTRE[None], UTM, "EPSG:3857")[0]
    profile = {"width": 10, "height": 10, "count": 1, "dtype": "float32", "crs": "EPSG:3857"}
    with rasterio.open(tmp_path / "a.tif", "w", transform=rasterio.Affine(10, 0, x, 0, -10, y), **profile) as file:
        file.write(np.full((1, 10, 10), 100))
        file.units = ("ft",)
    corners = reproject(np.array([(x, y), (x + 100, y), (x + 100, y - 100), (x, y - 100)]), "EPSG:3857", "EPSG:4326")
    storage = read_bed(tmp_path / "a.tif").storage
    assert storage.lowest == pytest.approx(30.48)
    assert storage.area(40) == pytest.approx(
        abs(pyproj.Geod(ellps="WGS84").polygon_area_perimeter(*corners.T)[0]), 1e-4
    )


def test_a_file_name_that_is_not_unicode_does_not_stop_a_save(tmp_path):
    boundary = Boundary(file="danau\udce9.shp", findings=(finding("no-values", text="danau\udce9.shp"),))
    save_project(Project((Reservoir("danau\udce9", boundary=boundary),)), tmp_path / "p.rgis")
    reservoir = open_project(tmp_path / "p.rgis").shown.reservoir
    assert (reservoir.name, reservoir.boundary.file) == ("danau?", "danau?.shp")
    assert reservoir.boundary.findings == boundary.findings
