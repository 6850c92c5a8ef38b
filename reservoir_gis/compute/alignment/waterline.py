"""The shift of a survey from its own waterline.

Near a bank, the distance from the shore grows in step with the depth. A shift adds to that distance on one side of
the water and takes from it on the other. One bank may simply be steeper than the other, though; so a shift is believed
only if it also brings soundings off the land.
"""

import numpy as np
import scipy
import shapely

from reservoir_gis.compute.alignment.regression import margin_along, shared_fit
from reservoir_gis.compute.alignment.surveys import FEWEST_LINES, FEWEST_SOUNDINGS, slopes_of
from reservoir_gis.compute.geometry.outline import inside, points_along
from reservoir_gis.compute.lines.stretches import spatial_blocks
from reservoir_gis.compute.shore.outline import typical_width
from reservoir_gis.model.alignment import LEAST_SHIFT, Shift
from reservoir_gis.support.sampling import subsample

MOST_SOUNDINGS = 20_000
MOST_ON_BANKS = 1500
SHALLOWEST = 0.3  # the share of the soundings that are taken to be on the banks
LEAST_ASHORE = 0.005  # of the soundings
MOST_LEFT_ASHORE = 0.3  # of those
STEPS = 12


def shift_from_waterline(
    outline: shapely.MultiPolygon, walls: shapely.Geometry | None, xy: np.ndarray, depth: np.ndarray
) -> Shift | None:
    """Return how far soundings at `xy` (m, 2), with a `depth` (m,) below a waterline, lie from it; None if they fit."""
    some = subsample(len(xy), MOST_SOUNDINGS)
    some = some[depth[some] > 0]
    xy = xy[some]
    depth = depth[some]
    if len(xy) < FEWEST_SOUNDINGS or np.sum(~inside(outline, xy)) < max(LEAST_ASHORE * len(xy), FEWEST_LINES):
        return None
    width = typical_width(outline)
    rim = points_along(outline, max(width / 50, outline.length / 200_000))
    if walls is not None:
        rim = rim[~inside(walls.buffer(width / 50), rim)]
    if not len(rim):
        return None
    tree = scipy.spatial.cKDTree(rim)

    def offshore(points: np.ndarray) -> np.ndarray:
        return tree.query(points)[0] * np.where(inside(outline, points), 1, -1)

    def ashore(shift: np.ndarray) -> int:
        return int(np.sum(offshore(xy - shift) < -LEAST_SHIFT / 2))

    before = ashore(np.zeros(2))
    if before < max(LEAST_ASHORE * len(xy), FEWEST_LINES):
        return None
    banks = np.flatnonzero(depth <= np.quantile(depth, SHALLOWEST))
    banks = banks[subsample(len(banks), MOST_ON_BANKS)]
    block = spatial_blocks(xy[banks])
    if len(np.unique(block)) < FEWEST_LINES:
        return None

    weights = 1 / (depth[banks] + 0.3 * depth[banks].mean())  # the shallower, the less a bank's slope matters
    no_terms = np.zeros((len(banks), 1))
    shift = np.zeros(2)
    for _ in range(STEPS):
        back = xy[banks] - shift
        shared = np.column_stack([depth[banks], slopes_of(offshore, back, width / 20)])
        (_, *move), spread = shared_fit(offshore(back), shared, no_terms, block, weights)
        shift += move
        if np.hypot(*move) < 0.05:
            break
    found = Shift(float(shift[0]), float(shift[1]), margin_along(shift, spread[1:, 1:]))
    return found if found.is_clear and ashore(shift) <= MOST_LEFT_ASHORE * before else None
