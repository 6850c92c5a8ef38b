"""The third stage: how far the bed may lie from a posterior's mean.

The process's variance is the prior's less diag(k K⁻¹ kᵀ). It is calibrated on stretches of soundings that are held
out, and then corrected for each thing that the process does not know of: the thalweg, the dam and the other soundings.
"""

from dataclasses import dataclass

import numpy as np
import scipy

from reservoir_gis.compute.lines.stretches import position_groups
from reservoir_gis.compute.shore.features import Places, take
from reservoir_gis.compute.shore.field import Stencil, stencil_at, without_taper
from reservoir_gis.compute.shore.observations import Observations, depths_around
from reservoir_gis.compute.shore.posterior import Posterior, Residuals, residual_field
from reservoir_gis.compute.shore.prior import Prior
from reservoir_gis.compute.shore.process import inverse_of
from reservoir_gis.compute.shore.sites import site_covariance, spread_sites
from reservoir_gis.model.volume import Z_95
from reservoir_gis.support.parallel import chunks, run_parallel
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.sampling import subsample

# Beds have spurs and gullies that no line saw. Where a dam's face is modelled, its misfit no longer widens the band.
CAUTION = 1.25
CAUTION_AT_A_DAM = 1.4
ON_THE_FACE = 0.1  # the share of the valley's variance that is kept where a dam's face hides it
THALWEG_ERROR = 0.6  # of the distance by which the thalweg moved the bed
VOLUME_SAMPLE = 1000
FEWEST_GROUPS = 5  # fewer widen the interval no further; the priors then count for more than the soundings


@dataclass(frozen=True, eq=False)
class Uncertainty:
    """The errors of a posterior, in metres.

    `untapered` (n,) is the standard error at the nodes, and `of_mean` that of the mean depth. `noise_variance`, in m²,
    is a sounding's own. `held_out` (s,) are the errors at the sites, each with its whole stretch of soundings left out.
    `site_precision` (s, s) is K⁻¹, for the sites with the features `site_places`.
    """

    prior: Prior
    site_places: Places
    site_precision: np.ndarray
    untapered: np.ndarray
    of_mean: float
    noise_variance: float
    held_out: np.ndarray

    def at(self, xy: np.ndarray) -> np.ndarray:
        """Return the standard error (m,) of the bed at positions (m, 2)."""
        return stencil_at(self.prior.domain, xy).read(self.untapered)

    def prediction_variance(self, stencil: Stencil) -> np.ndarray:
        """Return the variance (m,), in m², of a new sounding about the mean."""
        return stencil.read(self.untapered) ** 2 + self.noise_variance

    def covariance(self, xy: np.ndarray) -> np.ndarray:
        """Return the covariance (m, m), in m²: the process's correlations, with the standard errors of `at`."""
        process = self.prior.process
        places = self.prior.features.at(xy)
        with_sites = process.covariance(places, self.site_places)
        covariance = process.covariance(places, places) - with_sites @ self.site_precision @ with_sites.T
        error = self.at(xy)
        scale = error / np.sqrt(np.maximum(np.diag(covariance), 1e-9))
        # A little of each error is its own: the soundings between the sites have used up some of the correlation.
        return 0.9 * scale[:, None] * covariance * scale + 0.1 * np.diag(error**2)


def assess(posterior: Posterior, progress: Progress) -> Uncertainty:
    """Return the errors of a posterior that was given all the observations which its sites were chosen from."""
    observations = posterior.observations
    precision, _ = inverse_of(posterior.sites.covariance)
    held_out, scores = _hold_out_groups(posterior.sites.group, _site_depths(posterior), precision)
    factor = observations.scale * _calibration(posterior, scores)

    error = factor * np.sqrt(_process_variance(posterior, progress))
    # Where the thalweg has moved the bed far, much hangs on where it really runs.
    error = np.hypot(error, THALWEG_ERROR * posterior.thalweg_shift)
    error *= _factor_for_dam(posterior)
    error *= _factor_for_other_soundings(posterior)

    return Uncertainty(
        prior=posterior.prior,
        site_places=posterior.sites.places,
        site_precision=precision,
        untapered=without_taper(posterior.prior.domain, error),
        of_mean=factor * float(np.sqrt(_variance_of_mean(posterior, precision))) * _allowance_for_few(posterior),
        noise_variance=observations.relative_noise_variance * observations.scale**2,
        held_out=observations.scale * held_out,
    )


def _site_depths(posterior: Posterior) -> np.ndarray:
    return depths_around(posterior.prior.domain, posterior.observations, posterior.sites.xy)[1]


def _hold_out_groups(group: np.ndarray, depth: np.ndarray, precision: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return each site's error (s,) with its `group` left out, over the scale; and its size in standard errors (s,).

    Holding out the sites I leaves the errors ([K⁻¹]_II)⁻¹ [K⁻¹y]_I, with the covariance ([K⁻¹]_II)⁻¹.
    """
    weights = precision @ depth
    errors = np.empty(len(depth))
    scores = np.empty(len(depth))
    for each in np.unique(group):
        members = group == each
        covariance = np.linalg.inv(precision[np.ix_(members, members)])
        errors[members] = covariance @ weights[members]
        scores[members] = np.abs(errors[members]) / np.sqrt(np.diag(covariance))
    return errors, scores


def held_out_errors(prior: Prior, observations: Observations) -> np.ndarray:
    """Return the errors, in metres, that a posterior of these observations would have on held-out stretches."""
    xy, _, group = spread_sites(prior, observations)
    covariance = site_covariance(prior, observations, xy, prior.features.at(xy))
    _, depth = depths_around(prior.domain, observations, xy)
    return observations.scale * _hold_out_groups(group, depth, inverse_of(covariance)[0])[0]


def _allowance_for_few(posterior: Posterior) -> float:
    """Return Student's t over the normal factor. A few lines that resemble each other measure an error badly."""
    groups = max(len(np.unique(posterior.sites.group)), FEWEST_GROUPS)
    return float(scipy.special.stdtrit(groups - 1, 0.975) / Z_95)


def _calibration(posterior: Posterior, scores: np.ndarray) -> float:
    """Return the factor on standard errors that puts 95% of held-out sites in their band. Few groups move it less."""
    groups = len(np.unique(posterior.sites.group))
    evidence = groups / (groups + 8)
    needed = np.percentile(scores, 95) / Z_95
    if posterior.prior.dam:
        return CAUTION_AT_A_DAM * float(np.clip(needed, 0.9, 3) ** evidence)
    return CAUTION * float(np.clip(needed, 0.5, 3) ** evidence)


def _process_variance(posterior: Posterior, progress: Progress) -> np.ndarray:
    """Return the variance (n,) that the sites leave at the nodes."""
    prior = posterior.prior
    sites = posterior.sites
    lower = scipy.linalg.cholesky(sites.covariance, lower=True)
    whitening = scipy.linalg.lapack.dtrtri(lower, lower=1)[0]

    def explained_in(part: slice) -> np.ndarray:
        """Return diag(k K⁻¹ kᵀ), as the squares of L⁻¹ kᵀ. Bands of rows pass over most of the zeros of L⁻¹."""
        cross = sites.node_covariance[part]
        total = np.zeros(len(cross))
        for rows in chunks(len(whitening), 128):
            white = cross[:, : rows.stop] @ whitening[rows, : rows.stop].T
            total += np.einsum("ij,ij->i", white, white)
        return total

    explained = np.concatenate(run_parallel(explained_in, chunks(len(prior.domain.mesh), 2000), progress))
    return np.maximum(prior.process.variance(prior.features.nodes) - explained, 0)


def _factor_for_dam(posterior: Posterior) -> np.ndarray | float:
    """Return the factor (n,) by which a dam's face, which is known better than the valley, narrows the error."""
    dam = posterior.prior.dam
    if dam is None:
        return 1.0
    exposed = np.sqrt(np.maximum(posterior.exposed, ON_THE_FACE))
    return exposed * np.sqrt(posterior.prior.domain.mesh.distance / dam.valley.distance)


def _factor_for_other_soundings(posterior: Posterior) -> np.ndarray | float:
    """Return the factor (n,) by which the soundings between the sites narrow the error near them."""
    residuals = posterior.residuals
    if residuals is None or not residuals.values.any():
        return 1.0
    mesh = posterior.prior.domain.mesh
    gap = scipy.spatial.cKDTree(residuals.xy).query(mesh.xy)[0]
    nearness = np.exp(-((gap / posterior.sites.spacing) ** 2))
    return 1 - (1 - _share_left(posterior, residuals)) * nearness


def _share_left(posterior: Posterior, residuals: Residuals) -> float:
    """Return the share of the residuals on a seventh of the stretches that those on the others do not predict."""
    held = position_groups(residuals.xy) % 7 == 1
    if held.all() or not held.any():
        return 1.0
    domain = posterior.prior.domain
    others = Residuals(residuals.xy[~held], residuals.values[~held])
    field = residual_field(domain, others, posterior.observations.noise, posterior.sites.spacing)
    left = residuals.values[held] - domain.mesh.corners(residuals.xy[held]) @ field
    return float(np.clip(np.sqrt(np.mean(left**2) / np.mean(residuals.values[held] ** 2)), 0.1, 1))


def _variance_of_mean(posterior: Posterior, precision: np.ndarray) -> float:
    """Return the process's variance of the mean depth, from a sample of the nodes."""
    prior = posterior.prior
    sample = subsample(len(prior.domain.mesh), VOLUME_SAMPLE, seed=0)
    shares = posterior.exposed[sample] / len(sample)
    places = take(prior.features.nodes, sample)
    with_sites = shares @ posterior.sites.node_covariance[sample]
    before = shares @ prior.process.covariance(places, places) @ shares
    return max(before - with_sites @ precision @ with_sites, 0)
