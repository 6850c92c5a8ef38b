"""The area on the ground that each cell of a grid stands for."""

import numpy as np
import shapely

from reservoir_gis.compute.geometry.coverage import covered_share
from reservoir_gis.formats.crs.systems import WGS84, area_distortion, crs_name, crs_object, is_geographic, unit_metres
from reservoir_gis.formats.rasters.opening import OpenGrid, transformed
from reservoir_gis.model.grid import Grid
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.findings import finding
from reservoir_gis.support.text import tr

WIDEST_DEGREE_CELL = 0.01  # about a kilometre; as metres it would be a centimetre, finer than any survey of a bed


def corners_of(grid: OpenGrid) -> np.ndarray:
    """Return a grid's corners (4, 2), in its own coordinates."""
    columns = np.array([0, 1, 1, 0]) * grid.file.width
    rows = np.array([0, 0, 1, 1]) * grid.file.height
    return np.column_stack(transformed(grid.file.transform, columns, rows))


def _on_the_globe(grid: OpenGrid) -> bool:
    return bool((np.abs(corners_of(grid)) <= (360, 90)).all())


def likely_crs(grid: OpenGrid) -> str | None:
    """Return a grid's own system; or WGS 84, as an assumption, if it has none and its cells can only be in degrees."""
    if grid.crs is None and abs(grid.file.transform.determinant) < WIDEST_DEGREE_CELL**2 and _on_the_globe(grid):
        grid.account.add(finding("grid-in-degrees"))
        return WGS84
    return grid.crs


def cell_areas(grid: OpenGrid, crs: str | None) -> np.ndarray:
    """Return the cells' areas in m², to be broadcast over them.

    In degrees it is M N cos(latitude) times the two angles.
    """
    place = grid.file.transform
    if crs is None or not is_geographic(crs):
        stretch = area_distortion(crs, corners_of(grid).mean(axis=0, keepdims=True)) or 1
        return np.array(abs(place.determinant) / stretch * unit_metres(crs) ** 2)
    system = crs_object(crs)
    if not _on_the_globe(grid) or system.ellipsoid is None:
        raise ReservoirError(tr("The coordinates lie outside {crs}. Check the coordinate system.", crs=crs_name(crs)))
    radians = system.axis_info[0].unit_conversion_factor
    rows = np.arange(grid.file.height)[:, None] + 0.5
    latitude = transformed(place, np.array(grid.file.width / 2), rows)[1] * radians
    a = system.ellipsoid.semi_major_metre
    b = system.ellipsoid.semi_minor_metre
    radii = (b / (1 - (1 - (b / a) ** 2) * np.sin(latitude) ** 2)) ** 2
    return radii * np.cos(latitude) * abs(place.determinant) * radians**2


def shares_inside(grid: OpenGrid, outline: shapely.Geometry) -> np.ndarray:
    """Return the share of each cell that lies inside an outline, which is in the grid's coordinates."""
    back = ~grid.file.transform
    in_cells = shapely.transform(outline, lambda xy: np.column_stack(transformed(back, *xy.T)) * (1, -1))
    shares = covered_share(Grid(0, 0, 1, *grid.file.shape), in_cells)
    return np.where(shares > 1e-9, shares, 0)
