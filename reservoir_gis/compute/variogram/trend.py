"""Polynomial trends in position."""

from dataclasses import dataclass

import numpy as np

from reservoir_gis.model.settings import DRIFT_TERMS


def drift_terms(local: np.ndarray, count: int) -> np.ndarray:
    """(n, count): 1, x, y, x², xy, y². Positions must be about a local origin, or the squares lose their digits."""
    x, y = local.T
    return np.column_stack([np.ones(len(x)), x, y, *((x * x, x * y, y * y) if count > 3 else ())])[:, :count]


@dataclass(frozen=True, eq=False)
class Trend:
    origin: np.ndarray
    scale: float
    coefficients: np.ndarray

    def __call__(self, xy: np.ndarray) -> np.ndarray:
        return drift_terms((xy - self.origin) / self.scale, len(self.coefficients)) @ self.coefficients


def fit_trend(xy: np.ndarray, z: np.ndarray, drift: str) -> Trend:
    origin, scale = xy.mean(axis=0), float(np.ptp(xy, axis=0).max()) or 1.0
    return Trend(
        origin, scale, np.linalg.lstsq(drift_terms((xy - origin) / scale, DRIFT_TERMS[drift]), z, rcond=1e-9)[0]
    )


def detrended(xy: np.ndarray, z: np.ndarray, drift: str) -> np.ndarray:
    return z if drift == "none" else z - fit_trend(xy, z, drift)(xy)


def explained_share(xy: np.ndarray, z: np.ndarray, drift: str) -> float:
    """R², adjusted for the number of terms."""
    spare = len(z) - DRIFT_TERMS[drift]
    return (
        max(0.0, 1 - detrended(xy, z, drift).var() / z.var() * (len(z) - 1) / spare)
        if z.var() > 0 and spare > 0
        else 0.0
    )
