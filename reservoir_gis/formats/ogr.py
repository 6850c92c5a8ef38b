"""Layers that GDAL reads."""

import warnings
from pathlib import Path

import numpy as np
import shapely

from reservoir_gis.formats.crs import parse_crs
from reservoir_gis.model.features import Features

KINDS = ("points", "lines", "polygons")


def _plain(values: np.ndarray) -> np.ndarray:
    if values.dtype.kind in "fiu":
        return values.astype(np.float64 if values.dtype.kind == "f" else np.int64)
    texts = values.astype(str) if values.dtype.kind == "M" else values
    return np.array(["" if value is None or str(value) == "NaT" else str(value) for value in texts], object)


def read_ogr(path: Path) -> Features:
    import pyogrio.raw

    with warnings.catch_warnings(action="ignore"):
        meta, _, wkb, columns = pyogrio.raw.read(path.resolve())
    shapes = shapely.from_wkb(wkb, on_invalid="fix")
    fields = {str(name): _plain(values) for name, values in zip(meta["fields"], columns)}
    return Features(KINDS[shapely.get_dimensions(shapes).max(initial=0)], shapes, fields, parse_crs(meta["crs"]))
