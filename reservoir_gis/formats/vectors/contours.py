"""Contours as a survey: lines or polygons that each keep one level, as heights, in an attribute or in their names."""

import re
from dataclasses import replace

import numpy as np
import shapely

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.tables.headers import UNITS, read_heading
from reservoir_gis.formats.vectors.boundaries import name_field
from reservoir_gis.model.features import Features, geometry_array
from reservoir_gis.model.soundings import downward
from reservoir_gis.model.units import METRES
from reservoir_gis.support.findings import finding

MOST_ADDED = 20_000
TOUCHING = 0.2  # the share of points that two levels have in common, above which the shapes are no plain contours
_NAMED = re.compile(r"(contour|kontur|depth|kedalaman|elev\w*|isobath)?[\s:=]*([-+]?\d+(?:[.,]\d+)?)\s*([a-z]*)")


def _lines(features: Features) -> tuple[np.ndarray, np.ndarray]:
    """Return every line and ring, with the number of its feature."""
    parts, owner = shapely.get_parts(features.shapes, return_index=True)
    rings, part = shapely.get_rings(parts, return_index=True)
    plain = (shapely.get_dimensions(parts) == 1) & ~shapely.is_empty(parts)
    return np.r_[parts[plain], rings], np.r_[owner[plain], owner[part]]


def closing_vertices(shapes: np.ndarray) -> np.ndarray:
    """Return which of the shapes' vertices only repeat the first of their ring."""
    parts = shapely.get_parts(shapely.get_parts(shapes))
    rings, part = shapely.get_rings(parts, return_index=True)
    plain = np.flatnonzero(shapely.get_dimensions(parts) < 2)
    pieces = np.r_[parts[plain], rings][np.argsort(np.r_[plain, part], kind="stable")]
    counts = shapely.get_num_coordinates(pieces)
    closing = np.zeros(shapely.get_num_coordinates(shapes).sum(), bool)
    closing[np.cumsum(counts)[shapely.is_closed(pieces) & (counts > 3)] - 1] = True
    xyz = np.nan_to_num(shapely.get_coordinates(shapes, include_z=True))
    last = np.flatnonzero(closing)
    # A track that ends where it began has measured that place twice.
    closing[last] = xyz[last, 2] == xyz[last + 1 - counts[shapely.is_closed(pieces) & (counts > 3)], 2]
    return closing


def _heights(features: Features) -> np.ndarray:
    """Return each feature's height; NaN if it has none, or if that varies, as along a boat's track."""
    xyz, owner = shapely.get_coordinates(features.shapes, include_z=True, return_index=True)
    heights = np.full(len(features), np.nan)
    heights[owner] = xyz[:, 2]
    heights[owner[xyz[:, 2] != heights[owner]]] = np.nan
    return heights


def _count(levels: np.ndarray) -> int:
    return len(np.unique(levels[np.isfinite(levels)]))


def _levels(features: Features) -> np.ndarray | None:
    """Return each feature's level, rising upwards, if there are several."""
    if features.kind == "points":
        return None
    z = shapely.get_coordinates(features.shapes, include_z=True)[:, 2]
    if np.nan_to_num(z).any() and np.nanmax(z) > np.nanmin(z):
        heights = _heights(features)
        return heights if _count(heights) > 1 and np.isfinite(heights).mean() > 0.5 else None
    for name, values in features.fields.items():
        heading = read_heading(name)
        if heading.role in ("elevation", "depth", "z") or heading.words[:1] == ("level",):
            levels = np.array([_number(each) for each in values]) if values.dtype == object else values.astype(float)
            if _count(levels) > 1:
                return 0.0 - downward(levels) * levels if heading.role == "depth" else levels
    return None


def _number(text: object) -> float:
    found = _NAMED.fullmatch(str(text).strip().lower())
    return float(found[2].replace(",", ".")) if found else np.nan


def with_named_levels(features: Features, account: Account) -> Features:
    """Return the features with a field of levels, if only their names give those.

    Google Earth keeps a level only in a name such as "contour 2 m". Bare numbers might merely count the lines.
    """
    if features.kind == "points" or not (field := name_field(features)) or _levels(features) is not None:
        return features
    found = [_NAMED.fullmatch(str(name).strip().lower()) for name in features.fields[field]]
    named = [each for each in found if each and (UNITS.get(each[3]) in METRES or (each[1] and not each[3]))]
    units = {UNITS.get(each[3], "m") for each in named}
    if 2 * len(named) <= len(found) or len(units) > 1:
        return features
    levels = np.array([_number(name) for name in features.fields[field]])
    levels[[not each or not (each[1] or each[3]) for each in found]] = np.nan
    if _count(levels) < 2 or np.nan_to_num(shapely.get_coordinates(features.shapes, include_z=True)[:, 2]).any():
        return features
    widest = levels[np.nanargmax(np.where(np.isnan(levels), np.nan, shapely.area(shapely.envelope(features.shapes))))]
    from_zero = 0 <= widest == np.nanmin(levels) <= np.nanmax(levels) / 2
    depths = named[0][1] in ("depth", "kedalaman", "isobath") or (from_zero and "elev" not in (named[0][1] or ""))
    account.add(finding("names-as-depths" if depths else "names-as-elevations"))
    heading = f"{'depth' if depths else 'elevation'} ({units.pop()})"
    return replace(features, fields={heading: levels} | features.fields)


def _touching(xy: np.ndarray, levels: np.ndarray) -> bool:
    order = np.lexsort(xy.T)
    shared = (np.diff(xy[order], axis=0) == 0).all(axis=1) & (np.abs(np.diff(levels[order])) > 0)
    return bool(shared.sum() > TOUCHING * len(xy))


def _nested(rings: np.ndarray, levels: np.ndarray) -> bool:
    """Return whether a ring lies within two other levels, or within a higher one. Lakes with their islands never do."""
    longest = np.argsort(-shapely.length(rings))[:300]
    longest = longest[shapely.get_num_coordinates(rings[longest]) > 3]
    xy, ring = shapely.get_coordinates(rings[longest], return_index=True)
    areas = shapely.polygons(shapely.linearrings(xy, indices=ring))
    levels = levels[longest]
    outer, inner = shapely.STRtree(shapely.get_point(rings[longest], 0)).query(areas, "intersects")
    lower = (
        (levels[inner] < levels[outer])
        & (levels[inner] != 0)
        & (shapely.area(areas[inner]) < shapely.area(areas[outer]))
    )
    return lower.any() or any(_count(levels[outer[inner == each]]) > 2 for each in np.unique(inner))


def contour_lines(features: Features) -> Features | None:
    """Return lines with heights, if the features can only be contours: not lakes, nor a river's reaches."""
    if (levels := _levels(features)) is None:
        return None
    lines, owner = _lines(features)
    lines, levels = (each[np.isfinite(levels[owner])] for each in (lines, levels[owner]))
    if not len(lines):
        return None
    if shapely.is_closed(lines).all():
        likely = _nested(lines, levels)
    else:
        ends = shapely.get_coordinates(np.r_[shapely.get_point(lines, 0), shapely.get_point(lines, -1)])
        likely = _count(levels) > 2 and not _touching(ends, np.r_[levels, levels])
    xy, line = shapely.get_coordinates(lines, return_index=True)
    raised = shapely.linestrings(np.column_stack([xy, levels[line]]), indices=line)
    return Features("lines", np.asarray(raised), {}, features.crs) if likely else None


def joined_bands(features: Features) -> Features | None:
    """Return contour polygons that lie side by side, as one. The inner edge of a band is no island."""
    shapes = shapely.make_valid(shapely.force_2d(features.shapes[shapely.get_dimensions(features.shapes) == 2]))
    whole = shapely.union_all(shapes)
    if not len(shapes) or shapely.area(shapes).sum() > 1.01 * whole.area:
        return None
    if whole.length > 0.9 * shapely.length(shapes).sum():  # they do not touch
        return None
    return Features("polygons", geometry_array([whole]), {}, features.crs)


def points_along(features: Features, account: Account) -> tuple[np.ndarray, np.ndarray] | None:
    """Return the vertices (n, 3) of contours with more points between them, and each one's feature.

    None for other shapes.

    A contour holds all along its length. With its vertices alone, a long straight stretch would count as unsurveyed.
    The step is half the mean gap between contours, which is the area that they cover over their length.
    """
    if (levels := _levels(features)) is None:
        return None
    lines, owner = _lines(features)
    if not (length := shapely.length(lines).sum()):
        return None
    xyz, line = shapely.get_coordinates(lines, include_z=True, return_index=True)
    if features.kind == "polygons" and _touching(xyz[:, :2], levels[owner[line]]):
        account.add(finding("contour-bands"))
    step = max(shapely.convex_hull(shapely.geometrycollections(lines)).area / length / 2, length / MOST_ADDED)
    onward = np.diff(xyz, axis=0, append=xyz[-1:])
    level_stretch = (np.diff(line, append=-1) == 0) & np.isfinite(levels[owner[line]])
    pieces = np.where(level_stretch, np.maximum(np.ceil(np.hypot(*onward[:, :2].T) / step), 1), 1).astype(int)
    if not (added := int((pieces - 1).sum())):
        return None
    pieces[closing_vertices(lines)] = 0
    vertex = np.repeat(np.arange(len(xyz)), pieces)
    share = (np.arange(len(vertex)) - (np.cumsum(pieces) - pieces)[vertex]) / pieces[vertex]
    points = xyz[vertex]
    points[:, :2] += share[:, None] * onward[vertex, :2]
    account.add(finding("contours-filled", count=added))
    return points, owner[line[vertex]]
