"""How much water, and how much sediment, could really lie where a survey did not go.

A method's own error rests on the lines that it has seen, and they say little of water unlike theirs. So there a bound
is taken instead. All arrays are of the nodes (n,) of a coverage's mesh, and levels are in metres.
"""

from dataclasses import replace

import numpy as np
import scipy

from reservoir_gis.compute.shore.features import usual_shape
from reservoir_gis.compute.shore.mesh import Mesh
from reservoir_gis.compute.unsounded.coverage import Coverage, Pattern
from reservoir_gis.model.volume import Leeway

# The shares of its depth by which unsounded water may be shallower and deeper than the shoreline suggests.
BEYOND_ITS_ERROR = 0.25, 0.4  # for a method that follows the shore, whose own error grows there too
BY_A_PLAIN_METHOD = 0.5, 1.0
DEEPER_WITHIN_A_LAP = 1.0  # the banks say nothing of the floor
# Beside one track, a section may be anything from a V to a U; and the silt in it may lie thinner or thicker.
BESIDE_A_TRACK = 0.5, 0.3
SILT_BESIDE_A_TRACK = 0.55
SCOUR = 0.2  # of the depth, by which unsounded water may have been scoured or dredged
DEEP_EDGE = 0.25, 0.35  # of the greatest depth: from where an edge is a bank, to where it is open water
STEPS = 40
ABOVE_ALL = 0.5, 1, 2, 4, 8, 16, 32, 100  # metres above the highest bed, at which a leeway is tabled too


def _scaled(coverage: Coverage, shape: np.ndarray, depth: np.ndarray) -> np.ndarray:
    """Return a shape at the scale of the mapped `depth` where that was sounded."""
    sounded = 1 - coverage.unsounded + 1e-9
    return shape * (sounded @ depth) / (sounded @ shape)


def _suggested_depth(coverage: Coverage, depth: np.ndarray) -> np.ndarray:
    """Return the depth that the distance from the shore suggests."""
    return _scaled(coverage, usual_shape(coverage.mesh), depth)


def _levels(*beds: np.ndarray) -> np.ndarray:
    top = float(np.max(beds))
    return np.r_[np.linspace(np.min(beds), top, STEPS), np.add(top, ABOVE_ALL)]


def _water(levels: np.ndarray, bed: np.ndarray) -> np.ndarray:
    """Return the depth (k, n) of the water at each node, for each of k levels."""
    return np.maximum(levels[:, None] - bed, 0)


def _leeway(coverage: Coverage, levels: np.ndarray, less: np.ndarray, more: np.ndarray) -> Leeway:
    """Return the leeway of depths (k, n) that may be missing or be there as well."""
    sides = (np.round(side.sum(axis=1) * coverage.node_area, 1) for side in (less, more))
    return Leeway(tuple(levels.tolist()), *(tuple(side.tolist()) for side in sides))


def water_leeway(coverage: Coverage, bed: np.ndarray, top: float, follows_shore: bool) -> Leeway:
    """Return how much less and more water there may be than over a mapped `bed`, whose shore is at the level `top`.

    A method that does not follow the shore draws unsounded water flat, or sags to the shore there. Its bounds are
    taken around the depth that the shoreline suggests, wherever that is wider.
    """
    unsounded = coverage.unsounded
    depth = np.maximum(top - bed, 0)
    expected = depth if follows_shore else _suggested_depth(coverage, depth)
    shallower, deeper = BEYOND_ITS_ERROR if follows_shore else BY_A_PLAIN_METHOD
    shallowest = bed + unsounded * (depth - (1 - shallower) * np.minimum(depth, expected))
    greatest = (1 + deeper) * np.maximum(depth, expected)
    if coverage.pattern == Pattern.LAP:  # the banks may keep their slope all the way down
        cone = _scaled(coverage, coverage.mesh.distance, depth)
        greatest = np.max([greatest, (1 + DEEPER_WITHIN_A_LAP) * depth, cone], axis=0)
    deepest = bed - unsounded * (greatest - depth)

    levels = _levels(bed, deepest, shallowest)
    water = _water(levels, bed)
    # Where the top is only the highest sounding, the depth below it may be next to none; so shares of the water count.
    less = np.maximum(water - _water(levels, shallowest), shallower * unsounded * water)
    more = np.maximum(_water(levels, deepest) - water, deeper * unsounded * water)
    if coverage.pattern == Pattern.TRACK:
        less = np.maximum(less, BESIDE_A_TRACK[0] * water)
        more = np.maximum(more, BESIDE_A_TRACK[1] * water)
    return _leeway(coverage, levels, less, more)


def sediment_leeway(
    coverages: tuple[Coverage, Coverage], earlier: np.ndarray, later: np.ndarray, follows_shore: bool
) -> Leeway:
    """Return how much less and more sediment there may be than between two mapped beds, with these coverages.

    Where either survey did not go, the silt lies between none and all of the water that was there. Where neither
    went, there may have been more water than is mapped. Where only the earlier did not, that water may have been
    as deep as the shoreline suggests, however shallow it is now. So may any unsounded water of a method that does
    not follow the shore.
    """
    both = coverages[0].shared_with(coverages[1])
    top = float(np.max([earlier, later]))
    guessed = coverages[0].unsounded * (1 - coverages[1].unsounded if follows_shore else 1)
    depth = top - earlier
    deepest = earlier - guessed * np.maximum(_suggested_depth(coverages[0], depth) - depth, 0)
    deepest -= BEYOND_ITS_ERROR[1] * coverages[0].unsounded * coverages[1].unsounded * depth

    levels = _levels(deepest, later, earlier)
    before = _water(levels, earlier)
    after = _water(levels, later)
    silt = before - after
    less = both.unsounded * (np.maximum(silt, 0) + SCOUR * before)
    more = both.unsounded * after + _water(levels, deepest) - before
    if both.pattern != Pattern.ACROSS:
        less = np.maximum(less, SILT_BESIDE_A_TRACK * np.abs(silt))
        more = np.maximum(more, SILT_BESIDE_A_TRACK * np.abs(silt))
    return _leeway(both, levels, less, more)


def with_water_beyond(leeway: Leeway, mesh: Mesh, xy: np.ndarray, z: np.ndarray) -> Leeway:
    """Return a leeway with the water beyond an outline that only follows soundings `xy` (m, 2), `z` (m,).

    Where the outermost soundings are deep, the water is taken to run on, ever shallower, for as far again as the
    outline is across. Any of it may be there, and any may have silted up.
    """
    gap, nearest = scipy.spatial.cKDTree(xy).query(mesh.rim)
    levels = np.array(leeway.levels)
    depth = _water(levels, z[nearest[gap < 2 * mesh.cell]])
    greatest = np.maximum(levels - np.percentile(z, 1), 1e-9)[:, None]
    deep = depth * np.interp(depth / greatest, DEEP_EDGE, (0, 1))
    area_beyond_each = mesh.outline.length / len(mesh.rim) * np.sqrt(mesh.outline.area) / 2
    return replace(leeway, beyond=tuple(np.round(deep.sum(axis=1) * area_beyond_each, 1).tolist()))
