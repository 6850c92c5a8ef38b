"""The second stage: the bed, given soundings.

With K the covariance of the sites and their errors, k that of the nodes with the sites, and y the sites' depths, the
mean is k K⁻¹ y (Rasmussen and Williams 2006, equation 2.25). Soft observations along the thalweg then join y, the dam's
face cuts the valley off, and the soundings between the sites add what is left.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import scipy

from reservoir_gis.compute.shore.detail import averaged
from reservoir_gis.compute.shore.features import take
from reservoir_gis.compute.shore.field import DepthField, depth_field, unknown_field
from reservoir_gis.compute.shore.mesh import solver
from reservoir_gis.compute.shore.observations import Observations, depths_around
from reservoir_gis.compute.shore.prior import Prior
from reservoir_gis.compute.shore.shoreline import Domain
from reservoir_gis.compute.shore.sites import Sites
from reservoir_gis.compute.shore.thalweg import depth_hints, drained_paths, drawn_paths, hints_to_the_dam, without_sills
from reservoir_gis.support.progress import Progress

# The share of its depth that a hint along the thalweg claims, and its relative error. A lake may well have sills.
DRAWN_THALWEG = (1.0, 0.05)
DAMMED_THALWEG = (0.96, 0.08)
VALLEY_THALWEG = (0.96, 0.2)
LAKE_THALWEG = (0.96, 0.8)
MOST_TRIBUTARIES = 150


class Residuals(NamedTuple):
    """What the process leaves over, in metres: `values` (m,) at positions `xy` (m, 2)."""

    xy: np.ndarray
    values: np.ndarray


@dataclass(frozen=True, eq=False)
class Posterior:
    """The `depth` that is expected under a prior, given observations.

    The errors need the rest. `thalweg_shift` (n,) is how many metres the thalweg moved each node, and `exposed` (n,)
    the chance that no dam covers the valley there. `residuals` is None where the sites are as dense as the nodes.
    """

    prior: Prior
    sites: Sites
    observations: Observations
    depth: DepthField
    thalweg_shift: np.ndarray
    exposed: np.ndarray
    residuals: Residuals | None


class _SiteDepths(NamedTuple):
    """Which sites (s,) have an observation, and the depths of those, over the scale."""

    observed: np.ndarray
    depth: np.ndarray


class SoftObservations(NamedTuple):
    """Depths (h,) at some nodes (h,) that were inferred and not sounded, with a standard error as a share of each."""

    nodes: np.ndarray
    depth: np.ndarray
    relative_error: float


def condition(
    prior: Prior,
    sites: Sites,
    observations: Observations,
    progress: Progress,
    *,
    thalweg_passes: int = 1,
    with_detail: bool = True,
) -> Posterior:
    """Return the posterior given observations, which may be fewer than those that the sites were chosen from.

    Each of the `thalweg_passes` follows the deepest line of the mean before it. Without detail the depth is smooth,
    and right only some cells away from a sounding.
    """
    domain = prior.domain
    given = _SiteDepths(*depths_around(domain, observations, sites.xy))
    plain = _mean_given_sites(sites, given)
    mean = plain
    for _ in range(thalweg_passes):
        mean = _follow_thalweg(prior, sites, observations, given, mean, progress)
    thalweg_shift = (mean - plain) * observations.scale

    nodes = mean * observations.scale
    exposed = np.ones(len(nodes))
    if prior.dam:
        nodes, exposed = prior.dam.cut(nodes)
    depth = depth_field(domain, nodes)

    sounded = _without_shared_error(observations, depth)
    residuals = None
    if sites.spacing >= 1.5 * domain.mesh.cell:
        xy, values = averaged(observations.xy, sounded, domain.mesh.cell / 2)
        residuals = Residuals(xy, values - depth.at(xy))
        depth = depth_field(domain, nodes + residual_field(domain, residuals, observations.noise, sites.spacing))
    if with_detail:
        depth = depth.with_detail(observations.xy, sounded, observations.noise)
    return Posterior(prior, sites, observations, depth, thalweg_shift, exposed, residuals)


def refit(posterior: Posterior, xy: np.ndarray, z: np.ndarray, progress: Progress, with_detail: bool) -> Posterior:
    """Return another posterior of the same prior and sites, given other soundings among the same lines."""
    prior = posterior.prior
    observations = posterior.observations.with_soundings(prior.domain, xy, z)
    if not len(observations.xy):
        return replace(posterior, depth=unknown_field(prior.domain))
    return condition(prior, posterior.sites, observations, progress, with_detail=with_detail)


def site_weights(posterior: Posterior, target: np.ndarray) -> np.ndarray:
    """Return K⁻¹ k: the weight (s,) of each site in the process's mean at one position (1, 2)."""
    prior = posterior.prior
    cross = prior.process.covariance(posterior.sites.places, prior.features.at(target))
    return np.linalg.solve(posterior.sites.covariance, cross[:, 0])


def residual_field(domain: Domain, residuals: Residuals, noise: float, spacing: float) -> np.ndarray:
    """Return what residuals add at the nodes (n,), in metres: a Matérn field that fades over the sites' `spacing`.

    Its precision is (κ² - ∇²)², which is sparse on the mesh.
    """
    mesh = domain.mesh
    xy, values = averaged(residuals.xy, residuals.values, mesh.cell)
    variance = np.mean(values**2)
    if variance <= 1e-18:
        return np.zeros(len(mesh))
    noise_variance = max(noise**2, 0.02 * variance)
    signal_variance = max(variance - noise_variance, 0.1 * variance)
    kappa_squared = (1.5 * mesh.cell / max(spacing, 2 * mesh.cell)) ** 2
    operator = kappa_squared * scipy.sparse.eye_array(len(mesh)) + mesh.laplacian(domain.pinned) * mesh.cell**2
    precision = operator @ operator * noise_variance / (4 * np.pi * kappa_squared * signal_variance)
    corners = mesh.corners(xy)
    return solver(precision + corners.T @ corners)(corners.T @ values)


def _solve(covariance: np.ndarray, values: np.ndarray) -> np.ndarray:
    return scipy.linalg.cho_solve(scipy.linalg.cho_factor(covariance), values)


def _mean_given_sites(sites: Sites, given: _SiteDepths) -> np.ndarray:
    weights = np.zeros(len(sites.xy))
    if given.observed.any():
        weights[given.observed] = _solve(sites.covariance[np.ix_(given.observed, given.observed)], given.depth)
    return sites.node_covariance @ weights


def _mean_given_both(
    prior: Prior, sites: Sites, given: _SiteDepths, soft: SoftObservations, noise_variance: float, progress: Progress
) -> np.ndarray:
    """Return the mean (n,) given the sites and soft observations together."""
    nodes = prior.features.nodes
    nodes_with_soft = prior.process.covariance(nodes, take(nodes, soft.nodes), progress)
    among_sites = sites.covariance[np.ix_(given.observed, given.observed)]
    among_soft = nodes_with_soft[soft.nodes] + np.diag((soft.relative_error * soft.depth) ** 2 + noise_variance)
    between = sites.node_covariance[soft.nodes][:, given.observed]
    solved = _solve(np.block([[among_sites, between.T], [between, among_soft]]), np.r_[given.depth, soft.depth])
    weights = np.zeros(len(sites.xy))
    weights[given.observed] = solved[: len(given.depth)]
    return sites.node_covariance @ weights + nodes_with_soft @ solved[len(given.depth) :]


def _follow_thalweg(
    prior: Prior, sites: Sites, observations: Observations, given: _SiteDepths, guess: np.ndarray, progress: Progress
) -> np.ndarray:
    """Return the mean (n,) again, with soft observations along the drawn thalweg or the deepest line of a `guess`."""
    domain = prior.domain
    drawn = domain.shoreline.thalweg
    can_infer = domain.pinned and given.observed.any() and sites.openness < 1
    if drawn is None and not can_infer:
        return guess
    mesh = domain.mesh
    xy, depth = averaged(observations.xy, observations.depth / observations.scale, mesh.cell / 2)
    if drawn is None:
        hints = _inferred_thalweg(prior, sites, given, guess, xy, depth)
    else:
        share, relative_error = DRAWN_THALWEG
        nodes, hinted = depth_hints(mesh, drawn_paths(mesh, drawn), xy, depth, falling=False)
        hints = SoftObservations(nodes, share * hinted, relative_error)
    if not len(hints.nodes):
        return guess
    mean = _mean_given_both(prior, sites, given, hints, observations.relative_noise_variance, progress)
    if prior.dam and hints.relative_error < 0.15:
        return without_sills(mesh, mean, hints.nodes, hints.depth, xy)
    return mean


def _inferred_thalweg(
    prior: Prior, sites: Sites, given: _SiteDepths, guess: np.ndarray, xy: np.ndarray, depth: np.ndarray
) -> SoftObservations:
    """Return hints on the ways down from the deepest site of each stretch of soundings, and on to the dam."""
    mesh = prior.domain.mesh
    dam = prior.dam
    if dam:
        share, relative_error = DAMMED_THALWEG
    elif sites.is_valley:
        share, relative_error = VALLEY_THALWEG
    else:
        share, relative_error = LAKE_THALWEG

    deepest_first = np.argsort(-given.depth, kind="stable")
    _, first_of_group = np.unique(sites.group[given.observed][deepest_first], return_index=True)
    deep_points = sites.xy[given.observed][deepest_first[np.sort(first_of_group)]]
    paths = drained_paths(mesh, guess, deep_points[:MOST_TRIBUTARIES])
    nodes, hinted = depth_hints(mesh, paths, xy, depth, falling=dam is not None)
    hinted = share * hinted

    if dam and len(toe := np.flatnonzero(dam.distance < 2 * mesh.cell)):
        more_nodes, more_hinted = hints_to_the_dam(
            mesh, guess, deep_points[0], given.depth.max(), toe, sites.valley_length, xy
        )
        nodes = np.r_[nodes, more_nodes]
        hinted = np.r_[hinted, more_hinted]
    return SoftObservations(nodes, hinted, relative_error / (1 - sites.openness))


def _without_shared_error(observations: Observations, smooth: DepthField) -> np.ndarray:
    """Return the observed depths (m,), less the part that is likely their shared error e.

    Of what the process leaves over, the share v / (v + var e) is kept, where v is its variance beyond that of e.
    """
    if observations.shared_error is None:
        return observations.depth
    expected = smooth.at(observations.xy)
    residuals = observations.depth - expected
    error_variance = observations.shared_error.at(observations.xy) ** 2
    signal_variance = max(np.mean(residuals**2 - error_variance), 0)
    return expected + residuals * signal_variance / (signal_variance + error_variance + 1e-12)
