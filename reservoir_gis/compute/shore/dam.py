"""An embankment is no bank of the valley. The valley runs on beneath it, and its face is a plane that cuts that off."""

import math

import numpy as np
import scipy

from reservoir_gis.compute.shore.detail import averaged
from reservoir_gis.compute.shore.mesh import Mesh
from reservoir_gis.compute.shore.outline import embankments

USUAL_SLOPE = 0.4  # 1 in 2.5, as earth and rock fills are built
GENTLEST = 0.25
STEEP_VALLEY = 0.15
SOFTNESS = 0.2  # the valley's depth is known to about this share


class DamFace:
    """A dam's face. The bed is the lesser of the valley's depth and `slope` × the distance to the crest.

    `crest` (k,) marks points of the mesh's rim. `valley` is the mesh with the crest as a wall, and `distance` (n,) is
    each node's from the crest.
    """

    def __init__(self, mesh: Mesh, crest: np.ndarray, slope: float) -> None:
        self._crest = scipy.spatial.cKDTree(mesh.rim[crest])
        self.slope = slope
        self.valley = mesh.opened(crest)
        self.distance = self._crest.query(mesh.xy)[0]

    def depth_at(self, xy: np.ndarray) -> np.ndarray:
        """Return the depth (m,) of the face's plane at positions (m, 2)."""
        return self.slope * self._crest.query(xy)[0]

    def holds(self, xy: np.ndarray, depth: np.ndarray) -> np.ndarray:
        """Return which soundings (m,) lie on the face, and so say nothing of the valley."""
        reach = (depth.max() + 0.3) / (0.9 * self.slope) + 1
        return depth >= 0.9 * self.slope * self._crest.query(xy, distance_upper_bound=max(reach, 1))[0] - 0.3

    def cut(self, depth: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Return E[min(valley, face)] (n,) for a normal valley depth (n,), and the chance that the face is not met."""
        spread = SOFTNESS * np.abs(depth) + 1e-6
        beyond = depth - self.slope * self.distance
        met = scipy.special.ndtr(beyond / spread)
        expected = depth - beyond * met - spread * np.exp(-0.5 * (beyond / spread) ** 2) / math.sqrt(2 * math.pi)
        return expected, 1 - met


def dam_face(mesh: Mesh, xy: np.ndarray, depth: np.ndarray) -> DamFace | None:
    """Return the dam's face that depths (m,) at positions (m, 2) show.

    It is None if the shore has no long straight stretch, or if the soundings show that to be a gentle, natural bank.
    """
    crest = mesh.near(embankments(mesh.outline, mesh.width), mesh.cell / 2) & ~mesh.walled
    if not crest.any() or (crest | mesh.walled).all():
        return None
    xy, depth = averaged(xy, depth, mesh.cell / 2)
    distance = scipy.spatial.cKDTree(mesh.rim[crest]).query(xy)[0]
    clear = distance > min(10, mesh.width / 4)  # right at the crest, a slope is mostly the shoreline's error
    slopes = (depth / np.maximum(distance, 1e-9))[clear]
    near = distance[clear] < mesh.width
    if near.sum() > 3:
        slope = max(np.percentile(slopes[near], 85), np.percentile(slopes, 99))
        return DamFace(mesh, crest, float(slope)) if slope >= GENTLEST else None
    banks = np.percentile(depth / np.maximum(mesh.shore_distance(xy), mesh.cell), 90)
    return DamFace(mesh, crest, max(USUAL_SLOPE, slopes.max(initial=0))) if banks > STEEP_VALLEY else None
