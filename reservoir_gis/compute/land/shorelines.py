"""The shoreline that a terrain gives at a level."""

import numpy as np
import scipy
import shapely

from reservoir_gis.compute.geometry.contours import contour_band
from reservoir_gis.compute.geometry.outline import polygons_in
from reservoir_gis.compute.land.flooding import cells_under, flood, nearest_cells
from reservoir_gis.compute.land.water import Water, heights_at
from reservoir_gis.model.grid import Surface
from reservoir_gis.model.terrain import Spill

SMALLEST_ISLAND = 4  # cells


def empty_lake(terrain: Surface, xy: np.ndarray) -> tuple[Surface, Water | None]:
    """Return the terrain with water in the hole that the soundings (n, 2) lie in, and that water; None with no hole.

    A laser scanner leaves no heights on the water. It is filled up to its lowest banks.
    """
    holes = scipy.ndimage.label(np.isnan(terrain.z))[0]
    sounded = holes[nearest_cells(terrain.grid, xy)]
    rim = np.r_[0, holes[0], holes[-1], holes[:, 0], holes[:, -1]]
    lake = np.isin(holes, np.setdiff1d(sounded, rim))
    if lake[nearest_cells(terrain.grid, xy)].mean() < 0.5:
        return terrain, None
    level = round(float(np.nanpercentile(terrain.z[scipy.ndimage.binary_dilation(lake) & ~lake], 5)), 2)
    return Surface(terrain.grid, np.where(lake, level, terrain.z)), Water(level, 0.0)


def shoreline_at(
    terrain: Surface, level: float, water: Water | None, xy: np.ndarray, dikes: shapely.Geometry | None
) -> tuple[shapely.MultiPolygon, Spill | None]:
    """Return the outline at `level` of the water round the soundings (n, 2), and its spill if that lies lower."""
    grid = terrain.grid
    z = terrain.z
    walls = cells_under(terrain.grid, dikes)
    if water and (flat := np.abs(z - water.level) <= water.tolerance).any():
        # The shore lies between the last cell of water and the first of land, and not on the first of these.
        banks = z[scipy.ndimage.binary_dilation(flat) & (z > water.level + water.tolerance)]
        dip = float(np.median(banks)) - water.level - water.tolerance if len(banks) else 0.1
        z = np.where(flat, water.level - dip, z)
    lake = np.zeros(grid.shape, bool)
    lake[nearest_cells(grid, xy[heights_at(Surface(grid, z), xy) < level])] = True
    if not lake.any():
        return shapely.MultiPolygon(), None
    floods, spill = flood(grid, z, lake, walls)
    depth = np.where(floods < level, level - z, -np.nan_to_num(np.abs(z - level), nan=1.0) - 1e-6)
    pools = contour_band(grid, depth, 0, float(depth.max()) + 1, shapely.box(*grid.bounds))
    least = SMALLEST_ISLAND * grid.cell**2
    parts = [
        shapely.Polygon(pool.exterior, [ring for ring in pool.interiors if shapely.Polygon(ring).area > least])
        for pool in pools.geoms
        if pool.area > least
    ]
    outline = polygons_in(shapely.union_all(parts).simplify(grid.cell / 25))
    if spill and spill.level < level:
        return outline, spill
    return outline, None
