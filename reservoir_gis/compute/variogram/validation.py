"""Kitanidis's tests of a variogram: each point is kriged from those before it."""

import math
from dataclasses import dataclass

import numpy as np
import scipy

from reservoir_gis.compute.search.neighbours import Ellipse
from reservoir_gis.model.variogram import Variogram


@dataclass(frozen=True)
class Validation:
    """Kitanidis's statistics for `count` points: the mean `q1` and the mean square `q2` of the standardised residuals.

    `normality` is Shapiro and Wilk's p. All are NaN where the test cannot be made.
    """

    count: int
    q1: float = math.nan
    q2: float = math.nan
    normality: float = math.nan

    @property
    def q1_limit(self) -> float:
        """The size that Q1 stays within, 95 times in 100, if the variogram is right."""
        return 2 / math.sqrt(max(self.count - 1, 1))

    @property
    def q2_limits(self) -> tuple[float, float]:
        """The same for Q2, from χ²."""
        free = max(self.count - 1, 1)
        return scipy.special.chdtri(free, 0.975) / free, scipy.special.chdtri(free, 0.025) / free

    @property
    def biased(self) -> bool:
        """Whether Q1 is beyond its limit."""
        return abs(self.q1) > self.q1_limit

    @property
    def overstates_errors(self) -> bool:
        """Whether Q2 is below its lower limit."""
        return self.q2 < self.q2_limits[0]

    @property
    def understates_errors(self) -> bool:
        """Whether Q2 is above its upper limit."""
        return self.q2 > self.q2_limits[1]

    @property
    def valid(self) -> bool:
        """Whether the test could be made, and both statistics are within their limits."""
        if math.isnan(self.q1) or math.isnan(self.q2):
            return False
        return not (self.biased or self.overstates_errors or self.understates_errors)


def validate(variogram: Variogram, xy: np.ndarray, z: np.ndarray) -> Validation:
    """Return the test of a variogram on values (n,) at positions (n, 2), which must all differ.

    The residuals, predicted minus measured, are one Cholesky solve on the increments.
    """
    rounded = Ellipse(variogram.ratio, variogram.angle).rounded(xy - xy[0])
    gamma = variogram(scipy.spatial.distance.cdist(rounded, rounded))
    try:
        lower = np.linalg.cholesky(gamma[1:, :1] + gamma[:1, 1:] - gamma[1:, 1:])
    except np.linalg.LinAlgError:
        return Validation(len(z))
    if len(z) < 2:
        return Validation(len(z))
    errors = scipy.linalg.solve_triangular(lower, z[0] - z[1:], lower=True)
    normality = scipy.stats.shapiro(errors).pvalue if len(errors) >= 3 and np.ptp(errors) > 0 else math.nan
    return Validation(len(z), float(errors.mean()), float(np.mean(errors**2)), float(normality))
