"""Arrays as callers hand them in, and as the model keeps them."""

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


def read_only(values: np.ndarray) -> np.ndarray:
    """Return the array as a view that cannot be written to. One that is read-only already is returned itself."""
    if not values.flags.writeable:
        return values
    view = values.view()
    view.flags.writeable = False
    return view


def as_stored(values: np.ndarray) -> np.ndarray:
    """Return a grid rounded to float32, as a project file keeps it, so that saving changes no result."""
    rounded = values.astype(np.float32).astype(np.float64)
    if values.dtype == np.float64 and np.array_equal(rounded, values, equal_nan=True):
        return values
    return rounded


def no_ids() -> np.ndarray:
    """Return an empty list of soundings' numbers."""
    return NO_IDS


class ReadOnlyArrays:
    """A base for frozen dataclasses that makes their arrays read-only.

    Results are remembered by the identity of the arrays that they were made from. A write to one of those would leave
    a wrong result in use.
    """

    def __post_init__(self) -> None:
        for name, value in list(vars(self).items()):
            if isinstance(value, np.ndarray):
                object.__setattr__(self, name, read_only(value))
            elif isinstance(value, dict):
                object.__setattr__(self, name, {key: read_only(column) for key, column in value.items()})


NO_IDS = read_only(np.empty(0, np.int64))
