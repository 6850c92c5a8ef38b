"""Whether soundings meet their boundary, and why they may not."""

import numpy as np
import shapely

from reservoir_gis.compute.geometry.outline import inside
from reservoir_gis.support.sampling import subsample
from reservoir_gis.support.text import length_text, tr


def overlap_problem(boundary: shapely.MultiPolygon | None, xy: np.ndarray) -> str:
    """Return a message that suggests why all the points (n, 2) miss the boundary; blank if any lies inside."""
    if boundary is None or not len(xy):
        return ""
    some = xy[subsample(len(xy), 10_000)]
    if inside(boundary, some).any() or inside(boundary, xy).any():
        return ""
    middle = np.median(some, axis=0)
    dx, dy = np.abs(middle - shapely.get_coordinates(boundary.centroid)[0])
    if inside(boundary, some[:, ::-1]).any():
        hint = tr("Easting and northing seem to be swapped: choose the columns the other way round (--columns).")
    elif any(inside(boundary, some * factor).any() for factor in (0.3048, 1 / 0.3048)):
        hint = tr("One seems to be in feet and the other in metres: set the soundings' coordinate system (--crs).")
    elif abs(dy - 1e7) < 5e4:
        hint = tr(
            "One seems to be in a northern UTM zone and the other in a southern: set the coordinate system (--crs)."
        )
    elif dy < 5e4 and dx > 2e5:
        hint = tr("They seem to be in different zones: set the soundings' coordinate system (--crs).")
    elif max(dx, dy) < 5e4:
        hint = tr("Check that this is the right boundary, and that both use the same datum.")
    else:
        hint = tr("They are probably in different coordinate systems, or a latitude lacks its sign (--crs, --columns).")
    distance = length_text(float(f"{boundary.distance(shapely.Point(middle)):.3g}"))
    return tr("No sounding lies inside the boundary; they are {distance} away. {hint}", distance=distance, hint=hint)
