"""The first stage: what the shoreline says of the bed.

Soundings enter here only through a few numbers, the dam's slope and the process's hyperparameters. So one prior serves
every fold of a cross-validation, and other surveys of the same water.
"""

import math
from dataclasses import dataclass, replace

import numpy as np

from reservoir_gis.compute.shore.dam import DamFace, dam_face
from reservoir_gis.compute.shore.detail import spread_out
from reservoir_gis.compute.shore.features import ShoreFeatures, shore_features
from reservoir_gis.compute.shore.observations import Observations, depths_around
from reservoir_gis.compute.shore.process import Process, default_process, estimate_hyperparameters
from reservoir_gis.compute.shore.shoreline import Domain
from reservoir_gis.support.findings import phrase
from reservoir_gis.support.progress import Progress

LEARNING_SITES = 280


@dataclass(frozen=True, eq=False)
class Prior:
    """A Gaussian `process` for the valley's depth over the shore's `features`, and the `dam` that cuts it off."""

    domain: Domain
    features: ShoreFeatures
    process: Process
    dam: DamFace | None = None


def read_shoreline(domain: Domain, observations: Observations, progress: Progress) -> Prior:
    """Return the prior of a bed, with the default hyperparameters."""
    step = progress.part(0, 1, str(phrase("reading-shoreline")))
    dam = _find_dam(domain, observations)
    features = shore_features(dam.valley if dam else domain.mesh, domain.pinned, step)
    return Prior(domain, features, default_process(domain.pinned), dam)


def learn_hyperparameters(prior: Prior, observations: Observations, progress: Progress) -> Prior:
    """Return the prior with the process that is most probable, given a few hundred of the observations."""
    step = progress.part(0, 1, str(phrase("learning-banks")))
    domain = prior.domain
    valley = in_valley(prior, observations)
    chosen, _ = spread_out(valley.xy, LEARNING_SITES, domain.mesh.cell / 2)
    xy = valley.xy[chosen]
    _, depth = depths_around(domain, valley, xy)
    errors = valley.relative_error_covariance(xy)
    return replace(prior, process=estimate_hyperparameters(prior.features.at(xy), depth, domain.pinned, errors, step))


def in_valley(prior: Prior, observations: Observations) -> Observations:
    """Return the observations that are not on the dam's face, or all of them if that would leave none."""
    if prior.dam is None:
        return observations
    on_face = prior.dam.holds(observations.xy, observations.depth)
    return observations if on_face.all() else observations.take(~on_face)


def has_same_dam(prior: Prior, observations: Observations) -> bool:
    """Return whether other observations show the prior's dam, or none where it has none."""
    dam = _find_dam(prior.domain, observations)
    if dam is None or prior.dam is None:
        return dam is prior.dam
    return math.isclose(dam.slope, prior.dam.slope, rel_tol=0.02)


def within_bounds(prior: Prior, datum: float, xy: np.ndarray, z: np.ndarray) -> np.ndarray:
    """Return levels (m,) at positions (m, 2), brought under a waterline at `datum` and out of the dam."""
    if prior.domain.pinned:
        z = np.minimum(z, datum)
    if prior.dam:
        z = np.maximum(z, datum - prior.dam.depth_at(xy))
    return z


def _find_dam(domain: Domain, observations: Observations) -> DamFace | None:
    if not domain.pinned or not len(observations.xy):
        return None
    return dam_face(domain.mesh, observations.xy, observations.depth)
