"""The change of a bed, measured by reading one survey's map at the soundings of another."""

from dataclasses import dataclass, replace

import numpy as np
import scipy

from reservoir_gis.compute.interpolation.base import Estimate, Interpolator, References, estimate, merge_repeats
from reservoir_gis.compute.interpolation.shore import Shore, posterior_estimate, posterior_references
from reservoir_gis.compute.lines.stretches import position_groups
from reservoir_gis.compute.shore.observations import Observations, observe
from reservoir_gis.compute.shore.posterior import condition
from reservoir_gis.compute.shore.prior import Prior, learn_hyperparameters
from reservoir_gis.compute.shore.shoreline import Domain
from reservoir_gis.compute.shore.sites import choose_sites
from reservoir_gis.compute.shore.uncertainty import Uncertainty, assess
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.findings import Message, phrase
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.sampling import subsample

LEAST_PAIRED = 0.7
WIDESPREAD = 85  # the percentile of the water whose change is no exception
SHARP = 3.0  # times that
MOST_TESTED = 20_000
LEAST_CHANGE = 0.01  # metres: the size that is allowed for, even if none was measured


@dataclass(frozen=True, eq=False)
class Measured:
    """A survey's soundings (m, 2) and levels (m,), and how far each stands above a reference bed, in metres.

    `gap` is the distance to that bed's nearest sounding, and `paired` marks those that have one right beside them.
    """

    xy: np.ndarray
    z: np.ndarray
    change: np.ndarray
    gap: np.ndarray
    paired: np.ndarray
    paired_share: float  # of either survey's soundings, whichever is less

    @property
    def same_lines(self) -> bool:
        return self.paired_share >= LEAST_PAIRED


def _usual_step(tree: "scipy.spatial.cKDTree") -> float:
    """Return the median distance from a point to its nearest neighbour."""
    return np.median(tree.query(tree.data[subsample(tree.n, 5000)], [2])[0])


def measured_change(reference: Soundings, bed: Interpolator, other: Soundings, area: float) -> Measured:
    """Return how far the `other` soundings stand above the `bed` that was fitted to the `reference` soundings.

    Beside a reference sounding, the change is taken from that, and only the slope from the map. `area` is the water's,
    in m².
    """
    reference_xy, reference_z, _ = merge_repeats(reference.xy, reference.z)
    xy, z, _ = merge_repeats(other.xy, other.z)
    reference_tree = scipy.spatial.cKDTree(reference_xy)
    tree = scipy.spatial.cKDTree(xy)
    step = max(_usual_step(reference_tree), _usual_step(tree))
    reach = min(max(1.5 * step, 0.005 * area**0.5), 0.02 * area**0.5)
    gap, nearest = reference_tree.query(xy)
    paired = gap <= reach
    partner = nearest[paired]
    level = bed.predict(xy)
    level[paired] = reference_z[partner] + np.nan_to_num(level[paired] - bed.predict(reference_xy[partner]))
    reference_paired = tree.query(reference_xy)[0] <= reach
    return Measured(xy, z, z - level, gap, paired, float(min(paired.mean(), reference_paired.mean())))


def error_of_sharp_change(xy: np.ndarray, change: np.ndarray, water: np.ndarray) -> float:
    """Return what sharp change adds to the standard error of the mean change, in metres.

    Change (m,) at `xy` (m, 2) is sharp where it far exceeds that of most of the `water` (n, 2), as in a dredged pit. It
    may end anywhere between the line that crosses it and the next: each line's share is known to 1 / √12 of itself.
    """
    some = subsample(len(xy), MOST_TESTED)
    nearest = scipy.spatial.cKDTree(xy[some]).query(water)[1]
    found = change[some][nearest]
    found = found - np.median(found)
    widespread = SHARP * np.percentile(np.abs(found), WIDESPREAD)
    excess = np.sign(found) * np.maximum(np.abs(found) - widespread, 0)
    of_lines = np.bincount(position_groups(xy[some])[nearest], excess) / len(water)
    return float(np.linalg.norm(of_lines) / np.sqrt(12))


def _prior_of_change(bed: Interpolator, shore: Shore) -> Prior:
    """Return a prior for a field of either sign, which is zero on a waterline and larger where `bed` is deep."""
    prior = shore.posterior.prior
    mesh = prior.domain.mesh
    shoreline = prior.domain.shoreline
    if shoreline.level is not None:
        shoreline = replace(shoreline, level=0.0)
    z, variance = estimate(bed, mesh.xy)
    # Silt grows about as the square of depth, so where the depth is in doubt, more of it is to be expected.
    square_depth = np.maximum(shore.posterior.observations.datum - z, 0) ** 2
    if variance is not None:
        square_depth += variance
    features = prior.features.with_known_depth(np.sqrt(square_depth))
    return Prior(Domain(shoreline, mesh, least_depth=-np.inf), features, prior.process)


def _typical_change(observations: Observations, bed_error: Uncertainty | None) -> float:
    """Return the mean size of the change, in metres, mostly from where the reference bed's error adds little to it."""
    size = np.abs(observations.depth)
    weights = None
    if bed_error is not None:
        precision = 1 / (bed_error.at(observations.xy) ** 2 + (0.5 * size.mean()) ** 2 + 1e-12)
        weights = precision**2
    return max(float(np.average(size, weights=weights)), LEAST_CHANGE)


class Change(Interpolator):
    """The change from a reference `bed`, by the three stages of the shore-guided method. It is fitted to `Measured`.

    What is measured is r = change + e, where e is the error of the reference bed at that place. So the covariance of
    the sites is the change's plus e's: soundings beside the reference bed's own count fully, and those far from them
    hardly. On the `same_lines` e is taken as none. `bed` must have a `shore_model`.
    """

    _has_variance = True
    _refit_budget = 0

    def __init__(self, bed: Interpolator, same_lines: bool) -> None:
        shore = bed.shore_model
        assert isinstance(shore, Shore)
        self._prior = _prior_of_change(bed, shore)
        self._bed_error = None if same_lines else shore.uncertainty

    def _fit(self, xy: np.ndarray, z: np.ndarray, progress: Progress) -> None:
        observations = observe(self._prior.domain, xy, z)
        scale = _typical_change(observations, self._bed_error)
        observations = replace(observations, scale=scale, shared_error=self._bed_error)
        prior = learn_hyperparameters(self._prior, observations, progress.part(0.1, 0.42))
        sites = choose_sites(prior, observations, progress.part(0.42, 0.55))
        # The reference bed's depth, which is among the features, has the thalweg in it already.
        self._posterior = condition(prior, sites, observations, progress.part(0.55, 0.7), thalweg_passes=0)
        self._uncertainty = assess(self._posterior, progress.part(0.75, 1))

    def _estimate(self, targets: np.ndarray) -> Estimate:
        return posterior_estimate(self._posterior, self._uncertainty, targets)

    def _references(self, target: np.ndarray) -> References:
        return posterior_references(self._posterior, target)

    @property
    def error_of_mean(self) -> float:
        return self._uncertainty.of_mean

    @property
    def description(self) -> Message:
        return phrase("shore-guided")
