"""Reading heights from elevations that are only a layer."""

from dataclasses import dataclass

import numpy as np

from reservoir_gis.formats.crs.systems import reproject
from reservoir_gis.model.backdrops import Relief
from reservoir_gis.model.grid import sample
from reservoir_gis.support.errors import ReservoirError


def heights_at(relief: Relief, xy: np.ndarray, crs: str | None) -> np.ndarray:
    """Return a relief's heights at points (n, 2) of a map in `crs`; NaN where it has none."""
    try:
        xy = reproject(xy, crs, relief.crs)
    except ReservoirError:
        return np.full(len(xy), np.nan)
    return sample(relief.grid, relief.z, np.where(np.isfinite(xy), xy, 1e12))


@dataclass(frozen=True)
class NamedRelief:
    """A layer of elevations, to be read at positions on a map whose system is `map_crs`."""

    name: str
    relief: Relief
    map_crs: str | None
