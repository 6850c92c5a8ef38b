"""Shore-guided interpolation: the process on a few hundred soundings, then the valley floor, then all the rest."""

import math
from copy import copy
from typing import Self

import numpy as np
import scipy

from reservoir_gis.compute.interpolation.base import Estimate, References, fit
from reservoir_gis.compute.interpolation.meshed import MOST_WEIGHTS, MeshedMethod, Shoreline
from reservoir_gis.compute.lines.grouping import held_out_groups, thinned
from reservoir_gis.compute.shore.dam import DamFace, dam_face
from reservoir_gis.compute.shore.detail import averaged
from reservoir_gis.compute.shore.features import Places, ShoreFeatures, take
from reservoir_gis.compute.shore.mesh import Mesh, solver
from reservoir_gis.compute.shore.process import Process, estimate_hyperparameters, inverse_of
from reservoir_gis.compute.shore.thalweg import (
    depth_hints,
    drained_paths,
    drawn_paths,
    hints_to_the_dam,
    runs_to_one_end,
    without_sills,
)
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, Message, finding, phrase
from reservoir_gis.support.parallel import chunks, run_parallel
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr

LEARNING_SITES, SITES = 280, 750
LEAST_NOISE = 0.01  # of the mean depth
# The share of its depth that a hint along the thalweg claims, and its doubt. A lake may well have sills.
THALWEGS = {"drawn": (1.0, 0.05), "dammed": (0.96, 0.08), "valley": (0.96, 0.2), "lake": (0.96, 0.8)}
ON_THE_FACE = 0.1  # the share of the valley's variance that is kept where a dam's face hides it
HINT_DOUBT = 0.6
VOLUME_SAMPLE = 1000
# Beds have spurs and gullies that no line saw. Where a dam's face is modelled, its misfit no longer widens the band.
CAUTION, CAUTION_AT_A_DAM = 1.25, 1.4


def spread_out(xy: np.ndarray, count: int, finest: float) -> tuple[np.ndarray, float]:
    """The numbers of at most `count` evenly spread points, and their spacing."""
    some, cell = np.arange(0, len(xy), len(xy) // 60_000 + 1), finest
    while len(centres := thinned(xy[some], cell)[0]) > count:
        cell *= max(1.04, (len(centres) / count) ** 0.5)
    return some[np.unique(scipy.spatial.cKDTree(xy[some]).query(centres)[1])], cell


class Shore(MeshedMethod):
    """The posterior of `shore.process` on the mesh, given up to 750 evenly spread soundings, the sites.

    With K (sites, sites) their covariance and noise, k (n, sites) that with the nodes, and y their depths, the mean is
    k K⁻¹ y and the variance is the prior's less diag(k K⁻¹ kᵀ). Inside, depths are in units of their mean.
    `held_out` (sites,) are the errors, in metres, with each site's whole line left out.
    """

    _has_variance = True
    _most_sites = SITES
    _dam: DamFace | None = None
    _exposed: np.ndarray  # (n,): the chance that no dam covers the valley there

    def __init__(self, shoreline: Shoreline, mesh: Mesh | None = None) -> None:
        if shoreline.outline is None:
            raise ReservoirError(tr("Shore-guided interpolation needs a boundary. Load one, or choose another method."))
        super().__init__(shoreline, mesh)
        self._learnt: Process | None = None

    def _transferred(self, xy: np.ndarray, z: np.ndarray, progress: Progress) -> Self:
        other = copy(self)
        other._given_mesh, other._learnt = self._mesh, self._process
        return fit(other, xy, z, progress)

    def _read_shoreline(self, xy: np.ndarray, depth: np.ndarray, progress: Progress) -> ShoreFeatures:
        if self._learnt:
            return self._features
        self._dam = dam_face(self._mesh, xy, depth) if self._pinned else None
        return ShoreFeatures(self._dam.valley if self._dam else self._mesh, self._pinned, progress)

    def _typical_depth(self, xy: np.ndarray, depth: np.ndarray) -> float:
        return float(np.abs(depth).mean())

    def _shared_errors(self, xy: np.ndarray) -> np.ndarray | float:
        """The covariance (m, m), in m², of errors in the data that are not each sounding's own."""
        return 0.0

    def _own_part(self, xy: np.ndarray, depth: np.ndarray) -> np.ndarray:
        """The depths without those errors, once the process has been solved."""
        return depth

    def _known_errors(self, xy: np.ndarray) -> np.ndarray:
        return self._floor * np.eye(len(xy)) + self._shared_errors(xy) / self._scale**2

    def _depths_at_sites(self, sites: np.ndarray, xy: np.ndarray, depth: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
        """Which sites have one of these soundings, and the median depth right around each, which spikes cannot move."""
        distance, near = scipy.spatial.cKDTree(xy).query(sites, 9, distance_upper_bound=self._mesh.cell / 2)
        present = distance[:, 0] < self._mesh.cell / 4
        values = np.nanmedian(np.r_[depth, np.nan][near[present]], axis=1) / self._scale
        return present, np.maximum(values, self._least_depth)

    def _covariance_with_nodes(self, places: Places, progress: Progress) -> np.ndarray:
        return self._process.covariance(self._features.nodes, places, progress)

    def _hyperparameters(self, xy: np.ndarray, depth: np.ndarray, progress: Progress) -> Process:
        few = xy[spread_out(xy, LEARNING_SITES, self._mesh.cell / 2)[0]]
        values = self._depths_at_sites(few, xy, depth)[1]
        return estimate_hyperparameters(self._features.at(few), values, self._pinned, self._known_errors(few), progress)

    def _prepare(self, xy: np.ndarray, depth: np.ndarray, progress: Progress) -> None:
        mesh = self._mesh
        self._features: ShoreFeatures = self._read_shoreline(
            xy, depth, progress.part(0, 0.4, tr("Reading the shoreline"))
        )
        self._openness = mesh.openness(xy)
        self._scale = self._typical_depth(xy, depth) or 1.0
        self._floor = max(LEAST_NOISE, self._noise / self._scale) ** 2
        self._is_valley, self._length = runs_to_one_end(mesh, xy[depth.argmax()])
        if self._dam and not (on_face := self._dam.holds(xy, depth)).all():
            xy, depth = xy[~on_face], depth[~on_face]
        step = progress.part(0.4, 0.7, tr("Learning the banks"))
        self._process: Process = self._learnt or self._hyperparameters(xy, depth, step)
        chosen, self._spacing = spread_out(xy, self._most_sites, mesh.cell / 2)
        self._sites, self._places = xy[chosen], self._features.at(xy[chosen])
        self._groups = held_out_groups(Soundings(xy, depth))[0][chosen]
        self._site_covariance = (
            self._process.covariance(self._places, self._places)
            + np.diag(self._process.noise(self._places))
            + self._known_errors(self._sites)
        )
        self._node_covariance = self._covariance_with_nodes(self._places, progress.part(0.7, 1))

    def _site_weights(self, present: np.ndarray, values: np.ndarray) -> np.ndarray:
        weights = np.zeros(len(present))
        if present.any():
            weights[present] = scipy.linalg.cho_solve(
                scipy.linalg.cho_factor(self._site_covariance[np.ix_(present, present)]), values
            )
        return weights

    def _hints(
        self, guess: np.ndarray, present: np.ndarray, values: np.ndarray, xy: np.ndarray, depth: np.ndarray
    ) -> tuple[np.ndarray, np.ndarray, float]:
        """Nodes on the deepest line of a guess (n,), their depths, and the relative doubt of those."""
        mesh, sites, drawn = self._mesh, self._sites[present], self._shoreline.thalweg
        if drawn is not None:
            share, doubt = THALWEGS["drawn"]
            nodes, hints = depth_hints(mesh, drawn_paths(mesh, drawn), xy, depth, falling=False)
            return nodes, share * hints, doubt
        share, doubt = THALWEGS["dammed" if self._dam else "valley" if self._is_valley else "lake"]
        order = np.argsort(-values, kind="stable")
        deepest = order[np.sort(np.unique(self._groups[present][order], return_index=True)[1])]
        nodes, hints = depth_hints(mesh, drained_paths(mesh, guess, sites[deepest[:150]]), xy, depth, bool(self._dam))
        hints = share * hints
        if self._dam and len(toe := np.flatnonzero(self._dam.distance < 2 * mesh.cell)):
            more = hints_to_the_dam(mesh, guess, sites[order[0]], values.max(), toe, self._length, xy)
            nodes, hints = np.r_[nodes, more[0]], np.r_[hints, more[1]]
        return nodes, hints, doubt / (1 - self._openness)

    def _with_thalweg(
        self, guess: np.ndarray, present: np.ndarray, values: np.ndarray, xy: np.ndarray, depth: np.ndarray,
        progress: Progress,
    ) -> np.ndarray:  # fmt: skip
        """The posterior mean (n,) again, with soft observations along the deepest line of a `guess` at it."""
        if self._shoreline.thalweg is None and not (self._pinned and present.any() and self._openness < 1):
            return guess
        xy, depth = averaged(xy, depth / self._scale, self._mesh.cell / 2)
        nodes, hints, doubt = self._hints(guess, present, values, xy, depth)
        if not len(nodes):
            return guess
        cross = self._covariance_with_nodes(take(self._features.nodes, nodes), progress)
        link, own = self._node_covariance[nodes][:, present], cross[nodes] + np.diag((doubt * hints) ** 2 + self._floor)
        system = np.block([[self._site_covariance[np.ix_(present, present)], link.T], [link, own]])
        both = scipy.linalg.cho_solve(scipy.linalg.cho_factor(system), np.r_[values, hints])
        weights = np.zeros(len(present))
        weights[present] = both[: len(values)]
        mean = self._node_covariance @ weights + cross @ both[len(values) :]
        return without_sills(self._mesh, mean, nodes, hints, xy) if self._dam and doubt < 0.15 else mean

    def _between_sites(self, xy: np.ndarray, residuals: np.ndarray) -> np.ndarray:
        """What the other soundings add: a Matérn field on the mesh, that fades over the spacing of the sites."""
        mesh = self._mesh
        xy, residuals = averaged(xy, residuals, mesh.cell)
        signal = np.mean(residuals**2)
        noise = max(self._noise**2, 0.02 * signal)
        if signal <= 1e-18:
            return np.zeros(len(mesh))
        decay = (1.5 * mesh.cell / max(self._spacing, 2 * mesh.cell)) ** 2
        root = decay * scipy.sparse.eye_array(len(mesh)) + mesh.laplacian(self._pinned) * mesh.cell**2
        reading, prior = mesh.corners(xy), root @ root * noise / (4 * np.pi * decay * max(signal - noise, 0.1 * signal))
        return solver(prior + reading.T @ reading)(reading.T @ residuals)

    def _solve(self, xy: np.ndarray, depth: np.ndarray, progress: Progress) -> np.ndarray:
        present, values = self._depths_at_sites(self._sites, xy, depth)
        nodes = plain = self._node_covariance @ self._site_weights(present, values)
        # The hints move the deepest line a little, so the map itself follows it once more. A held-out fit need not.
        for _ in range(2 if self._dam and self._has_variance else 1):
            nodes = self._with_thalweg(nodes, present, values, xy, depth, progress)
        self._hinted, nodes = (nodes - plain) * self._scale, nodes * self._scale
        nodes, self._exposed = self._dam.cut(nodes) if self._dam else (nodes, np.ones(len(nodes)))
        self._adopt(nodes)
        self._fine_depth = depth = self._own_part(xy, depth)
        self._leftover = averaged(xy, depth, self._mesh.cell / 2)
        if self._spacing < 1.5 * self._mesh.cell:
            return nodes
        self._leftover = self._leftover[0], self._leftover[1] - self._depth_at(self._leftover[0])
        return nodes + self._between_sites(*self._leftover)

    def _calibration(self, inverse: np.ndarray, values: np.ndarray) -> float:
        """The factor on standard errors that puts 95% of the soundings of held-out lines within their band.

        Holding out the sites I leaves the residuals ([K⁻¹]_II)⁻¹ [K⁻¹y]_I, with the covariance ([K⁻¹]_II)⁻¹.
        """
        weights, scores, self.held_out = inverse @ values, [], np.empty(len(values))
        for group in np.unique(self._groups):
            own = self._groups == group
            spread = np.linalg.inv(inverse[np.ix_(own, own)])
            self.held_out[own] = self._scale * spread @ weights[own]
            scores.append(np.abs(spread @ weights[own]) / np.sqrt(np.diag(spread)))
        found, evidence = np.percentile(np.concatenate(scores), 95) / 1.96, len(scores) / (len(scores) + 8)
        return (CAUTION_AT_A_DAM if self._dam else CAUTION) * float(
            np.clip(found, 0.9 if self._dam else 0.5, 3) ** evidence
        )

    def _gain_of_the_rest(self) -> float:
        """The share of the error that is left in the gaps once the soundings between the sites are used."""
        xy, residuals = self._leftover
        if self._spacing < 1.5 * self._mesh.cell or not residuals.any():
            return 1.0
        out = held_out_groups(Soundings(xy, residuals))[0] % 7 == 1
        if not 0 < out.sum() < len(out):
            return 1.0
        left = residuals[out] - self._mesh.corners(xy[out]) @ self._between_sites(xy[~out], residuals[~out])
        return float(np.clip(np.sqrt(np.mean(left**2) / np.mean(residuals[out] ** 2)), 0.1, 1))

    def _finish(self, xy: np.ndarray, depth: np.ndarray, progress: Progress) -> None:
        mesh, nodes, inverse = self._mesh, self._features.nodes, inverse_of(self._site_covariance)[0]
        factor = self._scale * self._calibration(inverse, self._depths_at_sites(self._sites, xy, depth)[1])
        self._inverse = inverse
        whitening = scipy.linalg.lapack.dtrtri(scipy.linalg.cholesky(self._site_covariance, lower=True), lower=1)[0]

        def explained_in(part: slice) -> np.ndarray:
            """diag(k K⁻¹ kᵀ), as the squares of L⁻¹ kᵀ. By bands of rows, most of the zeros of L⁻¹ are passed over."""
            cross, total = self._node_covariance[part], 0
            for rows in chunks(len(whitening), 128):
                white = cross[:, : rows.stop] @ whitening[rows, : rows.stop].T
                total += np.einsum("ij,ij->i", white, white)
            return np.asarray(total)

        explained = run_parallel(explained_in, chunks(len(mesh), 2000), progress)
        error = factor * np.sqrt(np.maximum(self._process.variance(nodes) - np.concatenate(explained), 0))
        # Where the thalweg has moved the bed far, much hangs on where it really runs.
        error = np.hypot(error, HINT_DOUBT * self._hinted)
        exposed = np.sqrt(np.maximum(self._exposed, ON_THE_FACE))
        error *= exposed * (np.sqrt(mesh.distance / self._dam.valley.distance) if self._dam else 1)
        gap = scipy.spatial.cKDTree(averaged(xy, depth, mesh.cell / 2)[0]).query(mesh.xy)[0]
        error *= 1 - (1 - self._gain_of_the_rest()) * np.exp(-((gap / self._spacing) ** 2))
        self._error = error / mesh.node_taper if self._pinned else error
        some = np.random.default_rng(0).permutation(len(mesh))[:VOLUME_SAMPLE]
        shares, sample = self._exposed[some] / len(some), take(nodes, some)
        mean_covariance = shares @ self._node_covariance[some]
        of_mean = (
            shares @ self._process.covariance(sample, sample) @ shares - mean_covariance @ inverse @ mean_covariance
        )
        self._mean_error = factor * float(np.sqrt(max(of_mean, 0)))

    def _error_at(self, targets: np.ndarray) -> np.ndarray:
        return self._mesh.corners(targets) @ self._error * (self._mesh.taper(targets) if self._pinned else 1)

    def _still_suits(self, xy: np.ndarray, z: np.ndarray) -> bool:
        used = self._in_water(xy)
        dam = dam_face(self._mesh, xy[used], self._top - z[used]) if self._pinned and used.any() else None
        slopes = [each.slope if each else 0.0 for each in (dam, self._dam)]
        return math.isclose(*slopes, rel_tol=0.02) and super()._still_suits(xy, z)

    def _possible(self, xy: np.ndarray, z: np.ndarray) -> np.ndarray:
        """Under water, and not inside the dam."""
        z = np.minimum(z, self._top) if self._pinned else z
        return np.maximum(z, self._top - self._dam.depth_at(xy)) if self._dam else z

    def error_covariance(self, xy: np.ndarray) -> np.ndarray:
        """(m, m), in m²: the posterior's correlations, with the standard errors that the map states."""
        places = self._features.at(xy)
        link = self._process.covariance(places, self._places)
        posterior = self._process.covariance(places, places) - link @ self._inverse @ link.T
        scale = self._error_at(xy) / np.sqrt(np.maximum(np.diag(posterior), 1e-9))
        # A little of each error is its own: the soundings between the sites have used up some of the likeness.
        return 0.9 * scale[:, None] * posterior * scale + 0.1 * np.diag(self._error_at(xy) ** 2)

    @property
    def shore_model(self) -> Self:
        return self

    def _estimate(self, targets: np.ndarray) -> Estimate:
        depth, corners, taper = self._depth_and_reading(targets)
        variance = (corners @ self._error * taper) ** 2 + self._floor * self._scale**2 if self._has_variance else None
        return self._top - depth, variance

    @property
    def error_of_mean(self) -> float:
        return self._mean_error

    def _references(self, target: np.ndarray) -> References:
        weights = np.linalg.solve(
            self._site_covariance, self._process.covariance(self._places, self._features.at(target))[:, 0]
        )
        most = np.argsort(-np.abs(weights))[:MOST_WEIGHTS]
        depth = self._depths_at_sites(self._sites[most], self._xy, self._depth)[1] * self._scale
        return References(self._sites[most], self._top - depth, weights[most])

    @property
    def description(self) -> Message:
        return phrase("shore-guided")

    @property
    def findings(self) -> list[Finding]:
        loose = [finding("no-shore-level")]
        return super().findings + loose * (not self._pinned)
