"""Arrays as callers hand them in."""

import numpy as np
from numpy.typing import ArrayLike

from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.text import tr


def as_floats(values: ArrayLike) -> np.ndarray:
    """In float64, copied only if need be. Masked entries become NaN, so that they cannot pass for data."""
    try:
        if isinstance(values, np.ma.MaskedArray):
            return np.ma.filled(values.astype(np.float64), np.nan)
        return np.asarray(values, np.float64)
    except (TypeError, ValueError) as error:
        raise ReservoirError(tr("Expected an array of numbers ({reason}).", reason=error)) from error
