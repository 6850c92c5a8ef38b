"""Plain methods from SciPy, which the program must beat. They get the shoreline too, as points at the water's level."""

import numpy as np
import shapely
from scipy.interpolate import RBFInterpolator, griddata

from tests.known_beds.simulated import LEVEL, PING_SPACING


def _with_shore_points(soundings: np.ndarray, shore: shapely.Polygon) -> tuple[np.ndarray, np.ndarray]:
    points = shore.exterior.interpolate(np.arange(0, shore.length, PING_SPACING))
    xy = np.vstack([soundings[:, :2], shapely.get_coordinates(points)])
    z = np.concatenate([soundings[:, 2], np.full(len(points), LEVEL)])
    return xy, z


def triangulation(soundings: np.ndarray, shore: shapely.Polygon, targets: np.ndarray) -> np.ndarray:
    xy, z = _with_shore_points(soundings, shore)
    return griddata(xy, z, targets, method="linear", fill_value=LEVEL)


def thin_plate_spline(soundings: np.ndarray, shore: shapely.Polygon, targets: np.ndarray) -> np.ndarray:
    xy, z = _with_shore_points(soundings, shore)
    return np.minimum(RBFInterpolator(xy, z, kernel="thin_plate_spline")(targets), LEVEL)
