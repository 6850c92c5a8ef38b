"""Area and capacity at any water level."""

import numpy as np
from numpy.typing import ArrayLike

from reservoir_gis.compute.geometry.ranges import neighbouring
from reservoir_gis.model.soundings import Soundings

OLDER_SPREAD = 0.6  # of the standard error
LAYERS = 4000


class Storage:
    """The area and the capacity of a bed by level. Its cells are sorted once, so that every level is a binary search.

    `z` holds the cells' levels, `weights` the area, in cells, that each stands for, and `cell` is a side in metres.
    """

    layers: np.ndarray | None = None  # those that it was made from, if it was

    def __init__(self, z: np.ndarray, weights: np.ndarray, cell: float) -> None:
        known = np.isfinite(z) & (weights > 0)
        whole = known & (weights == 1)
        edge = known & ~whole
        # A plain sort is several times faster than one that carries weights, so only edge cells carry them.
        levels = np.sort(z[whole])
        order = np.argsort(z[edge])
        places = np.searchsorted(levels, z[edge][order])
        self._z = np.insert(levels, places, z[edge][order])
        del levels  # fresh memory is slow, so the rest works in place
        self._area = np.full(len(self._z), float(cell) ** 2)
        self._volume = np.zeros(len(self._z))
        self._area[places + np.arange(len(places))] *= weights[edge][order]
        np.cumsum(self._area, out=self._area)
        # Summing layers, each of them at least zero, keeps capacity from ever falling through rounding.
        layers = np.subtract(self._z[1:], self._z[:-1], out=self._volume[1:])
        np.cumsum(np.multiply(layers, self._area[:-1], out=layers), out=layers)
        self.lowest = float(self._z[0])
        self.highest = float(self._z[-1])
        self.bed_area = float(self._area[-1])

    def area(self, level: ArrayLike) -> np.ndarray:
        """Return the area of the water, in m², at each level."""
        below = np.searchsorted(self._z, level) - 1
        return np.where(below >= 0, self._area[below], 0.0)

    def volume(self, level: ArrayLike) -> np.ndarray:
        """Return the capacity, in m³, at each level."""
        below = np.searchsorted(self._z, level) - 1
        return np.where(below >= 0, self._volume[below] + (level - self._z[below]) * self._area[below], 0.0)

    def level(self, volume: float) -> float:
        """Return the level that holds a volume in m³."""
        below = max(int(np.searchsorted(self._volume, volume, side="right")) - 1, 0)
        return float(self._z[below] + (max(volume, 0) - self._volume[below]) / self._area[below])

    def error_share(self, level: ArrayLike) -> np.ndarray:
        """Return the share of the whole volume's variance that lies below a level; by area, if that is unknown."""
        if self.layers is None or not self.layers[2].any():
            return self.area(level) / self._area[-1]
        z, _, variance = self.layers
        return np.r_[0, np.cumsum(variance) / variance.sum()][np.searchsorted(z, level)]

    def land_error(self, level: ArrayLike) -> np.ndarray:
        """Return the standard error, in m³, of the water outside the shoreline. A bed alone has none."""
        return np.zeros(np.shape(level))


def layered_storage(layers: np.ndarray) -> Storage:
    """Return the storage of thin layers (3, k), rising: each one's mean level, area in m² and summed variance."""
    storage = Storage(layers[0], layers[1], 1.0)
    storage.layers = layers
    return storage


def level_spread(z: np.ndarray, variance: np.ndarray) -> np.ndarray:
    """Return how far the two halves of each cell (n,) lie from its level `z`, in a map of an earlier release.

    Those corrected their volumes for smoothing in this way, and left their cells as they were. No half leaves the range
    of the map, so the volume at the top is the map's own.
    """
    return np.minimum(OLDER_SPREAD * np.sqrt(np.nan_to_num(variance)), np.minimum(z - z.min(), z.max() - z))


def _layers(levels: list[np.ndarray], variance: np.ndarray, area: np.ndarray) -> np.ndarray:
    """Return the layers (3, k) of cells with a `variance` and an `area` (n,), each shared equally among its levels."""
    low = min(each.min() for each in levels)
    high = max(each.max() for each in levels)
    area = area / len(levels)
    sums = np.zeros((3, LAYERS + 2))
    for z in levels:
        layer = np.ceil((z - low) * (LAYERS / ((high - low) or 1))).astype(np.intp).clip(0)
        sums += [np.bincount(layer, each, LAYERS + 2) for each in ((z - low) * area, area, variance * area)]
    sums = sums[:, sums[1] > 0]
    return np.array([low + sums[0] / sums[1], sums[1], sums[2]])


def storage_with_variance(
    z: np.ndarray, variance: np.ndarray, weights: np.ndarray, cell: float, spread: bool = False
) -> Storage:
    """Return the storage of cells that are known to a variance, in m², so that it can tell each zone's share of that.

    With `spread`, it has the correction of `level_spread`.
    """
    known = np.isfinite(z) & (weights > 0)
    z = z[known]
    variance = np.nan_to_num(variance[known])
    levels = [z]
    if spread:
        apart = level_spread(z, variance)
        levels = [z - apart, z + apart]
    return layered_storage(_layers(levels, variance, weights[known] * cell**2))


def frustum_volume(storage: Storage, level: float, interval: float) -> float:
    """Return the capacity, in m³, by the contour method: frustums between the areas at each interval down."""
    levels = np.r_[np.arange(level, storage.lowest, -interval), min(storage.lowest, level)]
    areas = storage.area(levels)
    return float(np.sum(-np.diff(levels) * (areas[1:] + areas[:-1] + np.sqrt(areas[1:] * areas[:-1])) / 3))


def end_area_volume(soundings: Soundings, line: np.ndarray, level: float) -> float | None:
    """Return the capacity, in m³, by average end areas; None unless the lines that `line` (n,) numbers are straight.

    Between neighbouring lines it is their distance times their mean section. The distance is taken square to each
    line, so that lines which are staggered or skewed do not count for more.
    """
    sections = []
    middles = []
    normals = []
    for members in np.split(np.argsort(line, kind="stable"), np.cumsum(np.bincount(line))[:-1]):
        if len(members) < 3:
            continue
        xy = soundings.xy[members]
        offsets = xy - xy.mean(axis=0)
        spread, axes = np.linalg.eigh(offsets.T @ offsets)
        if spread[0] > 0.02 * spread[1]:
            return None
        along = offsets @ axes[:, 1]
        order = np.argsort(along)
        depth = np.maximum(level - soundings.z[members], 0)
        sections.append(np.trapezoid(depth[order], along[order]))
        middles.append(xy[order[[0, -1]]].mean(axis=0))
        normals.append(axes[:, 0])
    if len(sections) < 2:
        return None
    volume = 0.0
    for one, other, _ in neighbouring(np.array(middles)):
        for end in (one, other):
            volume += sections[end] * abs((middles[one] - middles[other]) @ normals[end]) / 2
    return float(volume)
