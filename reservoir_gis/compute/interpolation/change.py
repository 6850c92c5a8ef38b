"""Interpolating the change of a bed, where it was measured twice along the same lines."""

import numpy as np
import scipy

from reservoir_gis.compute.interpolation.base import Interpolator, estimate, merge_repeats
from reservoir_gis.compute.interpolation.meshed import Shoreline, mesh_for
from reservoir_gis.compute.interpolation.shore import Shore
from reservoir_gis.model.soundings import Soundings

LEAST_PAIRED = 0.7


def measured_change(earlier: Soundings, later: Soundings, later_bed: Interpolator, area: float) -> Soundings | None:
    """At each later sounding that has an earlier one close by; None if the surveys do not follow the same lines.

    The bed's slope between the two is taken from the later map.
    """
    (old_xy, old_z, _), (xy, z, _) = merge_repeats(earlier.xy, earlier.z), merge_repeats(later.xy, later.z)
    if min(len(z), len(old_z)) < 10:
        return None
    old, new = scipy.spatial.cKDTree(old_xy), scipy.spatial.cKDTree(xy)
    step = max(np.median(tree.query(tree.data[:: tree.n // 5000 + 1], [2])[0]) for tree in (old, new))
    reach = min(max(1.5 * step, 0.005 * area**0.5), 0.02 * area**0.5)
    gap, nearest = old.query(xy, distance_upper_bound=reach)
    paired = np.isfinite(gap)
    if min(paired.mean(), np.isfinite(new.query(old_xy, distance_upper_bound=reach)[0]).mean()) < LEAST_PAIRED:
        return None
    nearest = nearest[paired]
    slope = later_bed.predict(xy[paired]) - later_bed.predict(old_xy[nearest])
    return Soundings(xy[paired], z[paired] - old_z[nearest] - slope)


class Change(Shore):
    """Of either sign, zero on a waterline, and larger where the water is deep."""

    _least_depth = -np.inf

    def __init__(self, shoreline: Shoreline, later: Soundings, later_bed: Interpolator) -> None:
        mesh = mesh_for(shoreline, later.xy, later.z)
        super().__init__(Shoreline(shoreline.outline, None if shoreline.level is None else 0.0, shoreline.walls), mesh)
        z, variance = estimate(later_bed, mesh.xy)
        depth = np.maximum((later.z.max() if shoreline.level is None else shoreline.level) - z, 0)
        # Silt grows about as the square of depth, so where the depth is in doubt, more of it is to be expected.
        self._bed_depth = np.sqrt(depth**2 + (0 if variance is None else variance))

    def _guide(self) -> np.ndarray:
        return self._bed_depth

    def _with_thalweg(self, first: np.ndarray, *_: object) -> np.ndarray:
        """The guide has the thalweg in it already."""
        return first
