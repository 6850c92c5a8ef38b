"""Polygons around the water: built from rings or points, and taken apart again."""

import numpy as np
import scipy
import shapely
from shapely import MultiPolygon

from reservoir_gis.model.grid import bounds_of


def polygons_in(geometry: shapely.Geometry | np.ndarray) -> MultiPolygon:
    """Return the parts of a geometry, or of an array of them, that have an area."""
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return MultiPolygon([part for part in parts if part.geom_type == "Polygon" and part.area > 0])


def repaired(geometry: shapely.Geometry) -> MultiPolygon:
    """Return the valid polygons of a geometry that may cross itself."""
    return polygons_in(geometry if geometry.is_valid else shapely.make_valid(geometry))


def nest_rings(rings: list[np.ndarray]) -> shapely.Geometry | None:
    """Return a polygon from rings (k, 2) wound either way: one inside an odd number of others is an island."""
    shells = sorted((shapely.Polygon(ring) for ring in rings if len(ring) >= 3), key=lambda shell: -shell.area)
    if len(shells) < 2:
        return shells[0] if shells else None
    areas = np.array([repaired(shell) for shell in shells])
    shapely.prepare(areas)
    parent = np.full(len(shells), -1)
    for inner, outer in shapely.STRtree(areas).query(areas).T:
        if not parent[inner] < outer < inner:
            continue
        ring = areas[inner]
        if areas[outer].covers(ring) or areas[outer].intersection(ring).area > 0.9 * ring.area:
            parent[inner] = outer
    holes: dict[int, list[shapely.LinearRing]] = {}
    for index, shell in enumerate(shells):
        if parent[index] in holes:
            holes[parent[index]].append(shell.exterior)
        else:
            holes[index] = []
    parts = [shapely.Polygon(shells[index].exterior, inside) for index, inside in holes.items()]
    return parts[0] if len(parts) == 1 else MultiPolygon(parts)


def rings_of(outline: shapely.Geometry) -> list[np.ndarray]:
    """Return the outline's closed rings (k, 2), with the inside on their left."""
    rings = shapely.get_rings(shapely.get_parts(shapely.orient_polygons(outline)))
    return [shapely.get_coordinates(ring) for ring in rings]


def edges_of(outline: shapely.Geometry) -> np.ndarray:
    """Return the outline's edges (n, 4): x0, y0, x1, y1."""
    return np.concatenate([np.hstack([ring[:-1], ring[1:]]) for ring in rings_of(outline)])


def points_along(outline: shapely.Geometry, spacing: float) -> np.ndarray:
    """Return points (n, 2) about `spacing` metres apart on every ring, and at least four on each."""
    points = []
    for ring in rings_of(outline):
        along = np.r_[0, np.cumsum(np.hypot(*np.diff(ring, axis=0).T))]
        stops = np.linspace(0, along[-1], max(4, round(along[-1] / spacing)), endpoint=False)
        points.append(np.column_stack([np.interp(stops, along, ring[:, 0]), np.interp(stops, along, ring[:, 1])]))
    return np.concatenate(points)


def inside(outline: shapely.Geometry, xy: np.ndarray) -> np.ndarray:
    """Return which points (n, 2) lie in or on the outline."""
    own = shapely.from_wkb(outline.wkb)  # a prepared geometry must not be shared between threads
    shapely.prepare(own)
    return shapely.intersects_xy(own, xy[:, 0], xy[:, 1])


def outside(outline: shapely.Geometry, xy: np.ndarray) -> np.ndarray:
    """Return which points (n, 2) lie beyond the outline by more than rounding, as a range on its edge does not."""
    beyond = ~inside(outline, xy)
    close = np.flatnonzero(beyond)[inside(outline.buffer(0.01, quad_segs=1), xy[beyond])]
    beyond[close] = shapely.distance(outline, shapely.points(xy[close])) > 1e-6
    return beyond


def hull(xy: np.ndarray) -> MultiPolygon:
    """Return the convex hull of points (n, 2); for points on one line, a narrow band around it."""
    x0, y0, x1, y1 = bounds_of(xy)
    size = max(x1 - x0, y1 - y0)
    try:
        polygon = shapely.Polygon(xy[scipy.spatial.ConvexHull(xy - xy[0]).vertices])
    except scipy.spatial.QhullError:
        polygon = shapely.multipoints(xy).convex_hull
    return polygons_in(polygon if polygon.area > 1e-3 * size**2 else polygon.buffer(max(size / 50, 1.0)))
