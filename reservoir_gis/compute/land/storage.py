"""The storage of a bed together with the land above its shore."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from reservoir_gis.compute.storage.curve import Storage
from reservoir_gis.model.terrain import Rise

SLOPE_ERROR = 0.4  # the standard error of the water over banks that were only continued, as a share of it


def over_land(rise: Rise, level: ArrayLike) -> tuple[np.ndarray, np.ndarray]:
    """The area and the volume of the water outside the shoreline."""
    levels, area, hollows = rise.layers
    below, height = np.searchsorted(levels, level), np.maximum(np.subtract(level, rise.shore), 0)
    wet, filled = (np.r_[0, np.cumsum(each)][below] for each in (area, hollows - area * (levels - rise.shore)))
    return wet, wet * height + filled


class WithLand(Storage):
    """At and below the shore level it is the bed's own. The land is asked for only when the water stands higher."""

    def __init__(self, bed: Storage, shore: float, rise: Callable[[], Rise | None]) -> None:
        self._bed, self._shore, self._rise = bed, shore, rise
        self.layers, self.lowest, self.highest, self.bed_area = bed.layers, bed.lowest, bed.highest, bed.bed_area

    def _rise_to(self, level: ArrayLike) -> Rise | None:
        return self._rise() if np.any(np.greater(level, self._shore)) else None

    def area(self, level: ArrayLike) -> np.ndarray:
        rise = self._rise_to(level)
        return self._bed.area(level) + (over_land(rise, level)[0] if rise else 0)

    def volume(self, level: ArrayLike) -> np.ndarray:
        rise = self._rise_to(level)
        return self._bed.volume(level) + (over_land(rise, level)[1] if rise else 0)

    def level(self, volume: float) -> float:
        low, high = self._shore, self._bed.level(volume)
        for _ in range(50 if high > low else 0):  # by halving, since the volume leaps where a hollow fills
            middle = (low + high) / 2
            low, high = (middle, high) if self.volume(middle) < volume else (low, middle)
        return high

    def error_share(self, level: ArrayLike) -> np.ndarray:
        return self._bed.error_share(level)

    def land_error(self, level: ArrayLike) -> np.ndarray:
        if (rise := self._rise_to(level)) is None:
            return super().land_error(level)
        area, volume = over_land(rise, level)
        return SLOPE_ERROR * volume if rise.height_error is None else rise.height_error * area
