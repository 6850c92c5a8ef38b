"""What a DXF file means, beyond the shapes that GDAL makes of it: its unit, its layouts, its fills and its symbols."""

import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import scipy.spatial
import shapely

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.vectors.ogr import KINDS, read_ogr
from reservoir_gis.model.features import Features
from reservoir_gis.model.units import METRES
from reservoir_gis.support.findings import finding

_UNITS = {1: ("in", 0.0254), 2: ("ft", 0.3048), 21: ("ft", 1200 / 3937), 4: ("mm", 0.001), 5: ("cm", 0.01)}
_FIELDS = ("Layer", "Text")
WIDEST = 20_000  # a drawing that is wider than this is not in metres
ON_A_MAP = 100_000  # coordinates beyond this belong to a coordinate system


def _is_utf8(data: bytes) -> bool:
    """Since 2007 a DXF is UTF-8, whatever code page its header names."""
    try:
        return not data.isascii() and bool(data.decode())
    except UnicodeDecodeError:
        return False


def _texts(features: Features, name: str) -> np.ndarray:
    return features.fields.get(name, np.full(len(features), "")).astype(str)


def _model_space(path: Path, account: Account, **options: str) -> Features:
    features = read_ogr(path, ["entities"], account, False, **options)
    on_paper = np.isin(_texts(features, "PaperSpace"), ("1", "1.0", "True"))
    return features if on_paper.all() else features.take(~on_paper)


def _with_symbols_as_points(drawn: Features, placed: Features) -> Features:
    """`drawn` has each block drawn out, and `placed` has it as a point. A small block that recurs is a symbol."""
    names = _texts(placed, "BlockName")
    inserts = np.flatnonzero((names != "") & (shapely.get_type_id(placed.shapes) == 0))
    if not len(inserts) or drawn.bounds is None:
        return drawn
    plain = set(shapely.to_wkb(placed.shapes[names == ""]))
    of_block = np.array([wkb not in plain for wkb in shapely.to_wkb(drawn.shapes)], bool)
    of_block &= np.isfinite(drawn.boxes[:, 0]) & (_texts(drawn, "Text") == "")
    sizes = np.hypot(*(drawn.boxes[:, 2:] - drawn.boxes[:, :2]).T)
    large = of_block & (sizes > 0.25 * np.hypot(*np.ptp(np.reshape(drawn.bounds, (2, 2)), axis=0)))
    xyz = shapely.get_coordinates(placed.shapes[inserts], include_z=True)
    _, block, uses = np.unique(names[inserts], return_inverse=True, return_counts=True)
    raised = np.nan_to_num(xyz[:, 2]) != 0
    symbol = (uses[block] > 2) | (raised & ~large.any())
    small = np.flatnonzero(of_block & ~large)
    nearest = scipy.spatial.cKDTree(xyz[:, :2]).query((drawn.boxes[small, :2] + drawn.boxes[small, 2:]) / 2)[1]
    rest = drawn.take(np.delete(np.arange(len(drawn)), small[symbol[nearest]]))
    spots = placed.take(inserts[symbol & (raised | ~raised.any())])  # among heights, one with none is an ornament
    fields = {name: np.r_[_texts(rest, name), _texts(spots, name)].astype(object) for name in (*_FIELDS, "SubClasses")}
    return replace(drawn, shapes=np.r_[rest.shapes, spots.shapes], fields=fields)


def _without_fills(features: Features, account: Account) -> Features:
    """A hatch stays only where no line draws its outline, and its layer has no lines."""
    dimensions, layers = shapely.get_dimensions(features.shapes), _texts(features, "Layer")
    fill = (dimensions == 2) & (np.char.find(_texts(features, "SubClasses"), "AcDbFace") < 0)
    fill &= (np.char.find(_texts(features, "SubClasses"), "Hatch") >= 0) | (
        shapely.get_num_coordinates(features.shapes) > 5
    )
    lines = shapely.STRtree(features.shapes[dimensions == 1])
    for index in np.flatnonzero(fill & ~np.isin(layers, layers[dimensions == 1])):
        corners = shapely.points(shapely.get_coordinates(features.shapes[index]))
        near = lines.query(corners, "dwithin", distance=1e-3 * features.shapes[index].length)[0]
        fill[index] = len(np.unique(near)) > 0.9 * len(corners)
    account.add(finding("hatches-left-out", count=fill.sum()) if fill.any() else None)
    return features.take(~fill)


def _in_metres(features: Features, data: bytes, account: Account) -> Features:
    """Heights stay as they are: the account gives their unit, which the user can overrule."""
    code = re.search(rb"\$INSUNITS(?:\s+70\s+(\d+)|\0F\0?(.))", data[:200_000], re.S)
    unit, metres = _UNITS.get((int(code[1]) if code[1] else code[2][0]) if code else 0, ("", 1.0))
    if not unit or features.bounds is None:
        return features
    corners = np.reshape(features.bounds, (2, 2))
    if unit != "ft" and (features.crs or np.ptp(corners, axis=0).max() < WIDEST / (10 if unit == "cm" else 1)):
        account.add(finding("drawing-unit-ignored", unit=unit))  # CAD programs write inches or millimetres unasked
        return features
    account.height_unit = unit if unit in METRES else ""
    if features.crs or (unit == "ft" and np.abs(corners).max() > ON_A_MAP):
        account.add(finding("drawing-heights-in" if features.crs else "drawing-needs-crs", unit=unit))
        return features
    account.add(finding("drawing-converted", unit=unit))
    shapes = shapely.transform(features.shapes, lambda xyz: xyz * (metres, metres, 1)[: xyz.shape[1]], include_z=None)
    return replace(features, shapes=shapes)


def read_dxf(path: Path, crs: str | None, account: Account) -> Features:
    data = path.read_bytes()
    options = {"ENCODING": "UTF-8"} if _is_utf8(data) else {}
    features = _model_space(path, account, **options)
    if b"INSERT" in data:
        features = _with_symbols_as_points(features, _model_space(path, account, INLINE_BLOCKS="FALSE", **options))
    features = _without_fills(features, account)
    kind = KINDS[shapely.get_dimensions(features.shapes).max(initial=0)]
    fields = {name: features.fields[name] for name in _FIELDS if name in features.fields}
    return _in_metres(Features(kind, features.shapes, fields, crs), data, account)
