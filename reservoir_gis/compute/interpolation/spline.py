"""A minimum-curvature spline with tension, bounded by the shoreline."""

from copy import copy
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
import scipy

from reservoir_gis.compute.interpolation.base import MOST_REFERENCES, Estimate, Interpolator, References
from reservoir_gis.compute.shore.detail import averaged
from reservoir_gis.compute.shore.field import DepthField, depth_field, unknown_field
from reservoir_gis.compute.shore.mesh import AXES, Mesh, solver
from reservoir_gis.compute.shore.observations import Observations, observe, shore_findings
from reservoir_gis.compute.shore.shoreline import Domain, Shoreline, domain_for
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, Message, phrase
from reservoir_gis.support.progress import Progress

DEFAULT_TENSION = 0.05
OVERSHOOT = 0.5  # of the soundings' range
_ANCHOR = 1e-10  # holds a pool with no soundings and no shore level at the mean depth


@dataclass(frozen=True, eq=False)
class _Plate:
    """The spline is the f (n,) of least fᵀ `energy` f + `data_weight` × its squared misfit to the soundings."""

    domain: Domain
    energy: "scipy.sparse.sparray"
    data_weight: float


class _NormalEquations(NamedTuple):
    """Soundings (k, 2) and their depths (k,), one to a cell; the `design` (k, n) that reads them; the matrix (n, n)."""

    xy: np.ndarray
    depth: np.ndarray
    design: "scipy.sparse.sparray"
    matrix: "scipy.sparse.sparray"


def _energies(mesh: Mesh, pinned: bool) -> tuple["scipy.sparse.sparray", "scipy.sparse.sparray"]:
    """Return the thin plate's energy (n, n) and the membrane's, from differences on the water alone."""
    plate = membrane = scipy.sparse.csr_array((len(mesh), len(mesh)))
    for axis in AXES:
        ahead, step_ahead = mesh.slopes(axis, True, pinned)
        behind, step_behind = mesh.slopes(axis, False, pinned)
        if pinned:  # only a wall leaves a step missing; the bed runs level into it
            step_ahead = np.where(step_ahead == 0, 1, step_ahead)
            step_behind = np.where(step_behind == 0, 1, step_behind)
        span = np.maximum(step_ahead + step_behind, 0.1) / 2
        weights = np.where((step_ahead > 0) & (step_behind > 0), 1 / np.sqrt(span), 0)
        curvature = scipy.sparse.diags_array(weights) @ (ahead + behind)
        plate = plate + curvature.T @ curvature
        membrane = membrane - ahead - behind
    across, step = mesh.slopes(AXES[0], True, False)
    below = mesh.links[AXES[1]]
    squares = np.flatnonzero((below >= 0) & (step > 0) & (step[below] > 0))
    twist = across[below[squares]] - across[squares]
    return plate + 2 * twist.T @ twist, membrane


def _plate_for(domain: Domain, observations: Observations, tension: float) -> _Plate:
    mesh = domain.mesh
    plate, membrane = _energies(mesh, domain.pinned)
    gap = max(mesh.gap(observations.xy) / mesh.cell, 1.0)
    energy = (1 - tension) * plate + (tension + 1e-5) / gap**2 * membrane
    # The noisier the soundings against the relief, the less the plate bends to each.
    data_weight = np.clip((0.06 * observations.depth.std() / max(observations.noise, 1e-9)) ** 2, 0.05, 3)
    return _Plate(domain, energy, float(data_weight))


def _normal_equations(plate: _Plate, observations: Observations) -> _NormalEquations:
    mesh = plate.domain.mesh
    xy, depth = averaged(observations.xy, observations.depth, mesh.cell)
    design = mesh.corners(xy)
    if plate.domain.pinned:
        design = scipy.sparse.diags_array(mesh.taper(xy)) @ design @ scipy.sparse.diags_array(1 / mesh.node_taper)
    matrix = plate.energy + plate.data_weight * (design.T @ design) + _ANCHOR * scipy.sparse.eye_array(len(mesh))
    return _NormalEquations(xy, depth, design, matrix)


def _solve(plate: _Plate, observations: Observations, progress: Progress, with_detail: bool = True) -> DepthField:
    _, depth, design, matrix = _normal_equations(plate, observations)
    progress.check()
    nodes = solver(matrix)(plate.data_weight * (design.T @ depth) + _ANCHOR * depth.mean())
    # Beyond the last sounding a plate runs on along its slope, without end.
    low = min(depth.min(), 0)
    high = depth.max()
    margin = OVERSHOOT * (high - low)
    field = depth_field(plate.domain, np.clip(nodes, low - margin, high + margin))
    if with_detail:
        return field.with_detail(observations.xy, observations.depth, observations.noise)
    return field


class Spline(Interpolator):
    """A spline on the mesh of the water, with a `tension` from 0, a thin plate, to 1, a membrane.

    The tension is scaled by the gaps between soundings, not by the cell.
    """

    _refit_budget = 0

    def __init__(self, shoreline: Shoreline, tension: float | None = None, mesh: Mesh | None = None) -> None:
        self._shoreline = shoreline
        self._mesh = mesh
        self._tension = DEFAULT_TENSION if tension is None else tension
        self._refits_detail = True
        if not 0 <= self._tension <= 1:
            raise ReservoirError(phrase("tension-out-of-range", tension=str(tension)))

    def _fit(self, xy: np.ndarray, z: np.ndarray, progress: Progress) -> None:
        domain = domain_for(self._shoreline, xy, z, self._mesh)
        self._observations = observe(domain, xy, z)
        progress.report(0.1)
        self._plate = _plate_for(domain, self._observations, self._tension)
        self._depth = _solve(self._plate, self._observations, progress.part(0.55, 1))

    def _refitted(self, xy: np.ndarray, z: np.ndarray, progress: Progress) -> Self:
        other = copy(self)
        observations = self._observations.with_soundings(self._plate.domain, xy, z)
        if len(observations.xy):
            other._observations = observations
            other._depth = _solve(self._plate, observations, progress, self._refits_detail)
        else:
            other._depth = unknown_field(self._plate.domain)
        return other

    def _without_detail(self) -> Self:
        other = copy(self)
        other._refits_detail = False
        return other

    def _still_suits(self, xy: np.ndarray, z: np.ndarray) -> bool:
        return self._plate.domain.still_fits(xy, z)

    def _estimate(self, targets: np.ndarray) -> Estimate:
        return self._observations.datum - self._depth.at(targets), None

    def _references(self, target: np.ndarray) -> References:
        xy, depth, design, matrix = _normal_equations(self._plate, self._observations)
        corners = self._plate.domain.mesh.corners(target).toarray()[0]
        weights = self._plate.data_weight * (design @ solver(matrix)(corners))
        heaviest = np.argsort(-np.abs(weights))[:MOST_REFERENCES]
        return References(xy[heaviest], self._observations.datum - depth[heaviest], weights[heaviest])

    @property
    def description(self) -> Message:
        return phrase("spline", tension=self._tension)

    @property
    def findings(self) -> list[Finding]:
        return shore_findings(self._plate.domain, self._observations)

    def _findings_on(self, xy: np.ndarray, z: np.ndarray) -> list[Finding]:
        return shore_findings(self._plate.domain, observe(self._plate.domain, xy, z))
