"""The polygons that a file offers as a boundary: drawn as such, in line pieces, or as a table of vertices."""

from dataclasses import dataclass

import numpy as np
import scipy
import shapely
from shapely import MultiPolygon

from reservoir_gis.compute.geometry.outline import nest_rings, polygons_in, repaired
from reservoir_gis.compute.geometry.rings import shore_through, widest_gap
from reservoir_gis.formats.account import Account
from reservoir_gis.model.features import Features
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, finding
from reservoir_gis.support.text import tr

_NAME_FIELDS = ("name", "nama", "label", "namobj", "title", "lake", "waduk")
WIDEST_GAP = 0.02  # of the shoreline's length
LEAST_CLOSED = 0.9


@dataclass(frozen=True, eq=False)
class Outline:
    """One polygon that may serve as a boundary. Its name is blank if the file gives none."""

    name: str
    shape: MultiPolygon


def name_field(features: Features) -> str | None:
    """Return the attribute that best names a feature."""
    texts = [name for name, values in features.fields.items() if values.dtype == object and any(values[:1000])]
    named = [name for word in _NAME_FIELDS for name in texts if word in name.lower()]
    exact = [name for name in named if name.lower() in _NAME_FIELDS]
    return next(iter(exact + named + texts), None)


def _nest_features(outlines: list[Outline]) -> list[Outline]:
    """Drawings often hold each island as a feature of its own, inside the lake's."""
    shapes = np.array([outline.shape for outline in outlines])
    outer, inner = shapely.STRtree(shapes).query(shapes, predicate="contains_properly")
    depth = np.bincount(inner, minlength=len(shapes))
    return [
        Outline(outline.name, polygons_in(outline.shape.difference(shapely.union_all(shapes[inner[outer == i]]))))
        if i in outer
        else outline
        for i, outline in enumerate(outlines)
        if depth[i] % 2 == 0
    ]


def _bridges(lines: np.ndarray) -> list[shapely.LineString]:
    """Short lines between loose ends, the nearest pairs first."""
    loose = shapely.get_parts(shapely.line_merge(shapely.multilinestrings(lines)))
    loose = loose[~shapely.is_closed(loose)]
    if not 0 < len(loose) <= 2000:
        return []
    ends = shapely.get_coordinates(np.r_[shapely.get_point(loose, 0), shapely.get_point(loose, -1)])
    gaps, near = scipy.spatial.cKDTree(ends).query(ends, min(4, len(ends)))
    widest = WIDEST_GAP * shapely.length(lines).sum()
    bridges = []
    taken: set[int] = set()
    for gap, a, b in sorted((gaps[a, k], a, near[a, k]) for a, k in np.ndindex(gaps.shape)):
        own_ends = abs(a - b) == len(loose) and gap > 0.25 * loose[a % len(loose)].length
        if a != b and gap <= widest and not own_ends and not {a, b} & taken:
            taken |= {a, b}
            if gap:
                bridges.append(shapely.LineString(ends[[a, b]]))
    return bridges


def closed_lines(shapes: np.ndarray) -> tuple[shapely.Geometry | None, int]:
    """Return the area that line pieces enclose, and the number of gaps closed.

    None unless nearly all of them go around it.
    """
    lines = shapely.get_parts(shapely.force_2d(shapes[shapely.get_dimensions(shapes) == 1]))
    lines = lines[shapely.get_type_id(lines) == shapely.GeometryType.LINESTRING]
    if not len(lines):
        return None, 0
    bridges = _bridges(lines)
    noded = shapely.union_all([*lines, *bridges])
    area = shapely.build_area(noded)
    return (area if area.length >= LEAST_CLOSED * noded.length else None), len(bridges)


def _heights(z: np.ndarray) -> np.ndarray:
    """Lines at 0, far below all the others, were drawn with no height, as islands often are. They count as highest."""
    raised = z[z != 0]
    return np.where(z == 0, raised.max(), z) if len(raised) and raised.min() > max(np.ptp(raised), 10) else z


def has_several_levels(features: Features) -> bool:
    """Return whether its lines are contours, each level but not all at one level."""
    if features.kind != "lines":
        return False
    xyz, owner = shapely.get_coordinates(features.shapes, include_z=True, return_index=True)
    along = np.diff(xyz[:, 2])[np.diff(owner) == 0]
    return bool(len(xyz) and np.ptp(_heights(xyz[:, 2])) > 0 and not along.any())


def _widest_contour(shapes: np.ndarray, account: Account) -> np.ndarray:
    """Return the lines of the level that encloses most.

    The deeper ones inside it are no islands, but higher ones are.
    """
    xyz, owner = shapely.get_coordinates(shapes, include_z=True, return_index=True)
    heights = np.full(len(shapes), np.nan)
    heights[owner] = _heights(xyz[:, 2])
    areas = {z: area.area for z in np.unique(heights[owner]) if (area := closed_lines(shapes[heights == z])[0])}
    if not areas:
        return shapes
    level = max(areas, key=areas.__getitem__)
    account.add(finding("widest-contour", level=level))
    higher = [z for z in areas if z > level]
    if not higher or (level == min(areas) and level <= max(higher) - level):  # from near 0 upwards: these are depths
        return shapes[heights == level]
    water = closed_lines(shapes[heights == level])[0]
    islands: list[shapely.Geometry] = []
    for z in sorted(higher):  # of an island's contours the lowest is its shore
        for line in shapes[heights == z]:
            if (land := closed_lines(np.array([line]))[0]) and shapely.contains_properly(water, land):
                water = shapely.difference(water, land)
                islands.append(line)
    if islands:
        account.add(finding("contours-as-islands", count=len(islands)))
    return np.array([*shapes[heights == level], *islands], object)


def outlines_in(features: Features, account: Account) -> list[Outline]:
    """Return each polygon, repaired, in the layer's own coordinates. Lines are joined into polygons."""
    field = name_field(features)
    outlines = []
    shapes = features.geometries()
    if features.kind == "lines":
        area, gaps = closed_lines(_widest_contour(shapes, account) if has_several_levels(features) else shapes)
        if area:
            outlines = [Outline("", MultiPolygon([part])) for part in polygons_in(area).geoms]
            account.add(finding("pieces-joined"))
            if gaps:
                account.add(finding("gaps-closed", count=gaps))
    for index in np.flatnonzero(shapely.get_dimensions(shapes) == 2):
        shape = shapely.force_2d(shapes[index])
        if not (polygon := repaired(shape)).is_empty:
            outlines.append(Outline(str(features.fields[field][index]) if field else "", polygon))
            if not shape.is_valid:
                account.add(finding("polygon-repaired", number=index + 1))
    if not outlines:
        raise ReservoirError(
            tr(
                "{file} holds no polygon, and no lines that close. A boundary must go all the way round.",
                file=account.file,
            )
        )
    return _nest_features(outlines)


def gap_findings(shore: MultiPolygon) -> list[Finding]:
    """Return a doubt if a shoreline that was joined from points has a wide gap.

    The gap is a share of its length, since the points may be in degrees.
    """
    gap = widest_gap(shore) / shore.length
    wide = gap > max(0.1, 12 / shapely.get_num_coordinates(shore))
    return [finding("shore-gap", share=round(100 * gap))] if wide else []


def _zigzags(xy: np.ndarray) -> bool:
    """Return whether the way from point to point keeps turning back, as no shore does."""
    steps = np.diff(xy[:, 0] + 1j * xy[:, 1])
    steps = steps[steps != 0]
    return len(steps) > 6 and bool(np.mean(np.abs(np.angle(steps[1:] / steps[:-1])) > 1.8) > 0.4)


def _put_in_order(rings: list[np.ndarray], account: Account) -> MultiPolygon | None:
    """None if the order of the file is as good. Repairing a ring that is in no order would take hours."""
    xy = np.concatenate(rings)
    lines = [shapely.linearrings(ring) for ring in rings if len(ring) > 3]
    tangled = _zigzags(xy)
    if len(xy) < 8 or not lines or (not tangled and shapely.is_simple(lines).all()):
        return None
    shore = shore_through(xy)
    length = shapely.length(lines).sum()
    if shore is not None and shore.length < 0.85 * length:
        account.add(finding("shore-put-in-order"), *gap_findings(shore))
        return shore
    if shore is None and tangled and len(xy) > 30:
        raise _out_of_order(account.file)
    return None


def _out_of_order(file: str) -> ReservoirError:
    return ReservoirError(tr("The points of {file} are not in order along the shore. Sort them.", file=file))


def outlines_from_vertices(xy: np.ndarray, part: np.ndarray | None, account: Account) -> list[Outline]:
    """Return the outline through vertices (n, 2), which may be in order or in none.

    A ring ends where `part` changes, or where it comes back to its first vertex.
    """
    rings = []
    for piece in [xy] if part is None else np.split(xy, np.flatnonzero(part[1:] != part[:-1]) + 1):
        while len(piece):
            again = np.flatnonzero((piece[3:] == piece[0]).all(axis=1))
            end = again[0] + 4 if len(again) else len(piece)
            rings.append(piece[:end])
            piece = piece[end:]
    if shore := _put_in_order(rings, account):
        return [Outline("", shore)]
    shape = nest_rings(rings)
    if shape is None or (area := repaired(shape)).is_empty:
        raise ReservoirError(
            tr(
                "{file} holds no polygon, and no lines that close. A boundary must go all the way round.",
                file=account.file,
            )
        )
    if not shape.is_valid:
        if len(area.geoms) > max(3, len(xy) / 10):
            raise _out_of_order(account.file)
        account.add(finding("outline-crosses"))
    return [Outline("", area)]
