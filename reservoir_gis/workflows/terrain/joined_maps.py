"""A map and the land above its shore as one surface, for drawing, sections and exports."""

import math
from dataclasses import replace

import numpy as np
import shapely

from reservoir_gis.compute.geometry.contours import contour_band
from reservoir_gis.compute.geometry.coverage import centres_inside
from reservoir_gis.compute.geometry.outline import inside, polygons_in
from reservoir_gis.model.bed import BedMap
from reservoir_gis.model.grid import Box, Grid, Surface, cell_centres, sample
from reservoir_gis.model.limits import MAX_CELLS
from reservoir_gis.model.reservoir import Reservoir
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.survey import Survey
from reservoir_gis.model.terrain import Land
from reservoir_gis.support.errors import LimitError
from reservoir_gis.support.memo import remember
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.core.currency import required_bed
from reservoir_gis.workflows.terrain.banks import banks_of
from reservoir_gis.workflows.terrain.findings import WALL_TOLERANCE

STEP = 0.5  # metres: the land is taken up to a multiple of this, so that not every move of the water redraws it
SHALLOWEST_HOLLOW = 0.25
ABOVE_THE_WATER = 3.0  # metres of a terrain that a section shows


def _grown(grid: Grid, box: Box) -> tuple[Grid, int, int]:
    """Return the grid with whole cells added to cover a box, and the rows and columns added before its first."""
    west, south, east, north = (
        max(math.ceil(sign * (wanted - edge) / grid.cell), 0)
        for sign, wanted, edge in zip((-1, -1, 1, 1), box, grid.bounds)
    )
    size = grid.rows + north + south, grid.columns + west + east
    if size[0] * size[1] > MAX_CELLS:
        raise LimitError(tr("The flooded land would need too many cells. Use larger cells, or a lower level."))
    return Grid(grid.west - west * grid.cell, grid.north + north * grid.cell, grid.cell, *size), north, west


@remember(4)
def _outline(lake: shapely.MultiPolygon, land: Land, top: float) -> shapely.MultiPolygon:
    floods = np.nan_to_num(land.floods, nan=top + STEP)
    flooded = contour_band(land.grid, floods, land.rise.shore - 1, top, shapely.box(*land.grid.bounds))
    # Cells that are coarse against the lake's shoreline leave specks and slivers along it.
    parts = shapely.get_parts(polygons_in(shapely.union_all([flooded, lake])))
    least = land.grid.cell**2
    return shapely.MultiPolygon(
        [
            shapely.Polygon(part.exterior, [ring for ring in part.interiors if shapely.Polygon(ring).area > least])
            for part in parts
            if part.area > least or part.intersects(lake)
        ]
    )


@remember(3)
def _joined(bed: BedMap, land: Land, top: float, level: float) -> BedMap:
    """Return the map with the land up to `top`. Hollows that are dry at `level` are filled, so that they stay dry."""
    outline = _outline(bed.outline, land, top)
    mapped = bed.surface
    grid, row, column = _grown(mapped.grid, outline.bounds)
    z = np.full(grid.shape, np.nan)
    lake = np.zeros(grid.shape, bool)
    part = slice(row, row + mapped.grid.rows), slice(column, column + mapped.grid.columns)
    z[part] = mapped.z
    lake[part] = centres_inside(mapped.grid, bed.outline)
    ashore = centres_inside(grid, outline) & ~lake
    heights = np.where(land.floods > level, land.floods, np.where(np.isnan(land.floods), np.nan, land.z))
    on_land = sample(land.grid, heights, cell_centres(grid, *np.nonzero(ashore)))
    z[ashore] = np.minimum(np.nan_to_num(on_land, nan=top), top)
    return replace(bed, surface=Surface(grid, z), outline=outline)


@remember(2)
def _brims(land: Land) -> np.ndarray:
    return np.unique(np.r_[land.rise.shore, land.floods[land.floods - land.z > SHALLOWEST_HOLLOW]])


def _top(scope: Scope, level: float) -> float:
    return (math.floor(max(level, scope.levels.top) / STEP) + 1) * STEP


def _land_under(scope: Scope, level: float) -> Land | None:
    banks = banks_of(scope.reservoir, scope.survey)
    return banks.land() if banks and level > banks.shore + WALL_TOLERANCE else None


def flooded_map(scope: Scope, level: float) -> BedMap:
    """Return the ground under the water at a level: the map, with the land if the water stands above the shore."""
    bed = required_bed(scope.survey)
    land = _land_under(scope, level)
    if land is None:
        return bed
    brims = _brims(land)
    return _joined(bed, land, _top(scope, level), float(brims[np.searchsorted(brims, level) - 1]))


def ground_map(scope: Scope, level: float, with_guessed_banks: bool = False) -> BedMap:
    """Return the true heights up to a level, with no hollow filled.

    A terrain is taken up to the highest operating level too. Banks that are a guess are so only if asked for.
    """
    bed = required_bed(scope.survey)
    land = _land_under(scope, max(level, scope.levels.top) if scope.reservoir.terrain or with_guessed_banks else level)
    return bed if land is None else _joined(bed, land, _top(scope, level), math.inf)


def land_along(reservoir: Reservoir, survey: Survey, xy: np.ndarray, level: float) -> np.ndarray:
    """Return the heights at points (n, 2) outside the shoreline, up to a little above the highest water; else NaN."""
    banks = banks_of(reservoir, survey)
    top = max(level, reservoir.levels_of(survey).top)
    if reservoir.terrain:
        top += ABOVE_THE_WATER
    if banks is None or top <= banks.shore + WALL_TOLERANCE or (land := banks.land()) is None:
        return np.full(len(xy), np.nan)
    z = sample(land.grid, land.z, xy)
    return np.where((z <= top) & ~inside(banks.outline, xy), z, np.nan)
