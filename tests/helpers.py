"""Data that tests share."""

import json
import shutil
import subprocess
from pathlib import Path
from typing import NamedTuple

import numpy as np
import pytest
import shapely
import xlsxwriter
from PySide6.QtGui import QImage

from reservoir_gis.model.boundary import Boundary, Waterline
from reservoir_gis.model.levels import OperatingLevels
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.settings import Method, MethodSettings
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.survey import NO_SOUNDINGS, Survey
from reservoir_gis.support.resources import RESOURCES
from reservoir_gis.workflows.updating.update import Purpose, bring_up_to_date

ROOT = Path(__file__).resolve().parent.parent
REFERENCE = ROOT / "tests" / "data" / "reference"
WONOREJO = RESOURCES / "examples" / "wonorejo_2004.csv"
CENTRE, RADIUS, DEPTH, LEVEL = np.array([588_000.0, 9_113_000.0]), 500.0, 20.0, 183.0


def shared(name):
    path = ROOT.parent / "shared" / name
    if not path.exists():
        pytest.skip(f"needs ../shared/{name}, outside data that is not part of the project")
    return path


def said(findings):
    return list(map(str, findings))


def table(path):
    return np.genfromtxt(REFERENCE / path, delimiter=",", names=True, dtype=None, encoding="utf-8")


def points(path):
    rows = np.loadtxt(REFERENCE / path, delimiter=",", skiprows=1)
    return rows[:, :2], rows[:, 2]


def bowl_depth(xy, depth=DEPTH):
    """A paraboloid, whose volume is half its area times its depth."""
    return depth * (1 - ((xy - CENTRE) ** 2).sum(axis=1) / RADIUS**2)


def bowl_shore():
    return shapely.Point(CENTRE).buffer(RADIUS, quad_segs=90)


def bowl_lines(spacing=50.0):
    x, y = np.meshgrid(np.arange(-475, 500, spacing), np.arange(-495, 500, 10.0), indexing="ij")
    xy = np.column_stack([x.ravel(), y.ravel()]) + CENTRE
    return xy[bowl_depth(xy) > 0]


def scope_of(soundings=NO_SOUNDINGS, boundary=None, shore_level=None, settings=MethodSettings(), **survey):
    """A reservoir of one survey. The other keywords are fields of that survey."""
    shape = None if boundary is None else shapely.MultiPolygon(shapely.get_parts(boundary))
    only = Survey(soundings=soundings, waterline=Waterline(shore_level), **survey)
    return Scope.of(Reservoir(boundary=Boundary(shape), surveys=(only,)), settings)


def with_map(scope):
    return bring_up_to_date(scope, Purpose.MAP)


def with_comparison(scope):
    return bring_up_to_date(scope, Purpose.COMPARISON)


def silting_bowl():
    """The later of two surveys of the paraboloid, which is 20 m deep in 2010 and 18 m deep in 2020."""
    xy = bowl_lines()
    surveys = tuple(
        Survey(year=year, soundings=Soundings(xy, -bowl_depth(xy, deep)), water_level=0.0, waterline=Waterline(0.0))
        for year, deep in ((2010, 20), (2020, 18))
    )
    boundary = Boundary(shapely.MultiPolygon([bowl_shore()]))
    reservoir = Reservoir(levels=OperatingLevels(-12.0, 0.0), boundary=boundary, surveys=surveys)
    return Scope.of(reservoir, MethodSettings(Method.SPLINE, cell=20))


def write_geojson(path, shapes, epsg=32749, **fields):
    features = [
        {
            "type": "Feature",
            "geometry": shapely.geometry.mapping(shape),
            "properties": {k: v[i] for k, v in fields.items()},
        }
        for i, shape in enumerate(shapes)
    ]
    crs = {"crs": {"type": "name", "properties": {"name": f"EPSG:{epsg}"}}} if epsg else {}
    path.write_text(json.dumps({"type": "FeatureCollection", "features": features} | crs))
    return path


def write_rows(path, header, *columns):
    np.savetxt(path, np.column_stack(columns), fmt="%.12g", delimiter=",", header=header, comments="")
    return path


def write_bowl(folder, island=False):
    """The shoreline and the depths of the paraboloid, as files."""
    shore = bowl_shore() - shapely.Point(CENTRE[0], CENTRE[1] + 300).buffer(60) if island else bowl_shore()
    xy = bowl_lines()
    return write_geojson(folder / "shore.geojson", [shore]), write_rows(
        folder / "depths.csv", "x,y,depth", xy, bowl_depth(xy)
    )


class Pool(NamedTuple):
    """The files of one survey, and the level of its waterline."""

    shore: Path
    soundings: Path
    level: float


def write_pool_levels(folder):
    """The paraboloid in 2010 with its water 6 m down; and in 2020, full, when it has lost a tenth of its depth."""
    pools = []
    for year, down, depth in ((2010, 6, DEPTH), (2020, 0, 0.9 * DEPTH)):
        shore = shapely.Point(CENTRE).buffer(RADIUS * np.sqrt(1 - down / DEPTH), quad_segs=90)
        xy = bowl_lines()[shapely.contains_xy(shore, *bowl_lines().T)]
        soundings = write_rows(folder / f"{year}.csv", "x,y,elevation", xy, LEVEL - bowl_depth(xy, depth))
        pools.append(Pool(write_geojson(folder / f"shore_{year}.geojson", [shore]), soundings, LEVEL - down))
    return pools


def write_bowl_grid(path, cell=20, driver="GTiff", reach=RADIUS, crs="EPSG:32749", unit=None, metres=1.0, empty=-9999):
    """The paraboloid's elevations below LEVEL, in units of `metres`, with no data on land."""
    import rasterio
    import rasterio.shutil

    along = np.arange(-reach + cell / 2, reach, cell)
    depth = bowl_depth(np.stack(np.meshgrid(along, along), -1).reshape(-1, 2) + CENTRE).reshape(len(along), -1)
    place = rasterio.Affine(cell, 0, CENTRE[0] - reach, 0, -cell, CENTRE[1] + reach)
    z = (LEVEL - depth) / metres
    with rasterio.MemoryFile() as memory, memory.open("GTiff", *depth.shape, 1, crs, place, "float32", -9999) as file:
        file.write(z if empty is None else np.where(depth > 0, z, empty), 1)
        file.units = (unit,)
        rasterio.shutil.copy(file, path, driver=driver)
    return path


def pixels(image):
    """(rows, columns, 3) of a QImage or a picture file."""
    image = (image if isinstance(image, QImage) else QImage(str(image))).convertToFormat(QImage.Format.Format_RGBA8888)
    return np.frombuffer(image.constBits(), np.uint8).reshape(image.height(), image.width(), 4)[..., :3].astype(int)


def write_workbook(path, **sheets):
    with xlsxwriter.Workbook(path) as book:
        for name, rows in sheets.items():
            sheet = book.add_worksheet(name)
            for line, row in enumerate(rows):
                sheet.write_row(line + 1, 1, row)
    return path


def _poppler(*command):
    if not shutil.which(command[0]):
        pytest.skip("needs poppler-utils to read PDF files")
    return subprocess.check_output(list(map(str, command)))


def pdf_text(path, *options):
    return " ".join(_poppler("pdftotext", *options, path, "-").decode().split())


def pdf_page(path, page, dpi):
    return pixels(QImage.fromData(_poppler("pdftoppm", "-f", page, "-l", page, "-r", dpi, path)))


def word_text(path):
    """Of every paragraph, also those in tables."""
    import docx

    return " ".join(" ".join(each.text for each in docx.Document(path).element.xpath("//w:p")).split())
