"""A layer's features in the coordinate system of a map."""

from dataclasses import replace

import numpy as np
import shapely

from reservoir_gis.formats.crs.systems import (
    in_metres,
    is_geographic,
    reproject,
    reproject_shapes,
    working_crs,
)
from reservoir_gis.model.features import Features, geometry_array
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.memo import remember

EQUAL_EARTH = "EPSG:8857"


@remember(4)
def own_map_crs(features: Features) -> str | None:
    """Return the system in which a layer is shown alone.

    A small layer gets the one that a survey would. A large one keeps its own, or gets a map of the world if it is in
    degrees.
    """
    if features.bounds is None or features.crs is None:
        return features.crs
    corners = np.reshape(features.bounds, (2, 2))
    if not is_geographic(features.crs):
        return working_crs(features.crs, corners) if np.ptp(corners[:, 0]) < 5e5 else in_metres(features.crs)
    return working_crs(features.crs, corners) if np.ptp(corners[:, 0]) < 12 else EQUAL_EARTH


@remember(24)
def on_map(features: Features, crs: str | None) -> Features:
    """Return the features converted to a map's system. Those that have no place in it become null shapes."""
    if features.crs is None or crs is None or features.crs == crs:
        return features
    try:
        if features.plain_points:
            xy = reproject(features.shapes, features.crs, crs)
            return replace(features, shapes=np.where(np.isfinite(xy), xy, np.nan), crs=crs)
        shapes = reproject_shapes(features.shapes, features.crs, crs)
    except ReservoirError:  # some maps of the world have no inverse; such a layer must not hold up the survey's map
        shapes = geometry_array([None] * len(features))
    shapes[~np.isfinite(shapely.bounds(shapes)).all(axis=1)] = None
    return replace(features, shapes=shapes, crs=crs)


def in_own_map_crs(features: Features) -> Features:
    """Return the features converted to the system in which they are shown alone."""
    return on_map(features, own_map_crs(features))
