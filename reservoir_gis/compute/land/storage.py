"""The storage of a bed together with the land above its shore."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from reservoir_gis.compute.storage.curve import Storage
from reservoir_gis.model.terrain import Rise

SLOPE_ERROR = 0.4  # the standard error of the water over banks that were only continued, as a share of it


def over_land(rise: Rise, level: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """Return the area, in m², and the volume, in m³, of the water outside the shoreline at each level."""
    levels, area, hollows = rise.layers
    below = np.searchsorted(levels, level)
    height = np.maximum(np.subtract(level, rise.shore), 0)
    wet = np.r_[0, np.cumsum(area)][below]
    above_shore = np.r_[0, np.cumsum(hollows - area * (levels - rise.shore))][below]
    return wet, wet * height + above_shore


class WithLand(Storage):
    """The storage of a bed and of the land round it. At and below the shore level it is the bed's own.

    `rise` is called only when the water stands higher.
    """

    def __init__(self, bed: Storage, shore: float, rise: Callable[[], Rise | None]) -> None:
        self._bed = bed
        self._shore = shore
        self._rise = rise
        self.layers = bed.layers
        self.lowest = bed.lowest
        self.highest = bed.highest
        self.bed_area = bed.bed_area

    def _rise_to(self, level: ArrayLike) -> Rise | None:
        return self._rise() if np.any(np.greater(level, self._shore)) else None

    def area(self, level: ArrayLike) -> np.ndarray:
        rise = self._rise_to(level)
        return self._bed.area(level) + (over_land(rise, level)[0] if rise else 0)

    def volume(self, level: ArrayLike) -> np.ndarray:
        rise = self._rise_to(level)
        return self._bed.volume(level) + (over_land(rise, level)[1] if rise else 0)

    def level(self, volume: float) -> float:
        low = self._shore
        high = self._bed.level(volume)
        if not high > low:
            return high
        for _ in range(50):  # by bisection, since the volume leaps where a hollow fills
            middle = (low + high) / 2
            if self.volume(middle) < volume:
                low = middle
            else:
                high = middle
        return high

    def error_share(self, level: ArrayLike) -> np.ndarray:
        return self._bed.error_share(level)

    def land_error(self, level: ArrayLike) -> np.ndarray:
        if (rise := self._rise_to(level)) is None:
            return super().land_error(level)
        area, volume = over_land(rise, level)
        return SLOPE_ERROR * volume if rise.height_error is None else rise.height_error * area
