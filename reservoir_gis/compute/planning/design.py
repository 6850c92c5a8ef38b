"""What a set of lines would leave unknown, by the shore-guided process, and which further line would tell the most.

A posterior variance depends on where one sounds, and not on what is found, so it can be had before the boat goes out.
The lines sought leave the least summed variance for their length (an A-optimal design).
"""

import math
from collections.abc import Sequence
from functools import cache

import numpy as np

from reservoir_gis.compute.planning.chords import Chords, line_length, on_water, stations
from reservoir_gis.compute.planning.selection import Candidates, best_within
from reservoir_gis.compute.shore.dam import USUAL_SLOPE, DamFace
from reservoir_gis.compute.shore.detail import spread_out
from reservoir_gis.compute.shore.features import Places, shore_features, take
from reservoir_gis.compute.shore.mesh import Mesh
from reservoir_gis.compute.shore.outline import embankments
from reservoir_gis.compute.shore.process import default_process
from reservoir_gis.support.parallel import chunks
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.sampling import subsample

TARGETS = 400
CENTRES = 150
POINTS_A_LINE = 8
ROUNDS = 30
ROUGHNESS = 2.0  # beds have more relief between their lines than the priors, which are for fitting, allow
TRIM = 0.35  # of the water's width, at each end: the shoreline tells that part, and a boat cannot reach it
MOST_POINTS = 1500
TURNING = 0.3  # in the water's widths: what a line costs beyond its length, which keeps out scraps


def _likely_dam(mesh: Mesh) -> DamFace | None:
    """Return a face of the usual slope on the outline's long straight stretches, if it has some."""
    crest = mesh.near(embankments(mesh.outline, mesh.width), mesh.cell / 2)
    if not crest.any() or (crest | mesh.walled).all():
        return None
    return DamFace(mesh, crest, USUAL_SLOPE)


class Design:
    """The errors that planned lines would leave on a mesh of the water.

    `depth` (n,) is an earlier map's, if there is one: errors are larger where the water is deep.
    """

    def __init__(self, mesh: Mesh, depth: np.ndarray | None = None, progress: Progress = SILENT) -> None:
        self.mesh = mesh
        self.chords = Chords(mesh.outline, mesh.cell / 6)
        self._process = default_process(pinned=True, roughness=ROUGHNESS)
        dam = _likely_dam(mesh)
        features = shore_features(dam.valley if dam else mesh, True, progress)
        if depth is None:
            depth = self._process.envelope("shape", features.nodes)
            if dam:
                # With nothing to go on, the dam's face is taken to be as steep as the steeper banks.
                bank_slope = np.percentile(depth / np.maximum(dam.valley.distance, mesh.cell), 90)
                depth = np.minimum(depth, 2 * bank_slope * dam.distance)
        self.depth = np.maximum(depth, 1e-3 * np.abs(depth).max() + 1e-9)
        self._features = features.with_known_depth(depth)
        self._targets = take(self._features.nodes, subsample(len(mesh), TARGETS, seed=0))
        self._mean_shape = self._process.envelope("shape", self._targets).mean()
        self._prior_variance_of_mean = self._process.covariance(self._targets, self._targets).mean()

    def _noisy_covariance(self, places: Places) -> np.ndarray:
        return self._process.covariance(places, places) + np.diag(self._process.noise(places))

    def _sounded(self, lines: Sequence[np.ndarray]) -> tuple[Places, np.ndarray]:
        """Return sites along the lines, and the inverse of the Cholesky factor of their covariance."""
        lengths = np.array([line_length(line) for line in lines])
        step = max(0.3 * self.mesh.width, lengths.sum() / MOST_POINTS)
        counts = np.ceil(lengths / step).astype(int).clip(1)
        xy = [stations(line, (np.arange(n) + 0.5) * length / n) for line, length, n in zip(lines, lengths, counts)]
        sites = self._features.at(np.concatenate(xy))
        return sites, np.linalg.inv(np.linalg.cholesky(self._noisy_covariance(sites)))

    def relative_error(self, lines: Sequence[np.ndarray]) -> float:
        """Return the standard error of the volume, as a share of it, that these lines can be expected to leave."""
        if not len(lines):
            return math.inf
        sites, whitening = self._sounded(lines)
        whitened = whitening @ self._process.covariance(sites, self._targets).mean(axis=1)
        return math.sqrt(max(self._prior_variance_of_mean - whitened @ whitened, 0)) / self._mean_shape

    def _candidate_lines(self, count: int) -> np.ndarray:
        """Return lines (c, 2, 2): at evenly spread places, the shortest chord and two that run askew."""
        mesh = self.mesh
        offshore = mesh.xy[mesh.distance > 0.25 * mesh.width]
        centres, _ = spread_out(offshore, count, mesh.cell)
        chords = []
        for index, point in enumerate(offshore[centres]):
            for chord in self.chords.shortest_first(point)[[0, 3 + index % 4, 7 + index % 5]]:
                length = line_length(chord)
                trim = min(TRIM * mesh.width, 0.15 * length)
                chords.append(stations(chord, np.array([trim, length - trim])))
        long = [chord[[0, -1]] for chord in on_water(mesh.outline, chords) if line_length(chord) > 0.6 * mesh.width]
        return np.array(long).reshape(-1, 2, 2)

    def _as_candidates(self, lines: np.ndarray, given: Sequence[np.ndarray]) -> Candidates:
        """Return the covariances of a few points on each line, once the `given` lines have been sounded."""
        process = self._process
        shares = (np.arange(POINTS_A_LINE) + 0.5)[:, None] / POINTS_A_LINE
        xy = lines[:, None, 0] * (1 - shares) + lines[:, None, 1] * shares
        points = self._features.at(xy.reshape(-1, 2))
        by_line = [take(points, part) for part in chunks(len(lines) * POINTS_A_LINE, POINTS_A_LINE)]
        within = np.array([self._noisy_covariance(places) for places in by_line])
        with_targets = process.covariance(points, self._targets).reshape(len(lines), POINTS_A_LINE, -1)
        candidates = Candidates(within, with_targets, cache(lambda line: process.covariance(by_line[line], points)))
        if not len(given):
            return candidates
        sites, whitening = self._sounded(given)
        on_points = whitening @ process.covariance(sites, points)
        on_targets = whitening @ process.covariance(sites, self._targets)
        return candidates.conditioned(on_points, on_targets)

    def best_lines(
        self, length: float, given: Sequence[np.ndarray] = (), rounds: int = ROUNDS, progress: Progress = SILENT
    ) -> list[np.ndarray]:
        """Return straight lines (2, 2) of at most `length` metres in all, to be sounded besides those `given`."""
        lines = self._candidate_lines(int(np.clip(15 * length / self.mesh.width / 4, CENTRES, 3 * CENTRES)))
        if not len(lines):
            return []
        lengths = np.hypot(*(lines[:, 1] - lines[:, 0]).T)
        costs = lengths + TURNING * self.mesh.width
        chosen = best_within(self._as_candidates(lines, given), lengths, costs, length, rounds, progress)
        return list(lines[chosen])

    def by_water(self, xy: np.ndarray) -> np.ndarray:
        """Return coordinates (m, d), in metres, whose straight distances are close to those that a boat must go."""
        position = self._features.at(xy)["position"] * self.mesh.width * math.sqrt(2)
        # A little of the direct distance keeps the banks of a small arm apart.
        return np.hstack([position[:, :-2] * math.sqrt(0.85), position[:, -2:] * math.sqrt(0.15)])
