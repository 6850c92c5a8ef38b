"""Area and capacity at any water level."""

import numpy as np
from numpy.typing import ArrayLike


class Storage:
    """The cells of a bed, sorted once, so that every level is a binary search.

    `weights` is the area, in cells, that each stands for.
    """

    def __init__(self, z: np.ndarray, weights: np.ndarray, cell: float) -> None:
        known = np.isfinite(z) & (weights > 0)
        whole = known & (weights == 1)
        edge = known & ~whole
        # A plain sort is several times faster than one that carries weights, so only edge cells carry them.
        levels, order = np.sort(z[whole]), np.argsort(z[edge])
        places = np.searchsorted(levels, z[edge][order])
        self._z = np.insert(levels, places, z[edge][order])
        self._area = np.cumsum(np.insert(np.ones(len(levels)), places, weights[edge][order])) * cell**2
        # Summing layers, each of them at least zero, keeps capacity from ever falling through rounding.
        self._volume = np.r_[0.0, np.cumsum(np.diff(self._z) * self._area[:-1])]
        self.lowest, self.highest = float(self._z[0]), float(self._z[-1])

    def area(self, level: ArrayLike) -> np.ndarray:
        below = np.searchsorted(self._z, level) - 1
        return np.where(below >= 0, self._area[below], 0.0)

    def volume(self, level: ArrayLike) -> np.ndarray:
        below = np.searchsorted(self._z, level) - 1
        return np.where(below >= 0, self._volume[below] + (level - self._z[below]) * self._area[below], 0.0)
