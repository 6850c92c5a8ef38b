"""The correction for smoothing, put into a map's own cells so that their plain sum is the capacity."""

from dataclasses import replace

import numpy as np

from reservoir_gis.model.grid import Surface
from reservoir_gis.support.sampling import subsample

SPREAD = 0.5  # of the stated standard error: that is cautious, and the thalweg has put some of the spread back
ROUNDS = 6
BANDS = 48  # of level, each with as many cells
MOST_CELLS = 60_000  # from which the moves are learnt
MOST_OF_THE_WAY = 0.6
MOST_SHARE = 2.0  # of its band's move that one cell takes


def _band_means(values: np.ndarray) -> np.ndarray:
    """Return the mean (BANDS,) of each equal part of some values (n,)."""
    return np.array([part.mean() for part in np.array_split(values, BANDS)])


def unsmoothed(surface: Surface) -> Surface:
    """Return a surface whose levels are spread as the bed's are expected to be, and have the same mean.

    A best estimate is smoother than the bed, so it has too little water in the deep. Taking half of each cell to lie a
    part of its standard error lower, and half as much higher, gives the level that is wanted at each rank. Each cell
    moves towards that of its own rank, in proportion to its error, so that the soundings stay put. That changes the
    ranks, and is repeated.
    """
    known = np.isfinite(surface.z)
    if surface.variance is None or known.sum() < 2 * BANDS:
        return surface
    z = surface.z[known]
    variance = np.nan_to_num(surface.variance[known])
    error = np.sqrt(variance - variance.min())  # what is left at a sounding is its own noise
    some = subsample(len(z), MOST_CELLS, seed=0)
    # No cell goes more than part of the way to the map's lowest or highest level, or the floor would be drawn flat.
    reach = MOST_OF_THE_WAY * np.minimum(z - z.min(), z.max() - z)
    spread = np.minimum(SPREAD * np.sqrt(variance), reach)[some]
    wanted = _band_means(np.sort(np.r_[z[some] - spread, z[some] + spread]))
    low = z - reach
    high = z + reach
    mean = z.mean()

    for _ in range(ROUNDS):
        ranked = some[np.argsort(z[some])]
        found = _band_means(z[ranked])
        usual_error = np.interp(z, found, _band_means(error[ranked]))
        share = np.minimum(error / np.maximum(usual_error, 1e-9), MOST_SHARE)
        z = np.clip(z + share * np.interp(z, found, wanted - found), low, high)
    room = np.minimum(error, np.minimum(z - low, high - z))
    if room.any():
        z += room * np.clip((mean - z.mean()) / room.mean(), -1, 1)

    corrected = surface.z.copy()
    corrected[known] = z
    return replace(surface, z=corrected)
