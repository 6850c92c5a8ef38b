"""Soundings as the methods on a mesh take them: those in the water, as depths below one level."""

from dataclasses import dataclass, replace
from typing import Protocol

import numpy as np
import scipy

from reservoir_gis.compute.geometry.outline import inside
from reservoir_gis.compute.shore.detail import sounding_noise
from reservoir_gis.compute.shore.shoreline import Domain
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Amount, Finding, finding, phrase

LEAST_NOISE = 0.01  # of the mean depth
MOST_UNUSED = 0.05  # of the soundings, beyond which those that lie on land are a doubt


class SharedError(Protocol):
    """An error that neighbouring observations have in common, such as that of a map which they were read against."""

    def at(self, xy: np.ndarray) -> np.ndarray:
        """Return its standard deviation (m,), in metres."""

    def covariance(self, xy: np.ndarray) -> np.ndarray:
        """Return its covariance (m, m), in m²."""


@dataclass(frozen=True, eq=False)
class Observations:
    """Positions `xy` (m, 2) and their `depth` (m,) below the level `datum`, all in metres.

    `noise` is the standard deviation of each one's own error, and `scale` the typical depth, which is the Gaussian
    process's unit. `beyond_shore` counts the soundings that were left out.
    """

    xy: np.ndarray
    depth: np.ndarray
    datum: float
    noise: float
    scale: float
    beyond_shore: int = 0
    shared_error: SharedError | None = None

    @property
    def relative_noise_variance(self) -> float:
        """The variance of each one's own error, over `scale` squared."""
        return max(LEAST_NOISE, self.noise / self.scale) ** 2

    def relative_error_covariance(self, xy: np.ndarray) -> np.ndarray:
        """Return the covariance (k, k) of the errors of observations at `xy` (k, 2), over `scale` squared."""
        covariance = self.relative_noise_variance * np.eye(len(xy))
        if self.shared_error is not None:
            covariance += self.shared_error.covariance(xy) / self.scale**2
        return covariance

    def take(self, which: np.ndarray) -> "Observations":
        """Return some of them, with the datum, the noise and the scale of all."""
        return replace(self, xy=self.xy[which], depth=self.depth[which])

    def with_soundings(self, domain: Domain, xy: np.ndarray, z: np.ndarray) -> "Observations":
        """Return other soundings of the same survey, with this datum, noise and scale. None may be in the water."""
        used = domain.contains(xy)
        return replace(self, xy=xy[used], depth=self.datum - z[used])


def observe(domain: Domain, xy: np.ndarray, z: np.ndarray) -> Observations:
    """Return the soundings in the water, as depths below the waterline or else below the highest of them."""
    used = domain.contains(xy)
    if not used.any():
        raise ReservoirError(phrase("none-in-water"))
    beyond_shore = _count_beyond_shore(domain, xy[~used])
    xy = xy[used]
    z = z[used]
    level = domain.shoreline.level
    datum = float(level if domain.pinned and level is not None else z.max())
    depth = datum - z
    if np.mean(depth < domain.least_depth) > 0.75:
        raise ReservoirError(phrase("most-above-shore", level=Amount(datum, 2)))
    noise = sounding_noise(xy, z, domain.mesh.cell)
    scale = float(np.abs(depth).mean()) or 1.0
    return Observations(xy, depth, datum, noise, scale, beyond_shore)


def _count_beyond_shore(domain: Domain, unused: np.ndarray) -> int:
    """Points of the waterline itself fall on either side of it by rounding, and nothing is lost with them."""
    if not len(unused):
        return 0
    on_shore = inside(domain.mesh.outline.buffer(0.05, quad_segs=1), unused)
    return int(np.sum(~on_shore))


def depths_around(domain: Domain, observations: Observations, xy: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return which of some positions (k, 2) have an observation, and the depth at each of those, over the scale.

    It is the median of the nearest observations, which a spike cannot move.
    """
    cell = domain.mesh.cell
    distance, near = scipy.spatial.cKDTree(observations.xy).query(xy, 9, distance_upper_bound=cell / 2)
    observed = distance[:, 0] < cell / 4
    padded = np.r_[observations.depth, np.nan]  # the tree numbers a missing neighbour one past the last
    depth = np.nanmedian(padded[near[observed]], axis=1) / observations.scale
    return observed, np.maximum(depth, domain.least_depth)


def shore_findings(domain: Domain, observations: Observations) -> list[Finding]:
    """Return where the soundings and the shoreline disagreed."""
    findings = []
    if unused := observations.beyond_shore:
        share = unused / (unused + len(observations.xy))
        findings.append(finding("beyond-shore", count=unused).weighed(share, share > MOST_UNUSED))
    if domain.pinned and domain.mesh.outline is not domain.shoreline.outline:
        findings.append(finding("deep-at-shore"))
    return findings
