"""Every reader, each registered once, and the opening of a file by the one that knows it."""

from pathlib import Path

import numpy as np
import shapely

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.crs.systems import datum_warning
from reservoir_gis.formats.rasters.cells import GRID
from reservoir_gis.formats.recognition import Reader, Sample
from reservoir_gis.formats.sounders.garmin import GARMIN_TEXT
from reservoir_gis.formats.sounders.gpx import GPX
from reservoir_gis.formats.sounders.hec_ras import HEC_RAS
from reservoir_gis.formats.sounders.hypack import HYPACK
from reservoir_gis.formats.sounders.lowrance import LOWRANCE
from reservoir_gis.formats.sounders.nmea import NMEA
from reservoir_gis.formats.spreadsheets.text import TEXT
from reservoir_gis.formats.spreadsheets.workbooks import WORKBOOK
from reservoir_gis.formats.tables.table import SourceTable, typed_table
from reservoir_gis.formats.unreadable import PHOTO, UNREADABLE
from reservoir_gis.formats.vectors import layers
from reservoir_gis.formats.vectors.cad import without_labels
from reservoir_gis.formats.vectors.contours import closing_vertices, points_along, with_named_levels
from reservoir_gis.formats.vectors.ogr import KINDS, of_one_kind
from reservoir_gis.model.features import Features
from reservoir_gis.model.limits import check_bytes, check_rows
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.files import reading
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr

# The first to recognise a file reads it, so plain text comes last.
READERS = (
    LOWRANCE,
    UNREADABLE,
    WORKBOOK,
    layers.SHAPEFILE,
    layers.ZIPPED_SHAPEFILE,
    layers.GEOPACKAGE,
    layers.GEOJSON,
    layers.KML,
    layers.KMZ,
    layers.DXF,
    GPX,
    GRID,
    PHOTO,
    HEC_RAS,
    GARMIN_TEXT,
    HYPACK,  # which may quote NMEA sentences
    NMEA,
    TEXT,
)
TABLE_SUFFIXES = (*TEXT.endings, *WORKBOOK.endings)
LAYER_SUFFIXES = tuple(ending for reader in READERS if reader.shapes for ending in reader.endings)
SOUNDING_SUFFIXES = tuple(ending for reader in reversed(READERS) for ending in reader.endings)


def reader_for(path: Path) -> Reader:
    """Return the reader of a file, by its content.

    A file that none recognises goes to the reader that its ending names, which then says what is wrong with it.
    """
    with reading(path, tr("a table")):
        check_bytes(path.stat().st_size, path.name)
        sample = Sample(path)
    for reader in READERS:
        if reader.recognises(sample):
            return reader
    for reader in READERS:
        if path.suffix.lower() in reader.endings and reader is not NMEA:
            return reader
    return TEXT


def is_layer_file(path: Path) -> bool:
    """Return whether a file holds points, lines or polygons, as opposed to tables or cells."""
    return reader_for(path).shapes is not None


def is_grid(path: Path) -> bool:
    """Return whether a file is a grid, such as a GeoTIFF."""
    return reader_for(path) is GRID


def is_cad(path: Path) -> bool:
    """Return whether a file is a DXF drawing."""
    return reader_for(path) is layers.DXF


def open_layer(path: Path, layer: str | None = None, progress: Progress = SILENT) -> tuple[Features, Account]:
    """Read a file's points, lines or polygons in their own system, with the account of the reading.

    `layer` names one of several. Raises SeveralLayersError if it is needed and not given.
    """
    account = Account(path.name)
    read = reader_for(path).shapes
    if read is None:
        raise ReservoirError(tr("{file} holds no points, lines or polygons.", file=path.name))
    with reading(path, tr("a map layer")):
        features = read(path, layer, account, progress)
    features = layers.with_checked_crs(features, account)
    account.add(*datum_warning(features.crs, np.reshape(features.bounds or (), (2, 2))))
    return features, account


def feature_table(
    features: Features, name: str, points: tuple[np.ndarray, np.ndarray] | None = None, unit: str = ""
) -> SourceTable:
    """Return a table with one row a vertex, numbered by feature. A null shape is a row with no position.

    `points` stand in for the vertices: positions (n, 3), and the feature of each. `unit` is that of the heights.
    """
    shapes = features.geometries().copy()
    shapes[shapely.is_missing(shapes) | shapely.is_empty(shapes)] = shapely.Point(np.nan, np.nan)
    check_rows(int(shapely.get_num_coordinates(shapes).sum()), name)
    xyz, owner = points or shapely.get_coordinates(shapes, include_z=True, return_index=True)
    if points is None and features.kind != "points":
        once = ~closing_vertices(shapes)
        xyz = xyz[once]
        owner = owner[once]
    columns = {"x": xyz[:, 0], "y": xyz[:, 1]}
    if np.nan_to_num(xyz[:, 2]).any():
        columns[f"z ({unit})" if unit else "z"] = xyz[:, 2]
    columns |= {f"{field} " if field in columns else field: values[owner] for field, values in features.fields.items()}
    if features.kind != "points":
        columns.setdefault("line", owner)
    table = typed_table(name, columns, features.crs, owner + 1)
    table.declared_crs = features.declared_crs
    return table


def open_tables(path: Path, layer: str | None = None, progress: Progress = SILENT) -> list[SourceTable]:
    """Read any file as tables. A workbook has one for each sheet that is not blank; a layer has one of its vertices."""
    read = reader_for(path).tables
    if read is None:
        return [_layer_table(path, layer, progress)]
    with reading(path, tr("a table")):
        return read(path, progress)


def _layer_table(path: Path, layer: str | None, progress: Progress) -> SourceTable:
    features, account = open_layer(path, layer, progress)
    if is_cad(path):
        features = without_labels(features, account)
    if not features.plain_points and len(features):
        # Soundings are what most features are; a drawing may hold its shoreline and its frame as well.
        usual = np.bincount(np.maximum(shapely.get_dimensions(features.shapes), 0)).argmax()
        features = of_one_kind(features, KINDS[usual], account)
    features = with_named_levels(features, account)
    table = feature_table(features, path.name, points_along(features, account), account.height_unit)
    table.findings += account.found
    return table
