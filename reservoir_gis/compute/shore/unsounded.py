"""The water that no sounding speaks for."""

import numpy as np
import scipy
import shapely

from reservoir_gis.compute.geometry.contours import contour_band
from reservoir_gis.compute.shore.shoreline import Domain
from reservoir_gis.support.sampling import subsample

LEAST_SHARE = 0.005  # of the water


def unsounded_water(domain: Domain, xy: np.ndarray) -> shapely.MultiPolygon | None:
    """Return the pools with no sounding (m, 2), and the water that is farther from one than the lines are apart.

    It is None where there is next to no such water, or no outline to bound it.
    """
    outline = domain.shoreline.outline
    if outline is None:
        return None
    mesh = domain.mesh
    sounded = np.unique(mesh.tree.query(xy[subsample(len(xy), 200_000)])[1])
    distance = scipy.sparse.csgraph.dijkstra(mesh.graph, indices=sounded, min_only=True)
    limit = max(8 * np.percentile(distance, 25), 2 * mesh.width)
    in_sounded_pool = np.isin(mesh.pool, mesh.pool[sounded])
    distance[~in_sounded_pool] = 2 * limit
    if in_sounded_pool.all() and np.mean(distance > limit) < LEAST_SHARE:
        return None
    return contour_band(mesh.grid, mesh.spread(distance), limit, 2 * distance.max(), outline) or None
