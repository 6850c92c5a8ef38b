"""The interface of every method. Gridding is written once, on top of `_estimate`."""

from abc import ABC, abstractmethod
from copy import copy
from typing import NamedTuple, Self, TypeVar

import numpy as np
from numpy.typing import ArrayLike

from reservoir_gis.compute.interpolation.tiles import tile_cells, tiles_of
from reservoir_gis.model.arrays import as_floats
from reservoir_gis.model.grid import Grid, Surface
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import Finding, Message, phrase
from reservoir_gis.support.parallel import chunks, run_parallel
from reservoir_gis.support.progress import SILENT, Progress

MOST_REFERENCES = 40  # that are listed, where every sounding has some weight

Estimate = tuple[np.ndarray, np.ndarray | None]  # values (m,), and their variances (m,) if the method has them
Method = TypeVar("Method", bound="Interpolator")


class References(NamedTuple):
    """The data behind one estimate: positions (k, 2), values and weights."""

    xy: np.ndarray
    z: np.ndarray
    weights: np.ndarray


def as_points(points: ArrayLike) -> np.ndarray:
    """Return positions as a contiguous array (n, 2) of finite floats, or raise."""
    array = np.ascontiguousarray(as_floats(points))
    if array.shape in ((0,), (2,)):
        array = array.reshape(-1, 2)
    if array.ndim != 2 or array.shape[1] != 2:
        raise ReservoirError(phrase("positions-wrong-shape", shape=str(array.shape)))
    if not np.isfinite(array).all():
        raise ReservoirError(phrase("positions-not-finite"))
    return array


def merge_repeats(xy: np.ndarray, z: np.ndarray) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return one point a position (k, 2), its mean value (k,), and each input's merged point (n,). Order is kept."""
    _, first, group = np.unique(np.ascontiguousarray(xy).view(complex)[:, 0], return_index=True, return_inverse=True)
    if len(first) == len(z):
        return xy, z, np.arange(len(z))
    group = np.argsort(np.argsort(first))[group]
    return xy[np.sort(first)], np.bincount(group, z) / np.bincount(group), group


class Interpolator(ABC):
    """Fit to scattered values, then predict at points or on a grid. The properties tell what was learnt.

    The underscored members are for a method to fill in. Other packages use the functions below this class.
    """

    _has_variance = False
    _fitted = False
    _refit_budget = 20_000_000  # points that can be fitted in a few seconds; it limits the folds of an evaluation

    def fit(self, xy: ArrayLike, z: ArrayLike) -> Self:
        """Learn from positions (n, 2) in metres and values (n,). There must be at least one, and all finite."""
        return fit(self, xy, z)

    def predict(self, targets: ArrayLike) -> np.ndarray:
        """Return the values (m,) at positions (m, 2); NaN where the method has no data within reach."""
        return estimate(self, targets)[0]

    def grid(self, grid: Grid) -> Surface:
        """Return the values at every cell centre, as `surface.z` (rows, columns) with row 0 north."""
        return fill_grid(self, grid)

    @abstractmethod
    def _fit(self, xy: np.ndarray, z: np.ndarray, progress: Progress) -> None: ...

    @abstractmethod
    def _estimate(self, targets: np.ndarray) -> Estimate:
        """Return the values and variances at one chunk of targets. It is called from several threads at once."""

    @abstractmethod
    def _references(self, target: np.ndarray) -> References:
        """Return the data behind the estimate at one target, (1, 2)."""

    @property
    @abstractmethod
    def description(self) -> Message:
        """The method and its settings in a few words."""

    def _left_out(self, which: np.ndarray) -> np.ndarray | None:
        """Return estimates of the numbered points, each from all the others; None if each needs a new fit."""
        return None

    def _refitted(self, xy: np.ndarray, z: np.ndarray, progress: Progress) -> Self:
        """Return the same method on other points, keeping whatever settings it has learnt."""
        return fit(copy(self), xy, z, progress)

    def _still_suits(self, xy: np.ndarray, z: np.ndarray) -> bool:
        """Return whether what it has learnt is worth keeping for nearly the same soundings."""
        return False

    def _without_detail(self) -> Self:
        """Return the same method, whose refits may leave out what matters only close to a sounding."""
        return self

    def _transferred(self, xy: np.ndarray, z: np.ndarray, progress: Progress) -> Self:
        """Return a refit for another survey, whose points may lie anywhere."""
        return self._refitted(xy, z, progress)

    @property
    def reference_count(self) -> int | None:
        """How many points each estimate takes, for methods that take a fixed number."""
        return None

    def _within_bounds(self, xy: np.ndarray, z: np.ndarray) -> np.ndarray:
        """Return levels (m,) from elsewhere, brought within what this method knows the bed can be."""
        return z

    @property
    def shore_model(self) -> "Interpolator | None":
        """The shore-guided method within it, if there is one. That knows how the errors of two places go together."""
        return None

    @property
    def unsurveyed(self) -> None:
        """Always None, and kept for scripts. Unsurveyed water belongs to a map, whatever its method."""
        return None

    @property
    def error_of_mean(self) -> float | None:
        """The standard error of the mean depth, for methods that can tell."""
        return None

    @property
    def findings(self) -> list[Finding]:
        """What the user should know about how the data was treated."""
        return []

    def _findings_on(self, xy: np.ndarray, z: np.ndarray) -> list[Finding]:
        """Return what it would find in another survey of the same water, where that is its own affair."""
        return self.findings


# The package's own entry points. They take progress and masks, which the public methods leave out.


def fit(method: Method, xy: ArrayLike, z: ArrayLike, progress: Progress = SILENT) -> Method:
    """Fit the method, in place, to positions (n, 2) in metres and finite values (n,), and return it."""
    points = as_points(xy)
    values = as_floats(z).copy()
    if values.shape != (len(points),) or not np.isfinite(values).all():
        raise ReservoirError(phrase("values-not-finite", count=len(points)))
    if not len(points):
        raise ReservoirError(phrase("nothing-to-interpolate"))
    method._fit(points.copy(), values, progress)
    method._fitted = True
    return method


def _outputs(method: Interpolator, size: int) -> Estimate:
    if not method._fitted:
        raise ReservoirError(phrase("not-fitted"))
    variance = np.full(size, np.nan) if method._has_variance else None
    return np.full(size, np.nan), variance


def _store(into: Estimate, where: slice | np.ndarray, found: Estimate) -> None:
    for output, values in zip(into, found):
        if output is not None:
            output[where] = values


def fitted_like(method: Method, xy: np.ndarray, z: np.ndarray, progress: Progress = SILENT) -> Method:
    """Return a copy of a fitted method on another survey, with the settings that it has learnt from its own."""
    return method._transferred(xy, z, progress)


def refitted(method: Method, xy: np.ndarray, z: np.ndarray, progress: Progress = SILENT) -> Method:
    """Return a copy of a fitted method on other points among its own, with all it learnt. It may give no variance."""
    return method._refitted(xy, z, progress)


def refitted_quickly(method: Method, xy: np.ndarray, z: np.ndarray, progress: Progress = SILENT) -> Method | None:
    """Return the method after a few soundings have changed, with its mesh and settings; None if it must learn again."""
    return method._transferred(xy, z, progress) if method._still_suits(xy, z) else None


def findings_on(method: Interpolator, xy: np.ndarray, z: np.ndarray) -> list[Finding]:
    """Return the findings of a fitted method on another survey, with the settings that it has learnt from its own."""
    return method._findings_on(xy, z)


def references(method: Interpolator, target: ArrayLike) -> References:
    """Return the data behind the estimate at one position."""
    return method._references(as_points(target))


def estimate(method: Interpolator, targets: ArrayLike, progress: Progress = SILENT) -> Estimate:
    """Return the values (m,) at positions (m, 2), and their variances (m,) or None."""
    points = as_points(targets)
    result = _outputs(method, len(points))
    run_parallel(lambda part: _store(result, part, method._estimate(points[part])), chunks(len(points), 4096), progress)
    return result


def fill_grid(method: Interpolator, grid: Grid, mask: np.ndarray | None = None, progress: Progress = SILENT) -> Surface:
    """Return the values and variances at the centres of the cells that `mask` (rows, columns) marks; NaN elsewhere."""
    result = _outputs(method, grid.rows * grid.columns)
    wanted = np.ones(grid.shape, bool) if mask is None else np.ascontiguousarray(mask)

    def fill(tile: tuple[int, int]) -> None:
        cells, targets = tile_cells(wanted, *tile, grid.west, grid.north, grid.cell)
        if len(cells):
            _store(result, cells, method._estimate(targets))

    run_parallel(fill, tiles_of(grid), progress)
    z, variance = result
    return Surface(grid, z.reshape(grid.shape), None if variance is None else variance.reshape(grid.shape))
