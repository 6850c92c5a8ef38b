"""Each export, read back with GDAL."""

import csv
import zipfile

import numpy as np
import pyogrio.raw
import pyproj
import pytest
import rasterio
import shapely
from python_calamine import CalamineWorkbook

from reservoir_gis import Grid
from reservoir_gis.compute.geometry.coverage import centres_inside
from reservoir_gis.compute.geometry.outline import polygons_in
from reservoir_gis.formats.tables.writing import write_table
from reservoir_gis.formats.vectors.writing import VECTOR_FORMATS, write_features
from reservoir_gis.model.bed import BedMap
from reservoir_gis.model.features import Features, geometry_array
from reservoir_gis.model.grid import Surface
from reservoir_gis.model.reservoir import Coordinates
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.settings import MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.table import Column, Table
from reservoir_gis.workflows.exporting.features import export_features
from reservoir_gis.workflows.exporting.products import ExportRequest, export_product
from tests.helpers import CENTRE, write_bowl

SQUARE = shapely.box(*CENTRE, *(CENTRE + 100))
TRICKS = ["=1+1", "+SUM(A1)", "@x", "-2+3", "<b>bold</b> & co", "{=A1}"]


def plane(x, y):
    return 150 + 0.01 * (x - CENTRE[0]) + 0.1 * (y - CENTRE[1])


@pytest.fixture(scope="module")
def scope():
    grid, xy = Grid.covering(SQUARE.buffer(4).bounds, 2), CENTRE + np.array([(10.0, 20.0), (30.0, 70.0)])
    z = np.where(centres_inside(grid, SQUARE), plane(*np.meshgrid(grid.x, grid.y)), np.nan)
    bed = BedMap(Surface(grid, z), polygons_in(SQUARE), MethodSettings(), "", "a plane")
    return (
        Scope.of()
        .with_reservoir(coordinates=Coordinates("EPSG:32749"))
        .with_survey(bed=bed, water_level=158.0, soundings=Soundings(xy, plane(*xy.T)))
    )


@pytest.mark.parametrize("ending", [".tif", ".asc", ".xyz", ".grd"])
@pytest.mark.parametrize("product", ["bed", "depth"])
def test_grids(scope, tmp_path, product, ending):
    export_product(scope, ExportRequest(product), tmp_path / f"a{ending}")
    with rasterio.open(tmp_path / f"a{ending}") as file:
        assert file.crs.to_epsg() == 32749 and file.transform.e == -2
        values = file.read(1, masked=True)
        rows, columns = np.nonzero(~np.ma.getmaskarray(values))
        bed = plane(*map(np.array, file.xy(rows, columns)))
    np.testing.assert_allclose(values.compressed(), bed if product == "bed" else 158 - bed, atol=1e-3)
    assert len(rows) == 2500 if product == "bed" else 1800 < len(rows) < 1950


def read_back(path):
    meta, _, wkb, columns = pyogrio.raw.read(path)
    crs = meta["crs"] or path.with_suffix(".prj").read_text()
    to_utm = pyproj.Transformer.from_crs(crs, 32749, always_xy=True).transform
    shapes = shapely.from_wkb(wkb)
    return shapely.transform(shapes, to_utm, interleaved=False), dict(zip(meta["fields"], columns))


@pytest.mark.parametrize("ending", VECTOR_FORMATS)
def test_vectors(scope, tmp_path, ending):
    found = {}
    for product in ("soundings", "contours", "depth-contours", "bands", "shoreline"):
        export_product(scope, ExportRequest(product, interval=3), tmp_path / f"{product}{ending}")
        found[product] = read_back(tmp_path / f"{product}{ending}")[0]
    np.testing.assert_allclose(shapely.get_coordinates(found["soundings"]), scope.survey.soundings.xy, atol=1e-3)
    for product, levels in (("contours", [153, 156, 159]), ("depth-contours", [155, 152])):
        middles = shapely.get_coordinates(shapely.centroid(found[product]))
        np.testing.assert_allclose(plane(*middles.T), levels, atol=1e-3)
    for product in ("bands", "shoreline"):
        assert shapely.area([shapely.build_area(shape) for shape in found[product]]).sum() == pytest.approx(
            7500, rel=1e-3
        )


def test_names_stay_text(tmp_path):
    table = Table("a/b", [Column("=name", TRICKS), Column("value", np.array([-1.5, np.nan, 3, 4, 5, 6]))])
    write_table(tmp_path / "a.csv", table)
    write_table(tmp_path / "a.xlsx", table)
    assert not [line for line in (tmp_path / "a.csv").read_text().splitlines() if line[0] in "=+-@"]
    rows = CalamineWorkbook.from_path(tmp_path / "a.xlsx").get_sheet_by_index(0).to_python()
    assert [row[0] for row in rows] == ["=name", *TRICKS] and rows[1][1] == -1.5
    assert b"<f" not in zipfile.ZipFile(tmp_path / "a.xlsx").read("xl/worksheets/sheet1.xml")
    names = np.array(TRICKS, object)
    for ending in (".shp", ".gpkg", ".geojson", ".kml"):
        write_features(
            tmp_path / f"a{ending}",
            Features("points", np.tile(CENTRE, (6, 1)), {"name": names, "Description": names}, "EPSG:32749"),
        )
        fields = read_back(tmp_path / f"a{ending}")[1]
        assert list(fields.get("name", fields.get("Name"))) == TRICKS
    assert "<b>" not in (tmp_path / "a.kml").read_text() and "<description>" not in (tmp_path / "a.kml").read_text()


def test_export_command(cli, tmp_path):
    shore, depths = write_bowl(tmp_path)
    cli(
        "export",
        depths,
        "--boundary",
        shore,
        "--method",
        "tin",
        "--what",
        "shoreline",
        "--level",
        -10,
        "--out",
        tmp_path / "a.gpkg",
    )
    assert read_back(tmp_path / "a.gpkg")[0][0].area == pytest.approx(np.pi * 500**2 / 2, rel=0.01)


def test_a_table_places_each_polygon_by_a_point_on_it(tmp_path):
    ring = shapely.box(0, 0, 100, 100).difference(shapely.box(10, 10, 90, 90))
    export_features(tmp_path / "a.csv", Features("polygons", geometry_array([ring, None]), {"n": np.array([7, 8])}))
    first, second = csv.DictReader((tmp_path / "a.csv").read_text("utf-8-sig").splitlines())
    assert shapely.contains_xy(ring, float(first["x"]), float(first["y"]))
    assert (first["n"], second["n"], second["x"]) == ("7", "8", "")
