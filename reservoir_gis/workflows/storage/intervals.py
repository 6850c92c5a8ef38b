"""The 95% interval of a volume."""

import math

import numpy as np

from reservoir_gis.compute.storage.curve import Storage

SYSTEMATIC = 0.0075  # of the volume: a standard error for the speed of sound, the draft and the shoreline


def volume_margin(storage: Storage, level: float, error: float | None, low: float | None = None) -> float | None:
    """Half the interval of the volume below a level, or of the zone from `low` up to it.

    `error` is the standard error of the mean depth. A zone has that of the cells whose bed lies within it: those that
    are deeper hold it full, whatever their error.
    """
    if error is None:
        return None
    levels = [-2e4 if low is None else min(low, level), level]
    share, volume = np.diff(storage.error_share(levels))[0], np.diff(storage.volume(levels))[0]
    of_land = np.diff(storage.land_error(levels))[0]
    return 1.96 * math.hypot(error * storage.bed_area * math.sqrt(max(share, 0)), SYSTEMATIC * volume, of_land)


def interval_of(volume: float, margin: float | None) -> list[float] | None:
    """For JSON. No storage is below zero."""
    return None if margin is None else [max(volume - margin, 0), volume + margin]
