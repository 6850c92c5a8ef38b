"""Reading the outline before it is trusted: its open ends, its dam, and where soundings contradict it."""

import numpy as np
import scipy
import shapely

from reservoir_gis.compute.geometry.outline import inside, points_along, polygons_in, rings_of
from reservoir_gis.compute.lines.stretches import thinned


def typical_width(outline: shapely.MultiPolygon) -> float:
    """Return about the mean distance to the shore, in metres: a quarter of a channel's width."""
    return outline.area / outline.length / 2


def _sides(outline: shapely.MultiPolygon, tolerance: float) -> tuple[np.ndarray, np.ndarray]:
    """Return the simplified outline's sides (n, 2, 2), and the lesser of the turns at each one's ends, in radians."""
    sides = []
    turns = []
    for ring in rings_of(outline.simplify(tolerance)):
        heading = np.arctan2(*np.diff(ring, axis=0).T[::-1])
        turn = (heading - np.roll(heading, 1) + np.pi) % (2 * np.pi) - np.pi
        sides.append(np.stack([ring[:-1], ring[1:]], axis=1))
        turns.append(np.minimum(turn, np.roll(turn, -1)))
    return np.concatenate(sides), np.concatenate(turns)


def cut_ends(outline: shapely.MultiPolygon) -> shapely.Geometry:
    """Return the outline's short sides between two square corners, as where a survey of a river stops."""
    width = typical_width(outline)
    sides, turns = _sides(outline, 0.4 * width)
    lengths = np.hypot(*(sides[:, 1] - sides[:, 0]).T)
    cut = (turns > 1) & (lengths < 8 * width) & (lengths < 0.15 * outline.length)
    edges = np.concatenate([np.stack([ring[:-1], ring[1:]], axis=1) for ring in rings_of(outline)])
    steps = edges[:, 1] - edges[:, 0]
    walled = np.zeros(len(edges), bool)
    for side, length in zip(sides[cut], lengths[cut]):  # the outline's own edges along it, but not the banks beside it
        along = steps @ (side[1] - side[0]) > 0.7 * length * np.hypot(*steps.T)
        walled |= along & inside(shapely.LineString(side).buffer(0.4 * width), edges.mean(axis=1))
    return shapely.MultiLineString(list(edges[walled]))


def embankments(outline: shapely.MultiPolygon, width: float) -> shapely.MultiLineString:
    """Return the long straight stretches, which nature does not make; none if all the outline is drawn so coarsely."""
    sides = _sides(outline, 0.03 * width)[0]
    lengths = np.hypot(*(sides[:, 1] - sides[:, 0]).T)
    long = lengths > 3 * width
    return shapely.MultiLineString(list(sides[long]) if lengths[long].sum() < 0.35 * outline.length else [])


def widened(
    outline: shapely.MultiPolygon, walls: shapely.Geometry | None, xy: np.ndarray, depth: np.ndarray
) -> shapely.MultiPolygon:
    """Return the water as depths (m,) at `xy` (m, 2) show it. Deep ones at the shore push it out by a bank's width."""
    width = typical_width(outline)
    xy, group = thinned(xy, width / 25)
    depth = np.bincount(group, depth) / np.bincount(group)
    rim = points_along(outline, max(width / 40, outline.length / 200_000))
    distance = scipy.spatial.cKDTree(rim).query(xy)[0] * np.where(inside(outline, xy), 1, -1)
    banks = (distance > 0.1 * width) & (depth > 0)
    if not banks.any():
        return outline
    needed = np.minimum(depth / (2.5 * np.percentile(depth[banks] / distance[banks], 90)), 0.4 * width)
    pushing = (needed > np.maximum(distance, 0) + width / 25) & (distance > -0.6 * width)
    if walls is not None and not walls.is_empty:
        pushing &= ~inside(walls.buffer(0.6 * width), xy)
    if not pushing.any():
        return outline
    points = shapely.points(xy[pushing])
    # Each disc is tied to the shore, so that no sounding ends up in a pool of its own.
    ties = np.where(distance[pushing] < 0, shapely.shortest_line(points, outline), points)
    bulges = shapely.union_all(shapely.buffer(ties, needed[pushing], quad_segs=4))
    around = shapely.union_all([bulges, outline.intersection(bulges.buffer(0.5 * width))])
    return polygons_in(shapely.union_all([outline, bulges, around.buffer(0.2 * width).buffer(-0.2 * width)]))
