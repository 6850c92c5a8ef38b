"""Shore-guided interpolation: the three stages of `compute.shore`, run in turn."""

from copy import copy
from typing import Self

import numpy as np

from reservoir_gis.compute.interpolation.base import MOST_REFERENCES, Estimate, Interpolator, References, fit
from reservoir_gis.compute.shore.field import stencil_at
from reservoir_gis.compute.shore.mesh import Mesh
from reservoir_gis.compute.shore.observations import Observations, depths_around, observe, shore_findings
from reservoir_gis.compute.shore.posterior import Posterior, condition, refit, site_weights
from reservoir_gis.compute.shore.prior import Prior, has_same_dam, learn_hyperparameters, read_shoreline, within_bounds
from reservoir_gis.compute.shore.shoreline import Shoreline, domain_for
from reservoir_gis.compute.shore.sites import choose_sites
from reservoir_gis.compute.shore.uncertainty import Uncertainty, assess, held_out_errors
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, Message, finding, phrase
from reservoir_gis.support.progress import Progress


def require_outline(shoreline: Shoreline) -> None:
    """Raise unless there is an outline for the bed to follow."""
    if shoreline.outline is None:
        raise ReservoirError(phrase("shore-needs-boundary"))


def posterior_estimate(posterior: Posterior, uncertainty: Uncertainty | None, targets: np.ndarray) -> Estimate:
    """Return the levels (m,) at positions (m, 2), and their variances if the uncertainty is given."""
    stencil = stencil_at(posterior.prior.domain, targets)
    z = posterior.observations.datum - posterior.depth.at(targets, stencil)
    if uncertainty is None:
        return z, None
    return z, uncertainty.prediction_variance(stencil)


def posterior_references(posterior: Posterior, target: np.ndarray) -> References:
    """Return the sites that weigh most at one position (1, 2)."""
    observations = posterior.observations
    weights = site_weights(posterior, target)
    heaviest = np.argsort(-np.abs(weights))[:MOST_REFERENCES]
    xy = posterior.sites.xy[heaviest]
    _, depth = depths_around(posterior.prior.domain, observations, xy)
    return References(xy, observations.datum - depth * observations.scale, weights[heaviest])


class Shore(Interpolator):
    """A Gaussian process for depth whose shape follows the shoreline. Once fitted it has `posterior` and `uncertainty`.

    A refit has a posterior of its own. It gives no variance, and keeps the uncertainty of the fit that it came from.
    """

    posterior: Posterior
    uncertainty: Uncertainty
    _has_variance = True
    _refit_budget = 0

    def __init__(self, shoreline: Shoreline, mesh: Mesh | None = None) -> None:
        require_outline(shoreline)
        self._shoreline = shoreline
        self._mesh = mesh
        self._given_prior: Prior | None = None
        self._refits_detail = True

    def _fit(self, xy: np.ndarray, z: np.ndarray, progress: Progress) -> None:
        prior = self._given_prior
        domain = prior.domain if prior else domain_for(self._shoreline, xy, z, self._mesh)
        observations = observe(domain, xy, z)
        if prior is None:
            prior = read_shoreline(domain, observations, progress.part(0.1, 0.28))
            prior = learn_hyperparameters(prior, observations, progress.part(0.28, 0.42))
        sites = choose_sites(prior, observations, progress.part(0.42, 0.55))
        # The hints move the deepest line a little, so the map itself follows it once more. A refit need not.
        passes = 2 if prior.dam and self._has_variance else 1
        self.posterior = condition(prior, sites, observations, progress.part(0.55, 0.7), thalweg_passes=passes)
        self.uncertainty = assess(self.posterior, progress.part(0.75, 1))

    def _refitted(self, xy: np.ndarray, z: np.ndarray, progress: Progress) -> Self:
        other = copy(self)
        other.posterior = refit(self.posterior, xy, z, progress, self._refits_detail)
        other._has_variance = False
        return other

    def _transferred(self, xy: np.ndarray, z: np.ndarray, progress: Progress) -> Self:
        other = copy(self)
        other._given_prior = self.posterior.prior
        return fit(other, xy, z, progress)

    def _without_detail(self) -> Self:
        other = copy(self)
        other._refits_detail = False
        return other

    def _still_suits(self, xy: np.ndarray, z: np.ndarray) -> bool:
        prior = self.posterior.prior
        observations = self.posterior.observations.with_soundings(prior.domain, xy, z)
        return has_same_dam(prior, observations) and prior.domain.still_fits(xy, z)

    def _within_bounds(self, xy: np.ndarray, z: np.ndarray) -> np.ndarray:
        return within_bounds(self.posterior.prior, self.posterior.observations.datum, xy, z)

    def _estimate(self, targets: np.ndarray) -> Estimate:
        return posterior_estimate(self.posterior, self.uncertainty if self._has_variance else None, targets)

    def _references(self, target: np.ndarray) -> References:
        return posterior_references(self.posterior, target)

    @property
    def shore_model(self) -> Self:
        return self

    @property
    def error_of_mean(self) -> float:
        return self.uncertainty.of_mean

    @property
    def description(self) -> Message:
        return phrase("shore-guided")

    def _findings_of(self, observations: Observations) -> list[Finding]:
        findings = shore_findings(self.posterior.prior.domain, observations)
        if self._shoreline.level is None:
            findings.append(finding("no-shore-level"))
        return findings

    @property
    def findings(self) -> list[Finding]:
        return self._findings_of(self.posterior.observations)

    def _findings_on(self, xy: np.ndarray, z: np.ndarray) -> list[Finding]:
        return self._findings_of(observe(self.posterior.prior.domain, xy, z))

    def held_out_on(self, xy: np.ndarray, z: np.ndarray) -> np.ndarray:
        """Return the errors that it would have on held-out stretches of another survey, without mapping that."""
        prior = self.posterior.prior
        return held_out_errors(prior, observe(prior.domain, xy, z))
