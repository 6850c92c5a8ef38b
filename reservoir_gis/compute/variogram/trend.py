"""Polynomial trends in position."""

from dataclasses import dataclass

import numpy as np

from reservoir_gis.model.settings import DRIFT_TERMS


def drift_terms(local: np.ndarray, count: int) -> np.ndarray:
    """Return (n, count): 1, x, y, x², xy, y². Positions must be about a local origin, or the squares lose digits."""
    x, y = local.T
    terms = [np.ones(len(x)), x, y]
    if count > 3:
        terms += [x * x, x * y, y * y]
    return np.column_stack(terms)[:, :count]


@dataclass(frozen=True, eq=False)
class Trend:
    """A polynomial in position. Called with positions (n, 2), it returns its values (n,)."""

    origin: np.ndarray
    scale: float
    coefficients: np.ndarray

    def __call__(self, xy: np.ndarray) -> np.ndarray:
        return drift_terms((xy - self.origin) / self.scale, len(self.coefficients)) @ self.coefficients


def fit_trend(xy: np.ndarray, z: np.ndarray, drift: str) -> Trend:
    """Return the least-squares trend of values (n,) at positions (n, 2); `drift` is a key of `DRIFT_TERMS`."""
    origin = xy.mean(axis=0)
    scale = float(np.ptp(xy, axis=0).max()) or 1.0
    design = drift_terms((xy - origin) / scale, DRIFT_TERMS[drift])
    return Trend(origin, scale, np.linalg.lstsq(design, z, rcond=1e-9)[0])


def detrended(xy: np.ndarray, z: np.ndarray, drift: str) -> np.ndarray:
    """Return the values (n,) less their trend; with a `drift` of "none", as they are."""
    return z if drift == "none" else z - fit_trend(xy, z, drift)(xy)


def explained_share(xy: np.ndarray, z: np.ndarray, drift: str) -> float:
    """Return the trend's R², adjusted for the number of terms."""
    freedom = len(z) - DRIFT_TERMS[drift]
    if not z.var() > 0 or freedom <= 0:
        return 0.0
    return max(0.0, 1 - detrended(xy, z, drift).var() / z.var() * (len(z) - 1) / freedom)
