"""Area and capacity at any water level."""

import numpy as np
from numpy.typing import ArrayLike

from reservoir_gis.compute.geometry.ranges import neighbouring
from reservoir_gis.model.soundings import Soundings

SPREAD = 0.6  # of the stated standard error: that is cautious, and the thalweg has put some of the spread back
LAYERS = 4000


class Storage:
    """The cells of a bed, sorted once, so that every level is a binary search.

    `weights` is the area, in cells, that each stands for.
    """

    layers: np.ndarray | None = None  # those that it was made from, if it was

    def __init__(self, z: np.ndarray, weights: np.ndarray, cell: float) -> None:
        known = np.isfinite(z) & (weights > 0)
        whole = known & (weights == 1)
        edge = known & ~whole
        # A plain sort is several times faster than one that carries weights, so only edge cells carry them.
        levels, order = np.sort(z[whole]), np.argsort(z[edge])
        places = np.searchsorted(levels, z[edge][order])
        self._z = np.insert(levels, places, z[edge][order])
        del levels  # fresh memory is slow, so the rest works in place
        self._area, self._volume = np.full(len(self._z), float(cell) ** 2), np.zeros(len(self._z))
        self._area[places + np.arange(len(places))] *= weights[edge][order]
        np.cumsum(self._area, out=self._area)
        # Summing layers, each of them at least zero, keeps capacity from ever falling through rounding.
        layers = np.subtract(self._z[1:], self._z[:-1], out=self._volume[1:])
        np.cumsum(np.multiply(layers, self._area[:-1], out=layers), out=layers)
        self.lowest, self.highest, self.bed_area = float(self._z[0]), float(self._z[-1]), float(self._area[-1])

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

    def error_share(self, level: ArrayLike) -> np.ndarray:
        """The share of the variance of the whole volume that lies below a level; by area, for want of better."""
        if self.layers is None or not self.layers[2].any():
            return self.area(level) / self._area[-1]
        z, _, variance = self.layers
        return np.r_[0, np.cumsum(variance) / variance.sum()][np.searchsorted(z, level)]

    def land_error(self, level: ArrayLike) -> np.ndarray:
        """The standard error, in m³, of the water that stands outside the shoreline. A bed alone has none."""
        return np.zeros(np.shape(level))


def layered_storage(layers: np.ndarray) -> Storage:
    """From (3, k) thin layers, rising: the mean level of the bed in each, its area in m², and its summed variance."""
    storage = Storage(layers[0], layers[1], 1.0)
    storage.layers = layers
    return storage


def expected_storage(z: np.ndarray, variance: np.ndarray, weights: np.ndarray, cell: float) -> Storage:
    """The storage to be expected of a bed that is known only to a variance, in m², at each cell.

    A best estimate is smoother than the bed, so it has too little water in the deep. Here half of each cell lies at
    z - s and half at z + s, where s is its standard error. That restores the spread of the levels and keeps their
    mean. s is cut so that no half leaves the range of the map, and so the volume at the top is the map's own.
    """
    known = np.isfinite(z) & (weights > 0)
    z, variance, area = z[known], np.nan_to_num(variance[known]), weights[known] * cell**2 / 2
    low, high = z.min(), z.max()
    spread = np.minimum(SPREAD * np.sqrt(variance), np.minimum(z - low, high - z))
    sums = np.zeros((3, LAYERS + 2))
    for half in (z - spread, z + spread):
        layer = np.ceil((half - low) * (LAYERS / ((high - low) or 1))).astype(np.intp).clip(0)
        sums += [np.bincount(layer, each, LAYERS + 2) for each in ((half - low) * area, area, variance * area)]
    sums = sums[:, sums[1] > 0]
    return layered_storage(np.array([low + sums[0] / sums[1], sums[1], sums[2]]))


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
