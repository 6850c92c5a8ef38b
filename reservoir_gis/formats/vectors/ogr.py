"""Layers that GDAL reads: GeoPackage, GeoJSON and KML."""

from collections.abc import Sequence
from dataclasses import replace
from pathlib import Path

import numpy as np
import shapely

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.crs.systems import parse_crs
from reservoir_gis.formats.libraries import own_pyogrio
from reservoir_gis.model.features import Features
from reservoir_gis.model.limits import MAX_FEATURES, check_features
from reservoir_gis.support.findings import finding
from reservoir_gis.support.text import tr

KINDS = ("points", "lines", "polygons")  # by their number of dimensions
# GDAL goes by content, and some of its formats name other files or addresses. It gets only what the ending promises.
_OPENINGS = {".gpkg": (b"SQLite format 3",), ".kml": (b"<kml", b":kml"), ".dxf": (b"SECTION", b"AutoCAD Binary DXF")}
_KML_STYLE_FIELDS = {"altitudeMode", "tessellate", "extrude", "visibility", "drawOrder", "icon", "snippet"}
_KML_STYLE_FIELDS |= {"timestamp", "begin", "end"}

Source = Path | bytes


def check_opening(head: bytes, suffix: str) -> None:
    """Raise ValueError unless a file starts as its ending promises. Any other ending promises JSON."""
    if suffix in _OPENINGS:
        fits = any(mark in head for mark in _OPENINGS[suffix])
    else:
        fits = head.lstrip(b"\xef\xbb\xbf \t\r\n").startswith(b"{")
    if not fits or b"OGRVRT" in head:
        raise ValueError(tr("its header is wrong"))


def kind_of(shapes: np.ndarray) -> str:
    """Return "points", "lines" or "polygons", after the shape with the most dimensions."""
    return KINDS[shapely.get_dimensions(shapes).max(initial=0)]


def require_finite(shapes: np.ndarray) -> None:
    """Raise ValueError if any x or y is infinite or NaN."""
    if not np.isfinite(shapely.get_coordinates(shapes)).all():
        raise ValueError(tr("a coordinate is not a number"))


def layer_numbers(source: Source) -> dict[str, int]:
    """Return the numbers of the layers that have geometry, by name."""
    with own_pyogrio():
        import pyogrio

        return {name: index for index, (name, geometry) in enumerate(pyogrio.list_layers(source)) if geometry}


def _as_texts(values: np.ndarray) -> np.ndarray:
    return np.array(["" if value is None else str(value) for value in values], object)


def _as_field(values: np.ndarray) -> np.ndarray:
    if values.dtype.kind == "f":
        return values.astype(np.float64)
    if values.dtype.kind in "iu":
        return values.astype(np.int64)
    return _as_texts(values)


def _joined(columns: list[np.ndarray | None], sizes: list[int]) -> np.ndarray:
    """Return one field of several layers. It is blank for a layer that lacks it, and text if any has it as text."""
    numeric = all(column is None or column.dtype != object for column in columns)
    parts = []
    for column, size in zip(columns, sizes):
        if column is None:
            parts.append(np.full(size, np.nan) if numeric else np.full(size, "", object))
        else:
            parts.append(column if numeric else _as_texts(column.astype(object)))
    return np.concatenate(parts)


def read_ogr(source: Source, layers: Sequence[int], account: Account, is_kml: bool) -> Features:
    """Read some layers as one. The fields that only style a KML file are dropped."""
    parts = []
    tables = []
    crs = None
    with own_pyogrio():
        import pyogrio.raw

        for layer in layers:
            check_features(pyogrio.read_info(source, layer=layer)["features"], account.file)
            meta, _, wkb, columns = pyogrio.raw.read(
                source, layer=layer, max_features=MAX_FEATURES + 1, datetime_as_string=True
            )
            parts.append(shapely.from_wkb(wkb, on_invalid="fix"))
            tables.append({str(name): _as_field(values) for name, values in zip(meta["fields"], columns)})
            crs = crs or parse_crs(meta["crs"])
    sizes = [len(part) for part in parts]
    check_features(sum(sizes), account.file)
    names = dict.fromkeys(name for table in tables for name in table if not (is_kml and name in _KML_STYLE_FIELDS))
    fields = {name: _joined([table.get(name) for table in tables], sizes) for name in names}
    shapes = np.concatenate(parts)
    require_finite(shapes)
    return Features(kind_of(shapes), shapes, fields, crs, declared_crs=meta["crs"])


def of_one_kind(features: Features, kind: str, account: Account) -> Features:
    """Return a drawing's points, lines or polygons. The others become null shapes, so that record numbers hold."""
    dimensions = shapely.get_dimensions(features.shapes)
    others = (dimensions >= 0) & (dimensions != KINDS.index(kind))
    if not others.any():
        return features
    account.add(finding("other-kinds-left-out", count=others.sum()))
    shapes = features.shapes.copy()
    shapes[others] = None
    return replace(features, kind=kind, shapes=shapes)
