"""A bank goes on under the water much as it stands above it, so a terrain tells of the bed between the lines."""

import numpy as np
import scipy
import shapely

from reservoir_gis.compute.geometry.outline import inside, points_along
from reservoir_gis.compute.land.rim import Rim
from reservoir_gis.compute.land.water import fit_along
from reservoir_gis.compute.shore.outline import typical_width
from reservoir_gis.model.grid import Surface, sample
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.sampling import subsample

POINTS = 120
INSET = 0.4  # of the mean distance to the shore
LARGEST_SPREAD = 1.0  # metres
FEWEST_CHECKS = 8
AGREEMENT = 0.7, 1.4  # the sounded depths near the shore, over the mirrored ones


def mirrored_banks(
    terrain: Surface, outline: shapely.MultiPolygon, shore: float, walls: shapely.Geometry | None, soundings: Soundings
) -> Soundings | None:
    """Return points just inside the shoreline, each as deep as the land is high at the same distance outside it.

    None unless the terrain fits the shoreline, and the soundings near the shore bear the mirror out. They do not
    where silt or waves have made a shelf. There are no points on a wall, or close to a sounding.
    """
    some = soundings.take(subsample(len(soundings), 50_000))
    inset = INSET * typical_width(outline)
    fit = fit_along(terrain, outline, shore, some)
    inner = outline.buffer(-inset)
    if fit.offset is None or fit.spread > LARGEST_SPREAD or terrain.grid.cell > inset or inner.is_empty:
        return None
    rim = Rim(outline, walls, inset / 10)
    waterline = shore + fit.offset

    def mirrored(xy: np.ndarray) -> np.ndarray:
        at = rim.tree.query(xy)[1]
        height = sample(terrain.grid, terrain.z, 2 * rim.xy[at] - xy) - waterline
        return np.where((height > 0.05) & ~rim.walled[at], height, np.nan)

    near = some.take((np.abs(rim.tree.query(some.xy)[0] - inset) < inset / 2) & inside(outline, some.xy))
    expected = mirrored(near.xy)
    checked = np.isfinite(expected)
    if checked.sum() < FEWEST_CHECKS:
        return None
    if not AGREEMENT[0] < (shore - near.z[checked]).sum() / expected[checked].sum() < AGREEMENT[1]:
        return None
    xy = points_along(inner, outline.length / POINTS)
    depth = mirrored(xy)
    kept = (depth < shore - some.z.min()) & (scipy.spatial.cKDTree(some.xy).query(xy)[0] > 1.5 * inset)
    return Soundings(xy[kept], shore - depth[kept], np.zeros(kept.sum(), np.int32)) if kept.any() else None
