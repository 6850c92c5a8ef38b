"""ESRI shapefiles, with their side files named in any case, or missing."""

import io
import struct
from dataclasses import replace
from typing import Any

import numpy as np
import shapely

from reservoir_gis.compute.geometry.outline import nest_rings
from reservoir_gis.formats.account import Account
from reservoir_gis.formats.crs.prj import read_prj
from reservoir_gis.formats.libraries import quiet
from reservoir_gis.formats.side_files import Parts
from reservoir_gis.formats.vectors.dbase import read_attributes
from reservoir_gis.model.features import Features, geometry_array
from reservoir_gis.model.limits import check_features
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr

INDEX_FILES = (".sbn", ".sbx", ".qix", ".qmd", ".qpj")
SIDE_FILES = (".shx", ".dbf", ".prj", ".cpg", *INDEX_FILES)
_KINDS = {1: "points", 8: "points", 3: "lines", 5: "polygons"}  # by the last digit of the shape type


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


def _placed(features: Features, prj: bytes | None, account: Account) -> Features:
    return replace(features, crs=read_prj(prj, account), declared_crs=(prj or b"").decode("utf-8-sig", "replace"))


def _indexed_records(shp: bytes, shx: bytes | None) -> list[list[int]] | None:
    """Offsets and lengths in bytes, if the index fits the file. An edit in place leaves dead bytes that it skips."""
    if not shx or len(shx) < 100 or (len(shx) - 100) % 8:
        return None
    records = (2 * np.frombuffer(shx, ">i4", offset=100).astype(np.int64).reshape(-1, 2)).tolist()
    fits = all(
        100 <= offset <= len(shp) - 8 - length and shp[offset + 4 : offset + 8] == struct.pack(">i", length // 2)
        for offset, length in records
    )
    return records if fits and records else None


def _walked_records(shp: bytes, end: int, file: str) -> list[list[int]]:
    records: list[list[int]] = []
    offset = 100
    while offset < end:
        length = 2 * struct.unpack_from(">i", shp, offset + 4)[0]
        if not 4 <= length <= len(shp) - offset - 8:
            raise ValueError(tr("it is cut short"))
        records.append([offset, length])
        check_features(len(records), file)
        offset += 8 + length
    return records


@quiet()
def read_shapefile(parts: Parts, account: Account, progress: Progress) -> Features:
    """Record numbers are kept: null and deleted shapes stay in place, as None."""
    import shapefile

    shp = parts(".shp") or b""
    shx = parts(".shx")
    dbf = parts(".dbf")
    code, words = struct.unpack(">i20xi", shp[:28])
    if code != 9994 or 2 * words > len(shp):
        raise ValueError(tr("it is cut short") if code == 9994 else tr("its header is wrong"))
    check_features((len(shx or b"") - 100) // 8, account.file)
    reader = shapefile.ShpReader(io.BytesIO(shp))
    kind = _KINDS.get(reader.shapeType % 10, "points")
    if reader.shapeType == shapefile.MULTIPATCH:
        raise ReservoirError(tr("{file} holds 3D surfaces. Export it as polygons.", file=account.file))
    fields, deleted = read_attributes(dbf, parts(".cpg"), account, progress.part(0, 0.3)) if dbf else ({}, [])
    # Shapes are asked for by offset: pyshp's own walk ignores the index, and keeps every reader in a cache for good.
    records = _indexed_records(shp, shx)
    whole = records and (len(records) == len(deleted) or max(map(sum, records)) + 8 >= 2 * words)
    records = records if records and whole else _walked_records(shp, 2 * words, account.file)
    if dbf and len(deleted) != len(records):
        raise ValueError(tr("it has {shapes} shapes, but {records} records", shapes=len(records), records=len(deleted)))
    shapes = []
    for index, (offset, length) in enumerate(records):
        shapes.append(_geometry(reader.shape(index, offset, length), kind))
        if index % 2000 == 0:
            progress.report(0.3 + 0.7 * index / len(records))
    geometries = geometry_array(shapes)
    geometries[np.flatnonzero(deleted)] = None
    return _placed(Features(kind, geometries, fields), parts(".prj"), account)
