"""Measures of whether soundings could be those of one lake."""

import numpy as np
import scipy.sparse
import scipy.sparse.csgraph
import scipy.spatial
import shapely

from reservoir_gis.compute.geometry.outline import inside, polygons_in
from reservoir_gis.compute.geometry.rings import shore_through
from reservoir_gis.model.limits import ONE_RESERVOIR
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.sampling import subsample

FAR = 20_000.0  # metres of empty ground that no survey of one lake leaves
APART = 1_000.0  # the same for a small lake that is sounded all over
LEAST_SHORE_POINTS = 12


def _main_group(xy: np.ndarray, link: float, boundary: shapely.Geometry | None) -> np.ndarray:
    """Return which points belong to the group with most in the boundary, or else to the largest."""
    cells, cell = np.unique(np.floor(xy[:, 0] / link) + 1j * np.floor(xy[:, 1] / link), return_inverse=True)
    pairs = scipy.spatial.cKDTree(np.column_stack([cells.real, cells.imag])).query_pairs(1.5, output_type="ndarray")
    graph = scipy.sparse.coo_array((np.ones(len(pairs)), tuple(pairs.T)), shape=(len(cells), len(cells)))
    group = scipy.sparse.csgraph.connected_components(graph, directed=False)[1][cell]
    weights = None
    if boundary is not None and group.any():
        weights = np.where(inside(boundary, xy), 1 + len(xy), 1)
    return group == np.bincount(group, weights).argmax()


def far_groups(soundings: Soundings, boundary: shapely.Geometry | None = None, link: float = FAR) -> np.ndarray:
    """Return the indices of the soundings that lie far from the main group, however many they are.

    Soundings about `link` metres apart or less are of one group. None inside the `boundary` is far.
    """
    xy = soundings.xy
    none = np.empty(0, np.int64)
    if len(xy) < 5:
        return none
    corners = np.reshape(soundings.bounds, (2, 2))
    if not link < np.ptp(corners, axis=0).max() < np.inf:
        return none
    sample = xy[subsample(len(xy), 5000, seed=0)]  # at random, since logs repeat in cycles
    main = sample[_main_group(sample, link, boundary)]
    if len(main) < max(4, 0.2 * len(sample)):  # the points are sparse everywhere
        return none
    across, along = np.linalg.eigvalsh(np.cov(main.T))
    if link < FAR and (across < 0.02 * along or 2 * len(main) < len(sample)):  # one range is far from the next
        return none
    margin = max(link, min(8 * np.hypot(*np.ptp(main, axis=0)), ONE_RESERVOIR))
    low = main.min(axis=0) - margin
    high = main.max(axis=0) + margin
    if (corners[0] >= low).all() and (corners[1] <= high).all():
        return none
    far = np.flatnonzero(((xy < low) | (xy > high)).any(axis=1))
    return far if boundary is None else far[~inside(boundary, xy[far])]


def _ranks(values: np.ndarray) -> np.ndarray:
    """Return the ranks about their mean. Equal values share one."""
    ordered = np.sort(values)
    return (np.searchsorted(ordered, values) + np.searchsorted(ordered, values, "right") - len(values)) / 2


def dome_correlation(xy: np.ndarray, z: np.ndarray) -> float:
    """Return the rank correlation of the levels (n,) with the distance from the edge: -1 for a bowl, 1 for a hill.

    It is the mean for a convex edge round `xy` (n, 2) and two tighter ones, since a lake may bend and branch.
    """
    points = shapely.multipoints(xy - xy[0])
    heights = _ranks(z)
    if points.convex_hull.area <= 0.005 * points.convex_hull.length**2:
        return 0.0
    edges = [shapely.concave_hull(points, ratio).boundary for ratio in (1, 0.5, 0.3)]
    inward = [_ranks(shapely.distance(edge, shapely.get_parts(points)).round(2)) for edge in edges]
    return float(np.mean([each @ heights / max(np.sqrt((each @ each) * (heights @ heights)), 1) for each in inward]))


def _without_lost_pings(dry: np.ndarray, wet: np.ndarray) -> np.ndarray:
    """Return the `dry` points that have no soundings close by on opposite sides.

    Those that have are where the sounder lost the bed, and wrote 0.
    """
    to_dry = scipy.spatial.cKDTree(dry).query(dry, [4])[0]
    to_wet, near = scipy.spatial.cKDTree(wet).query(dry, min(6, len(wet)))
    ways = wet[near] - dry[:, None]
    opposite = (ways * ways[:, :1]).sum(axis=2) < -0.8 * to_wet * to_wet[:, :1]
    return dry[~(opposite & (to_wet < 2 * to_dry)).any(axis=1)]


def shore_among(xy: np.ndarray, at_surface: np.ndarray) -> shapely.MultiPolygon | None:
    """Return the water inside the points (n, 2) that are `at_surface` (n,); None unless they go round the rest."""
    if at_surface.sum() < LEAST_SHORE_POINTS or (~at_surface).sum() < 3:
        return None
    dry = np.unique(xy[at_surface], axis=0)
    wet = xy[~at_surface]
    dry = dry[subsample(len(dry), 100_000, seed=0)]
    wet = wet[subsample(len(wet), 20_000, seed=0)]
    if len(dry) < LEAST_SHORE_POINTS or inside(shapely.multipoints(dry).convex_hull, wet).mean() < 0.9:
        return None
    if (water := shore_through(_without_lost_pings(dry, wet))) is None:
        return None

    def is_land(ring: shapely.LinearRing) -> bool:
        land = shapely.Polygon(ring)
        return bool(inside(land, wet).mean() < 0.3 * land.area / water.area)

    parts = [shapely.Polygon(part.exterior, list(filter(is_land, part.interiors))) for part in water.geoms]
    sounded = polygons_in(shapely.union_all([part for part in parts if inside(part, wet).any()]))
    return sounded if not sounded.is_empty and inside(sounded, wet).mean() >= 0.93 else None
