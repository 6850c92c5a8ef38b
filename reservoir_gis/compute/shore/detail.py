"""What is finer than the mesh: thinning the soundings, their noise, and the last step that honours them."""

import numpy as np
import scipy

from reservoir_gis.compute.lines.stretches import thinned
from reservoir_gis.compute.shore.compact import Buckets
from reservoir_gis.support.sampling import subsample

MOST_POINTS = 50_000
NOISE_SAMPLE = 20_000


def averaged(xy: np.ndarray, values: np.ndarray, cell: float) -> tuple[np.ndarray, np.ndarray]:
    """Return the mean position (k, 2) and the mean value (k,) in each occupied square of `cell` metres."""
    points, group = thinned(xy, cell)
    return points, np.bincount(group, values) / np.bincount(group)


def spread_out(xy: np.ndarray, count: int, finest: float) -> tuple[np.ndarray, float]:
    """Return the indices of at most `count` evenly spread points of `xy` (m, 2), and their spacing in metres.

    The spacing is no less than `finest`.
    """
    sample = subsample(len(xy), 60_000)
    points = xy[sample]
    cell = finest
    while len(centres := thinned(points, cell)[0]) > count:
        cell *= max(1.04, (len(centres) / count) ** 0.5)
    nearest = scipy.spatial.cKDTree(points).query(centres)[1]
    return sample[np.unique(nearest)], cell


def sounding_noise(xy: np.ndarray, z: np.ndarray, cell: float) -> float:
    """Return the standard deviation of a sounding's own error, in metres.

    It is the disagreement between passes over one place where there are many, and else the jitter along a line.
    """
    if len(z) < 12:
        return 0.0
    sample = subsample(len(z), NOISE_SAMPLE)
    distance, near = scipy.spatial.cKDTree(xy).query(xy[sample], 12)

    other_pass = np.abs(near - sample[:, None]) > 60
    close = (distance < np.minimum(cell / 3, 2 * np.median(distance[:, 1]))) & (distance < 0.2 * distance[:, -1:])
    revisit = other_pass & close
    revisited = revisit.any(axis=1)
    if revisited.sum() > max(30, 0.005 * len(sample)):
        partner = near[np.arange(len(sample)), revisit.argmax(axis=1)]
        squares = (z[partner] - z[sample])[revisited] ** 2
        noise = float(np.sqrt(np.mean(np.minimum(squares, np.percentile(squares, 98))) / 2))
        if noise < max(1.0, 0.5 * z.std()):  # more than that is no noise, but passes on different datums
            return noise

    # Along a line, what a parabola through five neighbours leaves over is noise. Elsewhere the bed's slope is in it.
    offsets = xy[near[:, :5]] - xy[sample, None]
    spread, axes = np.linalg.eigh(offsets.mT @ offsets)
    straight = (spread[:, 0] < 0.05 * spread[:, 1]) & (distance[:, 4] < 8 * cell)
    if straight.mean() > 0.3:
        along = (offsets @ axes[..., 1:])[straight] / distance[straight, 4, None, None]
        design = along ** np.arange(3)
        values = z[near[straight, :5], None] - z[sample[straight], None, None]
        residuals = values - design @ np.linalg.pinv(design) @ values
        sum_of_squares = np.percentile((residuals**2).sum(axis=1), 30)
        return float(np.sqrt(sum_of_squares / 0.71))  # that percentile of χ² with 2 degrees of freedom
    roughness = np.abs(z[sample] - z[near[:, 1:3]].mean(axis=1))
    return float(np.percentile(roughness, 25) / 0.39 / 3)


class Detail:
    """Simple kriging of residuals (m,), in metres, with Wendland's covariance over a few cells and none beyond.

    The weights solve (W + noise² / signal × I) w = residuals. Residuals within the noise are left alone.
    """

    def __init__(self, xy: np.ndarray, residuals: np.ndarray, noise: float, cell: float) -> None:
        self._buckets = None
        size = cell / 4
        points, values = averaged(xy, residuals, size)
        while len(values) > MOST_POINTS:
            size *= 1.3
            points, values = averaged(xy, residuals, size)
        signal = np.mean(values**2) - noise**2
        if not signal > 0.5 * noise**2 + 1e-18:
            return
        tree = scipy.spatial.cKDTree(points, balanced_tree=False)
        reach_of_thirty = np.median(tree.query(points[subsample(len(points), 2000)], [30])[0])
        self._buckets = Buckets(points, min(3 * cell, max(reach_of_thirty, 3 * size)))
        matrix = self._buckets.matrix()
        nugget = max(noise**2 / signal, 1e-4)
        system = scipy.sparse.linalg.LinearOperator(matrix.shape, lambda w: matrix @ w + nugget * w, dtype=float)
        # What is left unsolved is far below the noise, or else below a ten-thousandth of the residuals.
        tolerance = 0.02 * noise * len(values) ** 0.5
        self._weights, _ = scipy.sparse.linalg.cg(
            system, values[self._buckets.order], rtol=1e-4, atol=tolerance, maxiter=400
        )

    def __call__(self, targets: np.ndarray) -> np.ndarray:
        """Return the kriged residuals (m,) at positions (m, 2)."""
        if self._buckets is None:
            return np.zeros(len(targets))
        return self._buckets.sums(targets, self._weights)
