"""ESRI shapefiles, with their side files named in any case, or missing."""

import codecs
import datetime
import io
import re
import struct
import warnings
from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
import shapely

from reservoir_gis.compute.outline import nest_rings
from reservoir_gis.formats.crs import parse_crs
from reservoir_gis.formats.reading import Account
from reservoir_gis.model.features import Features, geometry_array
from reservoir_gis.model.limits import check_bytes, check_features
from reservoir_gis.support.errors import ReservoirError, UnclearInputError
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr

SIDE_FILES = (".shx", ".dbf", ".prj", ".cpg", ".sbn", ".sbx", ".qix", ".qmd", ".qpj")
_KINDS = {1: "points", 8: "points", 3: "lines", 5: "polygons"}  # by the last digit of the shape type

Parts = Callable[[str], bytes | None]


def sibling(path: Path, suffix: str) -> Path | None:
    exact = path.with_suffix(suffix)
    if exact.is_file():
        return exact
    return next((file for file in path.parent.iterdir() if file.name.lower() == exact.name.lower()), None)


def parts_beside(path: Path) -> Parts:
    def read(suffix: str) -> bytes | None:
        file = sibling(path, suffix)
        if file is None:
            return None
        check_bytes(file.stat().st_size, file.name)
        return file.read_bytes()

    return read


def _encodings(code_page: bytes | None) -> list[str]:
    """The declared encoding, if Python knows it by some name, and then the likely ones."""
    declared = (code_page or b"").decode("ascii", "ignore").strip()
    digits = re.sub(r"\D", "", declared)
    for name in (declared, f"iso8859-{digits[4:]}" if digits.startswith("8859") else f"cp{digits}"):
        try:
            return [codecs.lookup(name).name, "utf-8", "cp1252", "latin-1"]
        except (LookupError, ValueError):
            continue
    return ["utf-8", "cp1252", "latin-1"]


def _column(values: list[Any]) -> np.ndarray:
    kinds = set(map(type, values))
    if kinds == {int} and max(map(abs, values)) < 2**63:
        return np.array(values, np.int64)
    if kinds - {type(None)} and kinds <= {int, float, type(None)}:
        return np.array(values, np.float64)
    return np.array(
        [v.isoformat() if isinstance(v, datetime.date) else "" if v is None else str(v) for v in values], object
    )


def _read_attributes(
    dbf: bytes, code_page: bytes | None, progress: Progress
) -> tuple[dict[str, np.ndarray], list[bool]]:
    """The columns, and which records are marked as deleted."""
    import shapefile

    for encoding in _encodings(code_page):
        try:
            reader = shapefile.DbfReader(io.BytesIO(dbf), encoding=encoding)
            names = [field[0] for field in reader.fields[1:]]
            records = []
            for index, record in enumerate(reader.iterRecords(deleted_as_None=True)):
                records.append(record)
                if index % 5000 == 0:
                    progress.report(index / len(reader))
            break
        except (UnicodeError, shapefile.ShapefileException):
            if encoding == "latin-1":
                raise
    fields: dict[str, np.ndarray] = {}
    for index, name in enumerate(names):
        unique = name if name not in fields else f"{name}_{index + 1}"
        fields[unique] = _column([None if record is None else record[index] for record in records])
    return fields, [record is None for record in records]


def _geometry(shape: Any, kind: str) -> shapely.Geometry | None:
    if not shape.points:
        return None
    xy = np.array(shape.points, np.float64)[:, :2]
    if not np.isfinite(xy).all():
        raise ValueError(tr("a coordinate is not a number"))
    if len(getattr(shape, "z", ())) == len(xy):
        xy = np.column_stack([xy, np.array(shape.z, np.float64)])
    if kind == "points":
        return shapely.Point(xy[0]) if len(xy) == 1 else shapely.multipoints(xy)
    parts = [part for part in np.split(xy, shape.parts[1:]) if len(part)]
    if kind == "polygons":
        return nest_rings(parts)
    lines = [shapely.LineString(part if len(part) > 1 else part[[0, 0]]) for part in parts]
    return lines[0] if len(lines) == 1 else shapely.MultiLineString(lines)


def read_prj(prj: bytes | None, account: Account) -> str | None:
    try:
        return parse_crs(prj.decode("utf-8-sig", "replace")) if prj else None
    except UnclearInputError:
        account.warnings.append(tr("Its .prj file cannot be read, so its coordinate system is unknown."))
        return None


def read_shapefile(parts: Parts, account: Account, progress: Progress) -> Features:
    """Record numbers are kept: null and deleted shapes stay in place, as None."""
    import shapefile

    shp, shx, dbf = parts(".shp") or b"", parts(".shx"), parts(".dbf")
    code, words = struct.unpack(">i20xi", shp[:28])
    if code != 9994 or 2 * words > len(shp):
        raise ValueError(tr("it is cut short") if code == 9994 else tr("its header is wrong"))
    if shx:
        check_features((len(shx) - 100) // 8, account.file)
    with warnings.catch_warnings(action="ignore"):
        reader = shapefile.Reader(shp=io.BytesIO(shp))  # without the index, which edits leave stale
        kind = _KINDS.get(reader.shapeType % 10, "points")
        if reader.shapeType == shapefile.MULTIPATCH:
            raise ReservoirError(tr("{file} holds 3D surfaces. Export it as polygons.", file=account.file))
        shapes = []
        for index, shape in enumerate(reader.iterShapes()):
            shapes.append(_geometry(shape, kind))
            if index % 2000 == 0:
                check_features(index, account.file)
                progress.report(0.7 * reader.shp.tell() / len(shp))
        fields, deleted = _read_attributes(dbf, parts(".cpg"), progress.part(0.7, 1)) if dbf else ({}, [])
    if dbf and len(deleted) != len(shapes):
        raise ValueError(tr("it has {shapes} shapes, but {records} records", shapes=len(shapes), records=len(deleted)))
    geometries = geometry_array(shapes)
    geometries[np.flatnonzero(deleted)] = None
    return Features(kind, geometries, fields, read_prj(parts(".prj"), account))
