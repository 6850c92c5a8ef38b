"""Where rising water goes: a priority flood from the lake, against one from the edge of the terrain."""

import heapq

import numpy as np
import scipy
import shapely

from reservoir_gis.model.grid import Grid, cell_centres, cell_position
from reservoir_gis.model.terrain import Rise, Spill
from reservoir_gis.support.kernel import kernel

FREE, LAKE, BEYOND, WALL = range(4)
LAYERS_A_ROOT_METRE = 200  # layers are 1 cm thick at 1 m above the shore, and 3 cm at 10 m


def cells_under(grid: Grid, lines: shapely.Geometry | None) -> np.ndarray:
    """Return a chain of cells (rows, columns) along the lines, which water moving side to side cannot cross."""
    under = np.zeros(grid.shape, bool)
    if lines is not None:
        xy = shapely.get_coordinates(shapely.clip_by_rect(lines, *grid.bounds).segmentize(grid.cell / 2))
        under[nearest_cells(grid, xy)] = True
    return under


def nearest_cells(grid: Grid, xy: np.ndarray) -> tuple[np.ndarray, np.ndarray]:
    """Return the row (n,) and the column (n,) of the cell nearest to each position (n, 2)."""
    rows, columns = cell_position(grid, xy)
    return np.rint(rows).clip(0, grid.rows - 1).astype(int), np.rint(columns).clip(0, grid.columns - 1).astype(int)


def flood(grid: Grid, z: np.ndarray, lake: np.ndarray, walls: np.ndarray) -> tuple[np.ndarray, Spill | None]:
    """Return the level at which water from the `lake` cells reaches each cell, and where it first spills.

    All arrays are (rows, columns). Cells with no height, and the edge of the grid, drain the land that slopes to them.
    That land is never the lake's, so above a spill the water is held on the divide, and does not fill the valley below
    the dam.
    """
    levels = np.pad(np.nan_to_num(z, nan=-np.inf), 1, constant_values=-np.inf)
    owner = np.select([lake, walls, np.isnan(z)], [LAKE, WALL, BEYOND], FREE)
    owner = np.pad(owner, 1, constant_values=BEYOND).astype(np.uint8)
    off_terrain = owner == BEYOND
    terrain_edge = off_terrain & scipy.ndimage.binary_dilation(~off_terrain)
    lake_edge = (owner == LAKE) & scipy.ndimage.binary_dilation(owner != LAKE)
    level, cell = _spread(levels.ravel(), owner.ravel(), np.flatnonzero(terrain_edge | lake_edge), levels.shape[1])
    floods = np.where(owner == LAKE, levels, np.nan)[1:-1, 1:-1]
    if cell < 0:
        return floods, None
    row, column = divmod(cell, levels.shape[1])
    x, y = cell_centres(grid, np.array([row - 1]), np.array([column - 1]))[0].tolist()
    at_edge = off_terrain[max(row - 3, 0) : row + 4, max(column - 3, 0) : column + 4].any()
    return floods, Spill(float(level), x, y, bool(at_edge))


@kernel
def _spread(levels: np.ndarray, owner: np.ndarray, seeds: np.ndarray, width: int) -> tuple[float, int]:
    """Flood from the lowest cell so far. Equal cells go in turn, so that a flat crest is shared down its middle."""
    heap = [(levels[cell], turn, cell) for turn, cell in enumerate(seeds)]
    heapq.heapify(heap)
    turn = len(heap)
    spill = np.inf
    place = -1
    while heap:
        level, _, cell = heapq.heappop(heap)
        for other in (cell - width, cell - 1, cell + 1, cell + width):
            if not 0 <= other < len(owner):
                continue
            if owner[other] == FREE:
                owner[other] = owner[cell]
                levels[other] = max(levels[other], level)
                turn += 1
                heapq.heappush(heap, (levels[other], turn, other))
            elif owner[cell] == LAKE and owner[other] == BEYOND and max(level, levels[other]) < spill:
                spill = max(level, levels[other])
                place = cell
    return spill, place


def rise_of(
    z: np.ndarray, floods: np.ndarray, area: np.ndarray, shore: float, error: float | None, spill: Spill | None
) -> Rise:
    """Return the land's area and hollows in thin layers above the `shore` level.

    `z` is each cell's height, `floods` the level at which the water reaches it, and `area` its m² that are land.
    """
    reached = np.isfinite(floods) & (area > 0)
    height = floods[reached] - shore
    hollow = (floods - z)[reached]
    area = area[reached]
    layer = np.ceil(np.sqrt(height) * LAYERS_A_ROOT_METRE).astype(np.intp)
    sums = np.array([np.bincount(layer, each) for each in (height * area, area, hollow * area)])
    sums = sums[:, sums[1] > 0]
    return Rise(shore, np.array([shore + sums[0] / sums[1], sums[1], sums[2]]), error, spill)
