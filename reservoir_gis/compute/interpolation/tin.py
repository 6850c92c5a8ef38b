"""Linear interpolation on Delaunay triangles."""

import numpy as np
import scipy

from reservoir_gis.compute.interpolation.base import Estimate, Interpolator, References, merge_repeats
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Message, phrase
from reservoir_gis.support.kernel import lean_kernel
from reservoir_gis.support.progress import Progress


class TIN(Interpolator):
    """Planes between the points. Repeated positions are averaged; outside their hull the nearest point counts.

    >>> TIN().fit([(0, 0), (10, 0), (0, 10)], [0, 10, 20]).predict([(2.5, 2.5)])
    array([7.5])
    """

    _refit_budget = 500_000

    def _fit(self, xy: np.ndarray, z: np.ndarray, progress: Progress) -> None:
        self._xy, self._z, _ = merge_repeats(xy, z)
        self._origin = self._xy.mean(axis=0)
        self._local = self._xy - self._origin
        try:
            self._mesh = scipy.spatial.Delaunay(self._local)
        except scipy.spatial.QhullError as error:
            raise ReservoirError(phrase("tin-needs-triangle")) from error
        self._tree = scipy.spatial.cKDTree(self._local)
        self._start = np.maximum(self._mesh.vertex_to_simplex, 0)

    def _corners(self, targets: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        local = targets - self._origin
        closest = self._tree.query(local)[1]
        corners = np.repeat(closest[:, None], 3, axis=1)
        weights = np.tile([1.0, 0.0, 0.0], (len(local), 1))
        _walk(self._local, self._mesh.simplices, self._mesh.neighbors, self._start[closest], local, corners, weights)
        return corners, weights

    def _estimate(self, targets: np.ndarray) -> Estimate:
        corners, weights = self._corners(targets)
        return (self._z[corners] * weights).sum(axis=1), None

    def _references(self, target: np.ndarray) -> References:
        corners, weights = self._corners(target)
        used = weights > 0
        return References(self._xy[corners[used]], self._z[corners[used]], weights[used])

    @property
    def description(self) -> Message:
        return phrase("tin")


@lean_kernel
def _walk(
    xy: np.ndarray, triangles: np.ndarray, adjacent: np.ndarray, start: np.ndarray, targets: np.ndarray,
    corners: np.ndarray, weights: np.ndarray,
) -> None:  # fmt: skip
    """Step from triangle to triangle towards each target. Targets outside the hull are left as they were.

    SciPy's own search first inverts a matrix for every triangle, and tries them all when it meets a sliver.
    """
    for t in range(len(targets)):
        here = start[t]
        x = targets[t, 0]
        y = targets[t, 1]
        for _ in range(len(triangles)):
            a, b, c = triangles[here, 0], triangles[here, 1], triangles[here, 2]
            ax = xy[a, 0] - x
            ay = xy[a, 1] - y
            bx = xy[b, 0] - x
            by = xy[b, 1] - y
            cx = xy[c, 0] - x
            cy = xy[c, 1] - y
            u, v, w = bx * cy - by * cx, cx * ay - cy * ax, ax * by - ay * bx
            area = u + v + w
            least = min(u, v, w)
            if least >= -1e-9 * area and area > 0:
                corners[t, 0] = a
                corners[t, 1] = b
                corners[t, 2] = c
                weights[t, 0] = u / area
                weights[t, 1] = v / area
                weights[t, 2] = w / area
                break
            if u == least:
                here = adjacent[here, 0]
            elif v == least:
                here = adjacent[here, 1]
            else:
                here = adjacent[here, 2]
            if here < 0:
                break
