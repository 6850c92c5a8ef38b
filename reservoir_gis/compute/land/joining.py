"""A terrain as the land around a shoreline: without its water, and with no step at the shore."""

import math

import numpy as np
import scipy
import shapely

from reservoir_gis.compute.geometry.coverage import centres_inside, covered_share
from reservoir_gis.compute.land.flooding import cells_under, flood, rise_of
from reservoir_gis.compute.land.rim import Rim
from reservoir_gis.compute.land.water import Fit, Water
from reservoir_gis.model.grid import Grid, Surface, cell_centres, joined_box, sample
from reservoir_gis.model.terrain import Land

MOST_CELLS = 1_500_000
WATER_CELLS = 15_000
WIDEST_GAP = 100.0  # metres between the shoreline and the terrain that are bridged
LEAST_ERROR = 0.1  # of the heights, in metres, where the shore bears them out
UNCHECKED_ERROR = 0.5  # where it cannot


def _dry_heights(terrain: Surface, outline: shapely.MultiPolygon, higher: Water | None) -> Surface:
    """Return the terrain without the cells inside the shoreline, and those of its own water beyond it."""
    water = centres_inside(terrain.grid, outline)
    if higher:
        flat = np.abs(terrain.z - higher.level) <= higher.tolerance
        pools = scipy.ndimage.label(water | flat | scipy.ndimage.binary_closing(flat))[0]
        water = np.isin(pools, np.unique(pools[water]))
    return Surface(terrain.grid, np.where(water, np.nan, terrain.z))


def _resampled(terrain: Surface, outline: shapely.MultiPolygon) -> Surface:
    """Return the terrain on cells that are fine against the lake, yet not too many, and that cover the lake too."""
    own = terrain.grid
    box = joined_box([terrain.grid.bounds, outline.bounds])
    least = math.sqrt(shapely.box(*box).area / MOST_CELLS)
    parts = min(math.ceil(own.cell / math.sqrt(outline.area / WATER_CELLS)), math.floor(own.cell / least))
    cell = own.cell / parts if parts else least
    moved = Grid.covering((box[0] - own.west, box[1] - own.north, box[2] - own.west, box[3] - own.north), cell)
    grid = Grid(moved.west + own.west, moved.north + own.north, cell, *moved.shape)
    if grid == own:
        return terrain
    z = sample(own, terrain.z, cell_centres(grid, *np.indices(grid.shape).reshape(2, -1)))
    return Surface(grid, z.reshape(grid.shape))


def _ramped(
    z: np.ndarray, lake: np.ndarray, distance: np.ndarray, shore: float, band: float, cell: float
) -> np.ndarray:
    """Return ground that rises evenly from the shore to the nearest known land: in a `band`, and across any gap."""
    empty = np.isnan(z)
    known = ~empty & ~lake & (distance >= band)
    if not known.any():
        return np.where(lake, shore, z)
    gap, nearest = scipy.ndimage.distance_transform_edt(~known, cell, return_indices=True)
    beyond = z[tuple(nearest)]
    inland = distance[tuple(nearest)] > distance
    ramp = shore + (beyond - shore) * distance / np.maximum(distance + gap, 1e-9)
    # A narrow crest or island has no higher land behind it, and keeps its own height.
    banded = ~known & ~empty & (z <= beyond) & (gap <= 2 * band + cell)
    enclosed = scipy.ndimage.binary_fill_holes(~empty | lake)
    bridged = empty & (enclosed | (inland & (distance + gap <= WIDEST_GAP)))
    joined = scipy.ndimage.binary_propagation(lake, mask=lake | ~known)
    return np.select([lake, banded | (bridged & joined), bridged], [shore, ramp, beyond], z)


def land_from(
    terrain: Surface, outline: shapely.MultiPolygon, shore: float, fit: Fit, walls: shapely.Geometry | None,
    dikes: shapely.Geometry | None,
) -> Land:  # fmt: skip
    """Return the land round a waterline at the level `shore`, from a terrain and its `fit` along that waterline.

    `walls` are stretches of the shoreline with no land behind them. `dikes` are lines on land.
    """
    dry = _resampled(_dry_heights(terrain, outline, fit.higher), outline)
    grid = dry.grid
    rim = Rim(outline, walls, dry.grid.cell / 4)
    distance, nearest = rim.over(grid)
    lake = centres_inside(grid, outline)
    z = _ramped(dry.z, lake, distance, shore, max(terrain.grid.cell, grid.cell), grid.cell)
    behind = rim.walled[nearest]
    floods, spill = flood(grid, z, lake, behind | cells_under(grid, dikes))
    area = np.where(behind, 0, 1 - covered_share(grid, outline)) * grid.cell**2
    error = UNCHECKED_ERROR if fit.offset is None else math.hypot(LEAST_ERROR, fit.offset / 2, fit.spread / 4)
    return Land(grid, z, floods, rise_of(z, floods, area, shore, error, spill))
