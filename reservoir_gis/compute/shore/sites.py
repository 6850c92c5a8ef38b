"""The few hundred places at which the process is conditioned, with their covariances.

These are the costly part of a posterior. They depend on where the boat went and hardly on what it found, so a refit
keeps them, and uses those sites that still have a sounding.
"""

from dataclasses import dataclass

import numpy as np

from reservoir_gis.compute.lines.stretches import position_groups
from reservoir_gis.compute.shore.detail import spread_out
from reservoir_gis.compute.shore.features import Places
from reservoir_gis.compute.shore.observations import Observations
from reservoir_gis.compute.shore.prior import Prior, in_valley
from reservoir_gis.compute.shore.thalweg import runs_to_one_end
from reservoir_gis.support.progress import Progress

SITES = 750


@dataclass(frozen=True, eq=False)
class Sites:
    """s evenly spread observations, at `xy` (s, 2) and about `spacing` metres apart, with their features `places`.

    `covariance` (s, s) is K, among them and with their errors, and `node_covariance` (n, s) is k, between the nodes
    and them. `group` (s,) numbers the straight stretch of soundings that each is on.

    The rest tells how far a thalweg can be trusted: see `Mesh.openness` and `runs_to_one_end`.
    """

    xy: np.ndarray
    spacing: float
    places: Places
    group: np.ndarray
    covariance: np.ndarray
    node_covariance: np.ndarray
    openness: float
    is_valley: bool
    valley_length: float


def spread_sites(prior: Prior, observations: Observations, most: int = SITES) -> tuple[np.ndarray, float, np.ndarray]:
    """Return the positions (s, 2) of at most `most` observations off the dam's face, their spacing and their groups."""
    valley = in_valley(prior, observations)
    chosen, spacing = spread_out(valley.xy, most, prior.domain.mesh.cell / 2)
    return valley.xy[chosen], spacing, position_groups(valley.xy)[chosen]


def site_covariance(prior: Prior, observations: Observations, xy: np.ndarray, places: Places) -> np.ndarray:
    """Return K (s, s): the covariance of sites at `xy` with the features `places`, and of their errors."""
    covariance = prior.process.covariance(places, places) + np.diag(prior.process.noise(places))
    return covariance + observations.relative_error_covariance(xy)


def choose_sites(prior: Prior, observations: Observations, progress: Progress, most: int = SITES) -> Sites:
    """Return at most `most` sites among the observations, with their covariances."""
    mesh = prior.domain.mesh
    xy, spacing, group = spread_sites(prior, observations, most)
    places = prior.features.at(xy)
    is_valley, valley_length = runs_to_one_end(mesh, observations.xy[observations.depth.argmax()])
    return Sites(
        xy=xy,
        spacing=spacing,
        places=places,
        group=group,
        covariance=site_covariance(prior, observations, xy, places),
        node_covariance=prior.process.covariance(prior.features.nodes, places, progress),
        openness=mesh.openness(observations.xy),
        is_valley=is_valley,
        valley_length=valley_length,
    )
