"""Fitting a model to the lags: by weighted least squares, or by linear programming."""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np
import scipy

from reservoir_gis.compute.variogram.empirical import Lags
from reservoir_gis.model.variogram import SHAPES, Variogram
from reservoir_gis.support.findings import phrase

# The powers of distance in each model's series. Their signs alternate, from plus.
_SERIES = {"spherical": (1, 3), "exponential": tuple(range(1, 12)), "gaussian": tuple(range(2, 23, 2))}
LONGEST_RANGE = 10  # times the last lag; past that, every model is a straight line or a parabola


@dataclass(frozen=True)
class Fit:
    """A fitted variogram. `misfit` compares fits of one kind, and `how` says which way this one was found."""

    variogram: Variogram
    misfit: float
    how: str


def first_guess(lags: Lags, variance: float, model: str) -> Variogram:
    """Return where a fit by hand starts: the sample variance, and the lag at which the variogram reaches it."""
    reached = lags.distance[lags.gamma >= variance]
    return Variogram(model, 0.0, variance, float(reached[0] if len(reached) else lags.distance.max(initial=1.0)))


def _search_range(cost: Callable[[float], float], shortest: float) -> float:
    """Return the range of least cost, over a coarse scan and then between its neighbours."""
    ranges = np.geomspace(shortest / 3, LONGEST_RANGE, 24)
    costs = [cost(a) for a in ranges]
    best = int(np.argmin(costs))
    bounds = ranges[max(best - 1, 0)], ranges[min(best + 1, len(ranges) - 1)]
    found = scipy.optimize.minimize_scalar(cost, bounds=bounds, method="bounded", options={"xatol": 1e-8})
    return float(found.x if found.fun < costs[best] else ranges[best])


def fit_least_squares(lags: Lags, model: str, nugget: float | None = None) -> Fit:
    """Return the fit by Cressie's weights: the least sum of N (measured / model - 1)². A given nugget is held."""
    reach = lags.distance.max()
    top = lags.gamma.max()
    h = lags.distance / reach
    gamma = lags.gamma / top
    weights = np.sqrt(lags.pairs / lags.pairs.sum())

    def parameters(free: np.ndarray) -> tuple[float, float, float]:
        """Return the nugget c0, the partial sill c and the range a."""
        c0 = free[2] if nugget is None else nugget / top
        return c0, math.exp(free[0]), math.exp(free[1])

    def residuals(free: np.ndarray) -> np.ndarray:
        c0, c, a = parameters(free)
        return weights * (gamma / (c0 + c * SHAPES[model](h / a)) - 1)

    size = 3 if nugget is None else 2
    low = np.array([-20, math.log(h.min() / 3), 0])[:size]
    high = np.array([10, math.log(LONGEST_RANGE), 2])[:size]
    starts = [np.clip(np.array([0, math.log(a), 0.02])[:size], low, high) for a in (0.08, 0.3, 0.8, 2.5)]
    results = [scipy.optimize.least_squares(residuals, start, bounds=(low, high)) for start in starts]
    best = min(results, key=lambda result: result.cost)
    c0, c, a = parameters(best.x)
    variogram = Variogram(model, float(c0 * top if c0 > 1e-8 else 0), float(c * top), float(a * reach))
    return Fit(variogram, best.cost, str(phrase("fit-least-squares")))


def least_deviations(columns: np.ndarray, values: np.ndarray) -> tuple[np.ndarray, float]:
    """Return the coefficients, none negative, of least total absolute deviation, and that total (Chen and Jiao)."""
    count = columns.shape[1]
    identity = np.eye(len(values))
    limits = np.block([[columns, -identity], [-columns, -identity]])
    found = scipy.optimize.linprog(np.r_[np.zeros(count), np.ones(len(values))], limits, np.r_[values, -values])
    return (np.maximum(found.x[:count], 0), found.fun) if found.success else (np.zeros(count), math.inf)


def _from_series(model: str, first: float, second: float) -> tuple[float, float]:
    """Return the partial sill and the range, from the sizes of the series' first two coefficients."""
    if model == "spherical":
        a = math.sqrt(first / (3 * second))
        return 2 * a * first / 3, a
    a = first / (2 * second)
    return a * first, a if model == "exponential" else math.sqrt(a)


def fit_linear_program(lags: Lags, model: str, nugget: float | None = None) -> Fit:
    """Return the fit of least absolute deviation, by linear programming. A given nugget is held.

    It comes from the model's series where that gives a range and, for the two long series, fits no worse. Otherwise
    the range is searched for.
    """
    reach = float(lags.distance.max())
    top = float(lags.gamma.max())
    h = lags.distance / reach
    gamma = (lags.gamma - (nugget or 0)) / top
    constant = [np.ones(len(h))] if nugget is None else []

    def fit(coefficients: np.ndarray, c: float, a: float, how: str) -> Fit:
        c0 = float(coefficients[-1] * top) if nugget is None else nugget
        variogram = Variogram(model, c0, float(c * top), a * reach)
        return Fit(variogram, float(np.abs(variogram(lags.distance) - lags.gamma).sum()), how)

    def at_range(a: float) -> tuple[np.ndarray, float]:
        return least_deviations(np.column_stack([SHAPES[model](h / a), *constant]), gamma)

    fits = []
    if model in _SERIES:
        series = [(-1) ** n * h**power for n, power in enumerate(_SERIES[model])]
        b = least_deviations(np.column_stack([*series, *constant]), gamma)[0]
        if min(b[:2]) > 1e-9:
            fits.append(fit(b, *_from_series(model, b[0], b[1]), str(phrase("fit-series"))))
    if not fits or model != "spherical":
        a = _search_range(lambda a: at_range(a)[1], h.min())
        b = at_range(a)[0]
        fits.append(fit(b, b[0], a, str(phrase("fit-range-search"))))
    return min(fits, key=lambda each: each.misfit)
