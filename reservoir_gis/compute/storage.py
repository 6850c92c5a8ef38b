"""Area and capacity at any water level."""

import numpy as np
from numpy.typing import ArrayLike

from reservoir_gis.compute.ranges import neighbouring
from reservoir_gis.model.soundings import Soundings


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

    def level(self, volume: float) -> float:
        """The level that holds a volume."""
        below = max(int(np.searchsorted(self._volume, volume, side="right")) - 1, 0)
        return float(self._z[below] + (max(volume, 0) - self._volume[below]) / self._area[below])


def frustum_volume(storage: Storage, level: float, interval: float) -> float:
    """The contour method: frustums between the areas at each interval below the level."""
    levels = np.r_[np.arange(level, storage.lowest, -interval), min(storage.lowest, level)]
    areas = storage.area(levels)
    return float(np.sum(-np.diff(levels) * (areas[1:] + areas[:-1] + np.sqrt(areas[1:] * areas[:-1])) / 3))


def end_area_volume(soundings: Soundings, line: np.ndarray, level: float) -> float | None:
    """Between neighbouring lines, their distance times their mean section. None unless the lines are straight.

    The distance is taken square to each line, so that lines which are staggered or skewed do not count for more.
    """
    sections, middles, normals = [], [], []
    for own in np.split(np.argsort(line, kind="stable"), np.cumsum(np.bincount(line))[:-1]):
        if len(own) >= 3:
            offsets = soundings.xy[own] - soundings.xy[own].mean(axis=0)
            spread, axes = np.linalg.eigh(offsets.T @ offsets)
            if spread[0] > 0.02 * spread[1]:
                return None
            order = np.argsort(along := offsets @ axes[:, 1])
            sections.append(np.trapezoid(np.maximum(level - soundings.z[own][order], 0), along[order]))
            middles.append(soundings.xy[own[order[[0, -1]]]].mean(axis=0))
            normals.append(axes[:, 0])
    if len(sections) < 2:
        return None
    pairs = [(a, b) for a, b, _ in neighbouring(np.array(middles))]
    return float(
        sum(sections[end] * abs((middles[a] - middles[b]) @ normals[end]) / 2 for a, b in pairs for end in (a, b))
    )
