"""A map and the land above its shore as one surface, for drawing, sections and exports."""

import math
from dataclasses import replace

import numpy as np
import shapely

from reservoir_gis.compute.geometry.contours import contour_band
from reservoir_gis.compute.geometry.coverage import centres_inside
from reservoir_gis.compute.geometry.outline import inside, polygons_in
from reservoir_gis.model.grid import Box, Grid, Surface, cell_centres, sample
from reservoir_gis.model.limits import MAX_CELLS
from reservoir_gis.model.project import Project
from reservoir_gis.model.survey import BedMap, Survey
from reservoir_gis.model.terrain import Land
from reservoir_gis.support.errors import LimitError
from reservoir_gis.support.memo import remember
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.mapping.maps import required_bed
from reservoir_gis.workflows.terrain.banks import banks_of
from reservoir_gis.workflows.terrain.findings import WALL_TOLERANCE

STEP = 0.5  # metres: the land is taken up to a multiple of this, so that not every move of the water redraws it
SHALLOWEST_HOLLOW = 0.25
ABOVE_THE_WATER = 3.0  # metres of a terrain that a section shows


def _grown(grid: Grid, box: Box) -> tuple[Grid, int, int]:
    """With whole cells added to cover a box; and the rows and columns that were added before the first."""
    west, south, east, north = (
        max(math.ceil(sign * (wanted - own) / grid.cell), 0)
        for sign, wanted, own in zip((-1, -1, 1, 1), box, grid.bounds)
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
    """Hollows that the water has not reached at `level` are filled to their brim, so that they stay dry."""
    outline, own = _outline(bed.outline, land, top), bed.surface
    grid, row, column = _grown(own.grid, outline.bounds)
    z, lake = np.full(grid.shape, np.nan), np.zeros(grid.shape, bool)
    part = slice(row, row + own.grid.rows), slice(column, column + own.grid.columns)
    z[part], lake[part] = own.z, centres_inside(own.grid, bed.outline)
    ashore = centres_inside(grid, outline) & ~lake
    heights = np.where(land.floods > level, land.floods, np.where(np.isnan(land.floods), np.nan, land.z))
    found = sample(land.grid, heights, cell_centres(grid, *np.nonzero(ashore)))
    z[ashore] = np.minimum(np.nan_to_num(found, nan=top), top)
    return replace(bed, surface=Surface(grid, z), outline=outline)


@remember(2)
def _brims(land: Land) -> np.ndarray:
    return np.unique(np.r_[land.rise.shore, land.floods[land.floods - land.z > SHALLOWEST_HOLLOW]])


def _top(project: Project) -> float:
    return (math.floor(max(project.level, project.survey.top_level) / STEP) + 1) * STEP


def _land_under(project: Project, level: float) -> Land | None:
    banks = banks_of(project.reservoir)
    return banks.land() if banks and level > banks.shore + WALL_TOLERANCE else None


def flooded_map(project: Project) -> BedMap:
    """The map under the water on show: with the land, if that stands above the shore."""
    bed, land = required_bed(project), _land_under(project, project.level)
    if land is None:
        return bed
    brims = _brims(land)
    return _joined(bed, land, _top(project), float(brims[np.searchsorted(brims, project.level) - 1]))


def ground_map(project: Project) -> BedMap:
    """The true heights. A terrain is taken up to the highest operating level too; banks that are a guess are not."""
    level = max(project.level, project.survey.top_level) if project.reservoir.terrain else project.level
    bed, land = required_bed(project), _land_under(project, level)
    return bed if land is None else _joined(bed, land, _top(project), math.inf)


def land_along(project: Project, survey: Survey, xy: np.ndarray) -> np.ndarray:
    """Heights outside the shoreline, up to a little above the highest water; NaN elsewhere."""
    banks = banks_of(project.reservoir, survey)
    top = max(project.level, survey.top_level) + ABOVE_THE_WATER * bool(project.reservoir.terrain)
    if banks is None or top <= banks.shore + WALL_TOLERANCE or (land := banks.land()) is None:
        return np.full(len(xy), np.nan)
    z = sample(land.grid, land.z, xy)
    return np.where((z <= top) & ~inside(banks.outline, xy), z, np.nan)
