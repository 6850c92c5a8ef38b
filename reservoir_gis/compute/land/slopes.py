"""With no terrain: the banks go on above the shore as steeply as the soundings show them below it."""

import math

import numpy as np
import scipy
import shapely

from reservoir_gis.compute.geometry.coverage import centres_inside, covered_share
from reservoir_gis.compute.geometry.outline import inside
from reservoir_gis.compute.land.flooding import rise_of
from reservoir_gis.compute.land.rim import Rim
from reservoir_gis.compute.shore.outline import typical_width
from reservoir_gis.model.grid import Grid
from reservoir_gis.model.soundings import Soundings
from reservoir_gis.model.terrain import Land

CELLS = 300_000
STRETCHES = 150
HIGHEST = 20.0  # metres above the shore that the grid has room for
RUNS = 0.2, 200.0  # metres across for each metre up


def _runs(rim: Rim, soundings: Soundings, shore: float) -> np.ndarray | None:
    """Return the bank's metres across for one up at each point of the rim, from the soundings closest to shore."""
    width = typical_width(rim.outline)
    depth = shore - soundings.z
    distance, at = rim.tree.query(soundings.xy)
    usable = inside(rim.outline, soundings.xy) & (depth > 0.05) & ~rim.walled[at]
    if not usable.any():
        return None
    distance = distance[usable]
    at = at[usable]
    depth = depth[usable]
    stretch = np.unique(at * STRETCHES // len(rim.xy), return_inverse=True)[1]
    gap = np.full(stretch.max() + 1, np.inf)
    np.minimum.at(gap, stretch, distance)
    on_bank = distance <= gap[stretch] + 0.3 * width

    def summed_on_bank(values: np.ndarray) -> np.ndarray:
        return np.bincount(stretch, np.where(on_bank, values, 0))

    runs = np.clip(summed_on_bank(distance) / summed_on_bank(depth), *RUNS)
    count = summed_on_bank(np.ones(len(at)))
    places = np.column_stack([summed_on_bank(axis) / count for axis in rim.xy[at].T])
    apart, near = scipy.spatial.cKDTree(places).query(rim.xy, np.arange(min(8, len(places))) + 1)
    # A sounding far from the shore lies on the floor of the lake, and says little of its bank.
    weights = 1 / ((apart + width) * (gap[near] + 0.2 * width)) ** 2
    return (weights * runs[near]).sum(axis=1) / weights.sum(axis=1)


def continued_banks(
    outline: shapely.MultiPolygon, shore: float, walls: shapely.Geometry | None, soundings: Soundings
) -> Land | None:
    """Return the land round a waterline at the level `shore`, as the banks' slope continues; None if none is sounded.

    There is no land behind a wall.
    """
    rim = Rim(outline, walls, outline.length / 10_000)
    if (runs := _runs(rim, soundings, shore)) is None:
        return None
    x0, y0, x1, y1 = outline.bounds
    margin = min(HIGHEST * float(np.percentile(runs, 75)), max(x1 - x0, y1 - y0))
    box = x0 - margin, y0 - margin, x1 + margin, y1 + margin
    grid = Grid.covering(box, math.sqrt(shapely.box(*box).area / CELLS))
    distance, nearest = rim.over(grid)
    lake = centres_inside(grid, outline)
    z = np.where(lake, shore, shore + distance / runs[nearest])
    z[rim.walled[nearest] | (~lake & (distance > margin))] = np.nan
    area = (1 - covered_share(grid, outline)) * grid.cell**2
    return Land(grid, z, z, rise_of(z, z, area, shore, None, None))
