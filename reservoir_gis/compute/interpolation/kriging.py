"""Ordinary and universal kriging."""

from dataclasses import replace

import numpy as np
import scipy

from reservoir_gis.compute.interpolation.base import Estimate, Interpolator, References, merge_repeats
from reservoir_gis.compute.interpolation.kriging_local import FLAT, WILDEST, krige_each
from reservoir_gis.compute.search.neighbours import Ellipse, Neighbours, Search
from reservoir_gis.compute.variogram.trend import drift_terms
from reservoir_gis.model.settings import DRIFT_TERMS
from reservoir_gis.model.variogram import SHAPES, Variogram, describe_variogram
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, Message, finding, phrase
from reservoir_gis.support.parallel import chunks
from reservoir_gis.support.progress import Progress

MOST_AT_ONCE = 4000  # points in one system: 128 MB a matrix
MOST_LOCAL = 256
FALLBACK_NEIGHBOURS = 64
LEAST_GAUSSIAN_NUGGET = 1e-6


class _AllPoints:
    """One system for every target, factorised as in `kriging_local`."""

    def __init__(self, variogram: Variogram, xy: np.ndarray, z: np.ndarray, terms: int) -> None:
        self._variogram = variogram
        self._origin = xy.mean(axis=0)
        self._z = z
        self._xy = xy - self._origin
        self._scale = float(np.abs(self._xy).max()) or 1.0
        covariance = self._covariance(self._xy)
        covariance.flat[:: len(z) + 1] *= 1 + 1e-12
        lower = scipy.linalg.cholesky(covariance.T, lower=True, overwrite_a=True, check_finite=False)
        self._inverse = scipy.linalg.lapack.dtrtri(lower, lower=True, overwrite_c=True)[0]
        drift = self._forward(drift_terms(self._xy / self._scale, terms))
        self.terms: list[int] = []
        for term in range(terms):
            if np.linalg.matrix_rank(drift[:, [*self.terms, term]], rtol=100 * FLAT) > len(self.terms):
                self.terms.append(term)
        self.simplified = len(self.terms) < terms
        self._basis, self._upper = np.linalg.qr(drift[:, self.terms])
        self._solved = self._forward(z)

    def _covariance(self, local: np.ndarray) -> np.ndarray:
        result = np.empty((len(local), len(self._xy)))
        for part in chunks(len(local), 64):
            result[part] = self._variogram.sill - self._variogram(scipy.spatial.distance.cdist(local[part], self._xy))
        return result

    def _forward(self, columns: np.ndarray) -> np.ndarray:
        """Return L⁻¹ times the columns. Unlike SciPy's triangular solve, a product lets other threads run."""
        out = np.empty(columns.shape)
        for rows in chunks(len(columns), 128):
            np.matmul(self._inverse[rows, : rows.stop], columns[: rows.stop], out=out[rows])
        return out

    def _parts(self, targets: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return a, g and the variance."""
        local = targets - self._origin
        a = self._forward(self._covariance(local).T)
        drift = drift_terms(local / self._scale, 6)[:, self.terms]
        g = np.linalg.solve(self._upper.T, drift.T) - self._basis.T @ a
        simple = self._variogram.sill - np.einsum("ij,ij->j", a, a)
        wild = g[1:] ** 2 > WILDEST * (simple + 1e-12 * self._variogram.sill + g[0] ** 2)
        g[1:][wild] = 0
        self.simplified |= bool(wild.any())
        return a, g, np.maximum(simple + (g * g).sum(axis=0), 0)

    def estimate(self, targets: np.ndarray) -> np.ndarray:
        out = np.empty((2, len(targets)))
        for part in chunks(len(targets), 1024):
            a, g, out[1, part] = self._parts(targets[part])
            out[0, part] = self._solved @ a + self._solved @ self._basis @ g
        return out

    def weights(self, target: np.ndarray) -> np.ndarray:
        a, g, _ = self._parts(target)
        return (a + self._basis @ g)[:, 0] @ self._inverse

    def left_out(self) -> np.ndarray:
        """Return every leave-one-out estimate from the one factorisation, by Dubrule's formula."""
        inverse = self._inverse - self._basis @ (self._basis.T @ self._inverse)
        with np.errstate(divide="ignore", invalid="ignore"):
            return self._z - self._solved @ inverse / np.einsum("ij,ij->j", inverse, inverse)


class Kriging(Interpolator):
    """The best linear unbiased estimate under a variogram. Its grids carry the kriging variance.

    `neighbours` of None or 0 uses all points. `drift` is "none" (ordinary kriging), "linear" or "quadratic".
    `search` and `radius` are as for IDW. Repeated positions are averaged.

    >>> model = Variogram("spherical", partial_sill=1, range=100)
    >>> Kriging(model).fit([(0, 0), (10, 0)], [1, 3]).predict([(5, 0)]).round(6)
    array([2.])
    """

    _has_variance = True

    def __init__(
        self,
        variogram: Variogram,
        neighbours: int | None = 16,
        drift: str = "none",
        *,
        search: str = "nearest",
        radius: float | None = None,
    ) -> None:
        if not isinstance(variogram, Variogram):
            raise ReservoirError(phrase("kriging-needs-variogram", given=repr(variogram)))
        if drift not in DRIFT_TERMS:
            raise ReservoirError(phrase("drift-unknown", choices=tuple(DRIFT_TERMS)))
        self._variogram = variogram
        self._drift = drift
        self._everything = not neighbours
        self._search = Search(
            neighbours or FALLBACK_NEIGHBOURS, search, radius, Ellipse(variogram.ratio, variogram.angle)
        )

    def _workable_model(self) -> Variogram:
        model = self._variogram
        if model.sill == 0:
            self._said.append(finding("constant-values"))
            return Variogram("spherical", 1.0, 0.0)
        if model.model == "gaussian" and model.nugget < LEAST_GAUSSIAN_NUGGET * model.partial_sill:
            self._said.append(finding("gaussian-nugget"))
            return replace(model, nugget=LEAST_GAUSSIAN_NUGGET * model.partial_sill)
        return model

    def _fit(self, xy: np.ndarray, z: np.ndarray, progress: Progress) -> None:
        self._said: list[Finding] = []
        self._simplified = False
        self._xy, merged, self._group = merge_repeats(xy, z)
        if len(merged) < len(z):
            self._said.append(finding("repeats-averaged", count=len(z) - len(merged)))
        self._mean = float(merged.mean())
        self._model = self._workable_model()
        search = self._search
        self._z = merged - self._mean
        self._all = None
        reaches_all = search.count >= len(merged) and search.pattern == "nearest"
        wants_all = (self._everything or reaches_all) and search.radius is None
        if wants_all and len(merged) <= MOST_AT_ONCE:
            self._all = _AllPoints(self._model, search.ellipse.rounded(self._xy), self._z, DRIFT_TERMS[self._drift])
            return
        if self._everything or search.count > MOST_LOCAL:
            search = replace(search, count=min(search.count, MOST_LOCAL))
            self._said.append(finding("too-many-points", search=search.describe()))
        self._neighbours = Neighbours(search, self._xy)
        self._sorted = self._z[self._neighbours.tree.ids]

    def _local(self, targets: np.ndarray, skip: np.ndarray | None = None) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
        """Return the values and variances (2, m), and the last target's neighbours and weights."""
        found = self._neighbours.find(targets, skip)
        tree = self._neighbours.tree
        model = self._model
        found.sort(axis=1)
        k = found.shape[1]
        terms = DRIFT_TERMS[self._drift]
        out = np.empty((2, len(targets)))
        work = np.empty((3, k + 6))
        rounded = self._search.ellipse.rounded(targets)
        scratch = np.empty((3, k)), np.empty((k, k)), np.empty((terms, k)), np.empty((terms, terms))
        parameters = list(SHAPES).index(model.model), float(model.nugget), float(model.partial_sill), float(model.range)
        if krige_each(parameters, tree.x, tree.y, self._sorted, rounded, found, *scratch, work, out):
            self._simplified = True
        last = tree.ids[found[-1][found[-1] >= 0]]
        return out, last, work[0, : len(last)]

    def _estimate(self, targets: np.ndarray) -> Estimate:
        out = self._all.estimate(self._search.ellipse.rounded(targets)) if self._all else self._local(targets)[0]
        values, variance = out
        if self._variogram.sill == 0:  # the model that stood in has a variance, and constant values have none
            variance = np.where(np.isnan(variance), np.nan, 0.0)
        return values + self._mean, variance

    def _left_out(self, which: np.ndarray) -> np.ndarray:
        """Each point is left out with its repeats, which would give it away."""
        merged = self._group[which]
        if self._all:
            return self._mean + self._all.left_out()[merged]
        values, _ = self._local(self._xy[merged], merged)[0]
        return self._mean + values

    def _references(self, target: np.ndarray) -> References:
        if self._all:
            return References(self._xy, self._z + self._mean, self._all.weights(self._search.ellipse.rounded(target)))
        _, used, weights = self._local(target)
        return References(self._xy[used], self._z[used] + self._mean, weights)

    @property
    def reference_count(self) -> int:
        return 0 if self._everything and self._all else self._search.count

    @property
    def description(self) -> Message:
        search = phrase("all-points") if self._all else self._neighbours.search.describe()
        if self._drift == "none":
            return phrase("ordinary-kriging", search=search)
        return phrase("universal-kriging", search=search)

    @property
    def findings(self) -> list[Finding]:
        notes = [describe_variogram(self._variogram), *self._said]
        simplified = self._all.simplified if self._all else self._simplified
        if simplified:
            notes.append(finding("drift-left-out"))
        return notes
