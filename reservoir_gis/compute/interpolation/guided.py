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

from reservoir_gis.compute.geometry.outline import inside
from reservoir_gis.compute.geometry.sounded_outline import sounded_outline
from reservoir_gis.compute.interpolation.base import Estimate, Interpolator, References, estimate, fit
from reservoir_gis.compute.interpolation.cross_validation import hold_out
from reservoir_gis.compute.lines.grouping import held_out_groups
from reservoir_gis.model.grid import Surface, sample
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.support.findings import Amount, Finding, Message, finding, phrase
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.sampling import subsample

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
    """Return the levels with NaN where they are flat: a terrain model may hold a lake's surface in place of its bed."""
    z = np.where(np.isfinite(surface.z), surface.z, np.inf)
    with np.errstate(invalid="ignore"):
        flat = scipy.ndimage.maximum_filter(z, 3) - scipy.ndimage.minimum_filter(z, 3) < 1e-6
    return np.where(scipy.ndimage.binary_dilation(flat, np.ones((3, 3))), np.nan, surface.z)


def _smoothed(z: np.ndarray, cells: float) -> np.ndarray:
    if not cells:
        return z
    known = np.isfinite(z)
    total = scipy.ndimage.gaussian_filter(np.where(known, z, 0), cells)
    weight = scipy.ndimage.gaussian_filter(known.astype(float), cells)
    return np.where(known, total / np.maximum(weight, 1e-9), np.nan)


def _offset_and_noise(guide: np.ndarray, z: np.ndarray, line: np.ndarray) -> tuple[float, float]:
    """Return how far the guide stands above the soundings, and its noise, in metres.

    Silt lies deep, so guide - z is fitted as a parabola in depth, whose value at the top is the offset.
    Each line has a parabola of its own for the noise, since silt differs from one reach to the next.
    """
    known = np.isfinite(guide)
    misfit = (guide - z)[known]
    depth = (z.max() - z)[known]
    line = line[known]
    offset, linear, _ = np.linalg.lstsq(depth[:, None] ** np.arange(3), misfit)[0]
    residuals = misfit - offset - linear * depth
    squares = depth**2
    rates = np.bincount(line, residuals * squares) / np.maximum(np.bincount(line, squares**2), 1e-9)
    return float(offset), float(np.sqrt(np.mean((residuals - rates[line] * squares) ** 2)))


def _shrunk_slope(errors: np.ndarray, guide_errors: np.ndarray, line: np.ndarray) -> float:
    """Return the slope of the method's held-out errors on the guide's, shrunk to zero where the lines disagree."""
    products = np.bincount(line, errors * guide_errors)
    squares = np.bincount(line, guide_errors**2)
    count = np.count_nonzero(squares)
    if squares.sum() < 1e-4 * (errors @ errors) or count < 3:
        return 0.0
    slope = products.sum() / squares.sum()
    if not slope > 0:
        return 0.0
    variance = np.sum((products - slope * squares) ** 2) / squares.sum() ** 2 * count / (count - 1)
    return float(max(slope - 4 * variance / slope, 0))


class Guided(Interpolator):
    """A `method` that is not yet fitted, with the relief of an earlier bed, the `guide`, added between its lines.

    Only the first `count` points are soundings, with their `line` and `time`; any others lie on the waterline. After
    fitting, `offset` is how far the guide stands above the soundings, `trust` runs from 0 to 1, and `gain` is the share
    by which it cut the error on held-out lines.
    """

    _refit_budget = 0

    def __init__(
        self, method: Interpolator, guide: Surface, line: np.ndarray | None, count: int, time: np.ndarray | None = None
    ) -> None:
        self._method = method
        self._given = guide
        self._line = line
        self._time = time
        self._count = count
        self._explained = 0.0
        self.offset = 0.0
        self.trust = 0.0
        self.gain = 0.0

    def _guide_at(self, xy: np.ndarray) -> np.ndarray:
        return self._method._within_bounds(xy, sample(self._given.grid, self._guide, xy) - self.offset)

    def _guide_at_soundings(self, xy: np.ndarray, z: np.ndarray) -> np.ndarray:
        """Return the guide's levels, or the soundings' own where it has none, so that it adds nothing there."""
        levels = self._guide_at(xy)
        return np.where(np.isnan(levels), z, levels)

    def _covers(self, levels: np.ndarray, xy: np.ndarray) -> bool:
        return bool(np.isfinite(sample(self._given.grid, levels, xy)).mean() >= LEAST_COVER)

    def _fit(self, xy: np.ndarray, z: np.ndarray, progress: Progress) -> None:
        fit(self._method, xy, z, progress.part(0, 0.7))
        self._has_variance = self._method._has_variance
        soundings = Soundings(xy[: self._count], z[: self._count], self._line, self._time)
        tested = subsample(len(soundings), MOST_TESTED)
        line = held_out_groups(soundings)[0][tested]
        self._overlaps = self._covers(self._given.z, xy[tested])
        bed = _without_water(self._given)
        if not self._covers(bed, xy[tested]):
            return
        self._choose_smoothing(bed, xy[tested], z[tested], line)
        self._learn_trust(xy, z, tested, line, progress.part(0.7, 0.95, str(phrase("testing-earlier-bed"))))
        if self.trust:
            self._guide_map = self._method._refitted(xy, self._guide_at_soundings(xy, z), progress.part(0.95, 1))
            self._weigh_the_gaps(xy[tested])

    def _choose_smoothing(self, bed: np.ndarray, xy: np.ndarray, z: np.ndarray, line: np.ndarray) -> None:
        """Keep the guide at the smoothing that leaves it least noise, with that noise and its offset."""
        # A guide from before the dam knows nothing of the soundings on its face.
        in_valley = self._method._within_bounds(xy, z - 1) < z - 0.99
        used = in_valley if in_valley.mean() > 0.5 else np.ones(len(z), bool)
        guides = [_smoothed(bed, cells) for cells in SMOOTHINGS]
        fits = [_offset_and_noise(sample(self._given.grid, guide, xy[used]), z[used], line[used]) for guide in guides]
        best = int(np.argmin([noise for _, noise in fits]))
        self._guide = guides[best]
        self.offset, self._noise = fits[best]

    def _learn_trust(
        self, xy: np.ndarray, z: np.ndarray, tested: np.ndarray, line: np.ndarray, progress: Progress
    ) -> None:
        """Set the trust from how well the guide's errors on held-out lines predict the method's."""
        used = np.r_[tested, np.arange(self._count, len(z))]

        def held_out_errors(values: np.ndarray, step: Progress) -> np.ndarray:
            return hold_out(self._method._without_detail(), xy[used], values, line, step, FOLDS) - values[: len(line)]

        errors = held_out_errors(z[used], progress.nth(0, 2))
        guide_errors = held_out_errors(self._guide_at_soundings(xy[used], z[used]), progress.nth(1, 2))
        counted = np.isfinite(errors) & np.isfinite(guide_errors) & np.isfinite(self._guide_at(xy[tested]))
        errors = errors[counted]
        guide_errors = guide_errors[counted]
        slope = _shrunk_slope(errors, guide_errors, line[counted])
        if not slope:
            return
        # The guide's noise is in its held-out errors too, and lowers the slope by this share.
        signal = max(1 - self._noise**2 / np.mean(guide_errors**2), 0.25)
        explained = max(1 - np.mean((errors - slope * guide_errors) ** 2) / np.mean(errors**2), 0)
        if explained > 0.1:
            self.trust = (min(slope / signal, MOST_TRUST) + MOST_TRUST) / 2
            self.gain = 1 - math.sqrt(1 - explained)
            self._explained = min(explained / signal, MOST_EXPLAINED)
            self._uniform_signal_share = signal**2

    def _weigh_the_gaps(self, xy: np.ndarray) -> None:
        """Limit what the guide is said to explain to what it changes between the lines.

        One that was drawn from these very lines predicts them when they are held out, and yet has nothing new.
        """
        points = np.random.default_rng(0).uniform(xy.min(axis=0), xy.max(axis=0), (4000, 2))
        points = points[inside(sounded_outline(xy), points)]
        z, variance = estimate(self._method, points)
        guide = self._guide_at(points)
        missed = np.where(np.isfinite(z + guide), guide - estimate(self._guide_map, points)[0], 0)
        self._error_left = 1.0
        if variance is not None and len(points) and (mean_variance := np.nanmean(variance)) > 0:
            shown = np.nanmean((self._signal_share(variance) * missed) ** 2) / (STATED**2 * mean_variance)
            self._explained = min(self._explained, 1.5 * shown)
            self._error_left = float(np.sqrt(np.nanmean(variance * self._variance_left(variance)) / mean_variance))
            if not shown > LEAST_SHOWN:
                self.trust = 0.0

    def _signal_share(self, variance: np.ndarray | None) -> np.ndarray | float:
        """Return σ² / (σ² + noise²). A method with no variance has one value for the whole map."""
        if variance is None:
            return self._uniform_signal_share
        return variance / (variance + (NOISE_SHARE * self._noise) ** 2 + 1e-12)

    def _variance_left(self, variance: np.ndarray | None) -> np.ndarray | float:
        return 1 - self._explained * self._signal_share(variance)

    def _estimate(self, targets: np.ndarray) -> Estimate:
        z, variance = self._method._estimate(targets)
        if not self.trust:
            return z, variance
        missed = self._guide_at(targets) - self._guide_map._estimate(targets)[0]
        moved = z + self.trust * self._signal_share(variance) * np.nan_to_num(missed)
        z = np.minimum(moved, np.maximum(z, self._method._within_bounds(targets, moved)))
        if variance is None:
            return z, None
        return z, np.where(np.isnan(missed), variance, variance * self._variance_left(variance))

    def _around(self, method: Interpolator, xy: np.ndarray, z: np.ndarray, progress: Progress) -> Self:
        """Return the same guide and trust, around the method as it was fitted to other soundings."""
        other = copy(self)
        other._method = method
        other._has_variance = method._has_variance
        if self.trust:
            other._guide_map = method._refitted(xy, self._guide_at_soundings(xy, z), progress)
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
    def error_of_mean(self) -> float | None:
        error = self._method.error_of_mean
        if error is None or not self.trust:
            return error
        return error * self._error_left

    @property
    def description(self) -> Message:
        own = self._method.description
        return phrase("with-earlier-bed", method=own) if self.trust else own

    @property
    def findings(self) -> list[Finding]:
        if not self.trust:
            unused = finding("guide-useless") if self._overlaps else finding("guide-elsewhere")
            return [unused, *self._method.findings]
        helped = finding(
            "guide-helped", gain=round(100 * self.gain), weight=round(100 * self.trust), offset=Amount(self.offset, 2)
        )
        return [*self._method.findings, helped]

    def _findings_on(self, xy: np.ndarray, z: np.ndarray) -> list[Finding]:
        return self._method._findings_on(xy, z)
