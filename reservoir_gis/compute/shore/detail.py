"""What is finer than the mesh: the noise of the soundings, and the last step that honours them."""

import numpy as np
import scipy

from reservoir_gis.compute.lines.grouping import thinned
from reservoir_gis.compute.shore.compact import Buckets

MOST_POINTS = 50_000
SAMPLE = 20_000


def averaged(xy: np.ndarray, values: np.ndarray, cell: float) -> tuple[np.ndarray, np.ndarray]:
    """The mean position (k, 2) and the mean value (k,) in each occupied square of `cell` metres."""
    points, group = thinned(xy, cell)
    return points, np.bincount(group, values) / np.bincount(group)


def sounding_noise(xy: np.ndarray, z: np.ndarray, cell: float) -> float:
    """The disagreement between passes over one place where there are many; else the jitter along a line."""
    if len(z) < 12:
        return 0.0
    some = np.arange(0, len(z), len(z) // SAMPLE + 1)
    distance, near = scipy.spatial.cKDTree(xy).query(xy[some], 12)
    revisit = (
        (np.abs(near - some[:, None]) > 60)
        & (distance < np.minimum(cell / 3, 2 * np.median(distance[:, 1])))
        & (distance < 0.2 * distance[:, -1:])
    )
    again = revisit.any(axis=1)
    if again.sum() > max(30, 0.005 * len(some)):
        differences = (z[near[np.arange(len(some)), revisit.argmax(axis=1)]] - z[some])[again]
        noise = float(np.sqrt(np.mean(np.minimum(differences**2, np.percentile(differences**2, 98))) / 2))
        if noise < max(1.0, 0.5 * z.std()):  # more than that is no noise, but passes on different datums
            return noise
    # Along a line, what a parabola through five neighbours leaves over is noise. Elsewhere the bed's slope is in it.
    offsets = xy[near[:, :5]] - xy[some, None]
    spread, axes = np.linalg.eigh(offsets.mT @ offsets)
    straight = (spread[:, 0] < 0.05 * spread[:, 1]) & (distance[:, 4] < 8 * cell)
    if straight.mean() > 0.3:
        along = (offsets @ axes[..., 1:])[straight] / distance[straight, 4, None, None]
        design, values = along ** np.arange(3), z[near[straight, :5], None] - z[some[straight], None, None]
        left = values - design @ np.linalg.pinv(design) @ values
        return float(np.sqrt(np.percentile((left**2).sum(axis=1), 30) / 0.71))  # that percentile of χ² with 2 degrees
    return float(np.percentile(np.abs(z[some] - z[near[:, 1:3]].mean(axis=1)), 25) / 0.39 / 3)


class Detail:
    """Simple kriging of residuals (m,), in metres, with Wendland's covariance over a few cells and none beyond.

    The weights solve (W + noise² / signal × I) w = residuals. Residuals within the noise are left alone.
    """

    def __init__(self, xy: np.ndarray, residuals: np.ndarray, noise: float, cell: float) -> None:
        self._buckets = None
        points, values = averaged(xy, residuals, size := cell / 4)
        while len(values) > MOST_POINTS:
            points, values = averaged(xy, residuals, size := size * 1.3)
        signal = np.mean(values**2) - noise**2
        if signal > 0.5 * noise**2 + 1e-18:
            tree = scipy.spatial.cKDTree(points, balanced_tree=False)
            crowded = np.median(tree.query(points[:: len(points) // 2000 + 1], [30])[0])
            self._buckets = Buckets(points, min(3 * cell, max(crowded, 3 * size)))
            matrix, nugget = self._buckets.matrix(), max(noise**2 / signal, 1e-4)
            system = scipy.sparse.linalg.LinearOperator(matrix.shape, lambda w: matrix @ w + nugget * w, dtype=float)
            # What is left unsolved is far below the noise, or else below a ten-thousandth of the residuals.
            enough = 0.02 * noise * len(values) ** 0.5
            self._weights = scipy.sparse.linalg.cg(
                system, values[self._buckets.order], rtol=1e-4, atol=enough, maxiter=400
            )[0]

    def __call__(self, targets: np.ndarray) -> np.ndarray:
        return np.zeros(len(targets)) if self._buckets is None else self._buckets.sums(targets, self._weights)
