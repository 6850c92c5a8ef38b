"""An earlier bed as a guide: it shows the relief that lies between the survey's lines.

With P(v) the map that a method makes from values v at the soundings, and G the earlier bed, the map is

    P(z) + β (G - P(G)),   β = trust × σ² / (σ² + noise²)

G - P(G) is the relief that these lines would have missed on the earlier bed. σ is the method's standard error at that
place, so a rough guide counts in the wide gaps and not beside a line. The trust is learnt from held-out lines.
"""

import math
from copy import copy
from typing import Self

import numpy as np
import scipy
import shapely

from reservoir_gis.compute.geometry.outline import inside
from reservoir_gis.compute.geometry.sounded_outline import sounded_outline
from reservoir_gis.compute.interpolation.base import Estimate, Interpolator, References, estimate, fit
from reservoir_gis.compute.interpolation.cross_validation import hold_out
from reservoir_gis.compute.lines.grouping import held_out_groups
from reservoir_gis.model.grid import Surface, sample
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.findings import Amount, Finding, Message, finding, phrase
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import tr

FOLDS = 6
MOST_TESTED = 30_000
LEAST_COVER = 0.2  # of the soundings
SMOOTHINGS = (0, 0.5, 0.8, 1.2, 2)  # in the guide's cells
NOISE_SHARE = 0.7  # the rest of a guide's misfit along the lines is silt, which G - P(G) takes out
MOST_TRUST = 0.85  # silt softens the old relief. A few lines measure the trust badly, so it is drawn half-way to this
STATED = 0.8  # a stated standard error is cautious by about this factor
LEAST_SHOWN = 0.05  # of the variance
MOST_EXPLAINED = 0.85  # of the variance: the guide has errors that these lines cannot show


def _without_water(surface: Surface) -> np.ndarray:
    """A terrain model may hold a lake's flat surface in place of its bed."""
    z = np.where(np.isfinite(surface.z), surface.z, np.inf)
    with np.errstate(invalid="ignore"):
        flat = scipy.ndimage.maximum_filter(z, 3) - scipy.ndimage.minimum_filter(z, 3) < 1e-6
    return np.where(scipy.ndimage.binary_dilation(flat, np.ones((3, 3))), np.nan, surface.z)


def _smoothed(z: np.ndarray, cells: float) -> np.ndarray:
    known = np.isfinite(z)
    total, weight = (scipy.ndimage.gaussian_filter(each, cells) for each in (np.where(known, z, 0), known * 1.0))
    return np.where(known, total / np.maximum(weight, 1e-9), np.nan)


def _misfit(guide: np.ndarray, z: np.ndarray, line: np.ndarray) -> tuple[float, float]:
    """The guide's offset, and its noise, in metres.

    Silt lies deep, so guide - z is fitted as a parabola in depth, whose value at the top is the offset.
    Each line has a parabola of its own for the noise, since silt differs from one reach to the next.
    """
    known = np.isfinite(guide)
    over, depth, line = (guide - z)[known], (z.max() - z)[known], line[known]
    offset, linear, _ = np.linalg.lstsq(depth[:, None] ** np.arange(3), over)[0]
    left, squares = over - offset - linear * depth, depth**2
    rates = np.bincount(line, left * squares) / np.maximum(np.bincount(line, squares**2), 1e-9)
    return float(offset), float(np.sqrt(np.mean((left - rates[line] * squares) ** 2)))


def _trust(own: np.ndarray, guides: np.ndarray, line: np.ndarray) -> float:
    """The slope of the method's held-out errors on the guide's, shrunk to nothing where the lines disagree on it."""
    products, squares = np.bincount(line, own * guides), np.bincount(line, guides**2)
    if squares.sum() < 1e-4 * (own @ own) or (count := np.count_nonzero(squares)) < 3:
        return 0.0
    slope = products.sum() / squares.sum()
    doubt = np.sum((products - slope * squares) ** 2) / squares.sum() ** 2 * count / (count - 1)
    return float(max(slope - 4 * doubt / slope, 0)) if slope > 0 else 0.0


class Guided(Interpolator):
    """`method` is not yet fitted. Only the first `count` points are soundings; any others lie on the waterline.

    After fitting, `offset` is how far the guide stands above the soundings, `trust` runs from 0 to 1, and `gain` is
    the share by which it cut the error on held-out lines.
    """

    _refit_budget = 0

    def __init__(self, method: Interpolator, guide: Surface, line: np.ndarray | None, count: int) -> None:
        self._method, self._given, self._line, self._count = method, guide, line, count
        self.offset = self.trust = self.gain = self._explained = 0.0

    def _guide_at(self, xy: np.ndarray) -> np.ndarray:
        return self._method._within_bounds(xy, sample(self._given.grid, self._guide, xy) - self.offset)

    def _as_guide_saw(self, xy: np.ndarray, z: np.ndarray) -> np.ndarray:
        """Where the guide has nothing, the soundings stand in for it, so that it adds nothing there."""
        seen = self._guide_at(xy)
        return np.where(np.isnan(seen), z, seen)

    def _fit(self, xy: np.ndarray, z: np.ndarray, progress: Progress) -> None:
        fit(self._method, xy, z, progress.part(0, 0.7))
        self._has_variance = self._method._has_variance
        some = np.arange(0, min(self._count, len(z)), self._count // MOST_TESTED + 1)
        line = held_out_groups(Soundings(xy[: self._count], z[: self._count], self._line).take(some))[0]
        bare = _without_water(self._given)
        self._covers = bool(np.isfinite(sample(self._given.grid, self._given.z, xy[some])).mean() >= LEAST_COVER)
        if np.isfinite(sample(self._given.grid, bare, xy[some])).mean() < LEAST_COVER:
            return
        tried = [_smoothed(bare, cells) if cells else bare for cells in SMOOTHINGS]
        # A guide from before the dam knows nothing of the soundings on its face.
        valley = self._method._within_bounds(xy[some], z[some] - 1) < z[some] - 0.99
        on, of = (some[valley], line[valley]) if valley.mean() > 0.5 else (some, line)
        misfits = [_misfit(sample(self._given.grid, each, xy[on]), z[on], of) for each in tried]
        best = int(np.argmin([noise for _, noise in misfits]))
        self._guide, (self.offset, self._noise) = tried[best], misfits[best]
        self._learn_trust(xy, z, some, line, progress.part(0.7, 0.95, tr("Testing the earlier bed")))
        if self.trust:
            self._guide_map = self._method._refitted(xy, self._as_guide_saw(xy, z), progress.part(0.95, 1))
            self._weigh_the_gaps(xy[some])

    def _weigh_the_gaps(self, xy: np.ndarray) -> None:
        """A guide cannot explain more than it changes. One that was drawn from these very lines predicts them when they
        are held out, and yet has nothing new between them.
        """
        random = np.random.default_rng(0)
        tried = random.uniform(xy.min(axis=0), xy.max(axis=0), (4000, 2))
        tried = tried[inside(sounded_outline(xy), tried)]
        (z, variance), seen = estimate(self._method, tried), self._guide_at(tried)
        missed = np.where(np.isfinite(z + seen), seen - estimate(self._guide_map, tried)[0], 0)
        self._left = 1.0
        if variance is not None and len(tried) and (usual := np.nanmean(variance)) > 0:
            shown = np.nanmean((self._clarity(variance) * missed) ** 2) / (STATED**2 * usual)
            self._explained = min(self._explained, 1.5 * shown)
            self._left = float(np.sqrt(np.nanmean(variance * self._variance_left(variance)) / usual))
            self.trust = self.trust if shown > LEAST_SHOWN else 0.0

    def _learn_trust(
        self, xy: np.ndarray, z: np.ndarray, some: np.ndarray, line: np.ndarray, progress: Progress
    ) -> None:
        used, errors = np.r_[some, np.arange(self._count, len(z))], []
        for step, values in enumerate((z[used], self._as_guide_saw(xy[used], z[used]))):
            errors.append(
                hold_out(self._method._without_detail(), xy[used], values, line, progress.nth(step, 2), FOLDS)
                - values[: len(line)]
            )
        counted = np.isfinite(errors).all(axis=0) & np.isfinite(self._guide_at(xy[some]))
        own, guides = (each[counted] for each in errors)
        if not (slope := _trust(own, guides, line[counted])):
            return
        # The guide's noise is in its held-out errors too, and lowers the slope by this share.
        signal = max(1 - self._noise**2 / np.mean(guides**2), 0.25)
        explained = max(1 - np.mean((own - slope * guides) ** 2) / np.mean(own**2), 0)
        if explained > 0.1:
            self.trust, self.gain = (min(slope / signal, MOST_TRUST) + MOST_TRUST) / 2, 1 - math.sqrt(1 - explained)
            self._explained, self._flat_share = min(explained / signal, MOST_EXPLAINED), signal**2

    def _clarity(self, variance: np.ndarray | None) -> np.ndarray | float:
        """σ² / (σ² + noise²). A method with no variance has one figure for the whole map."""
        if variance is None:
            return self._flat_share
        return variance / (variance + (NOISE_SHARE * self._noise) ** 2 + 1e-12)

    def _variance_left(self, variance: np.ndarray | None) -> np.ndarray | float:
        return 1 - self._explained * self._clarity(variance)

    def _estimate(self, targets: np.ndarray) -> Estimate:
        z, variance = self._method._estimate(targets)
        if not self.trust:
            return z, variance
        missed = self._guide_at(targets) - self._guide_map._estimate(targets)[0]
        moved = z + self.trust * self._clarity(variance) * np.nan_to_num(missed)
        z = np.minimum(moved, np.maximum(z, self._method._within_bounds(targets, moved)))
        if variance is None:
            return z, None
        return z, np.where(np.isnan(missed), variance, variance * self._variance_left(variance))

    def _around(self, method: Interpolator, xy: np.ndarray, z: np.ndarray, progress: Progress) -> Self:
        """The same guide and trust, around the method as it was fitted to other soundings."""
        other = copy(self)
        other._method, other._has_variance = method, method._has_variance
        if self.trust:
            other._guide_map = other._method._refitted(xy, self._as_guide_saw(xy, z), progress)
        return other

    def _refitted(self, xy: np.ndarray, z: np.ndarray, progress: Progress) -> Self:
        return self._around(self._method._refitted(xy, z, progress), xy, z, progress.muted())

    def _transferred(self, xy: np.ndarray, z: np.ndarray, progress: Progress) -> Self:
        return self._around(self._method._transferred(xy, z, progress), xy, z, progress.muted())

    def _references(self, target: np.ndarray) -> References:
        return self._method._references(target)

    @property
    def shore_model(self) -> Interpolator | None:
        return self._method.shore_model

    @property
    def reference_count(self) -> int | None:
        return self._method.reference_count

    @property
    def unsurveyed(self) -> "shapely.MultiPolygon | None":
        return self._method.unsurveyed

    @property
    def error_of_mean(self) -> float | None:
        error = self._method.error_of_mean
        return error if error is None or not self.trust else error * self._left

    @property
    def description(self) -> Message:
        own = self._method.description
        return phrase("with-earlier-bed", method=own) if self.trust else own

    @property
    def findings(self) -> list[Finding]:
        if not self.trust:
            return [finding("guide-useless") if self._covers else finding("guide-elsewhere"), *self._method.findings]
        helped = finding(
            "guide-helped", gain=round(100 * self.gain), weight=round(100 * self.trust), offset=Amount(self.offset, 2)
        )
        return [*self._method.findings, helped]
