"""How far each cell of a grid lies from the shoreline, and from which part of it."""

import numpy as np
import scipy
import shapely

from reservoir_gis.compute.geometry.coverage import extended
from reservoir_gis.compute.geometry.outline import inside, points_along
from reservoir_gis.compute.land.flooding import nearest_cells
from reservoir_gis.model.grid import Grid, cell_centres


class Rim:
    """Points along a shoreline, and which of them lie on a wall."""

    def __init__(self, outline: shapely.MultiPolygon, walls: shapely.Geometry | None, spacing: float) -> None:
        spacing = max(spacing, outline.length / 200_000)
        self.outline = outline
        self.xy = points_along(outline, spacing)
        self.walled = np.zeros(len(self.xy), bool) if walls is None else inside(walls.buffer(spacing), self.xy)
        self.tree = scipy.spatial.cKDTree(self.xy)

    def over(self, grid: Grid) -> tuple[np.ndarray, np.ndarray]:
        """Return each cell's metres to the shore, and the index of its point there. Exact within two cells of it."""
        close = np.zeros(grid.shape, bool)
        close[nearest_cells(grid, self.xy)] = True
        close = scipy.ndimage.binary_dilation(close, iterations=3)
        nearest = np.zeros(grid.shape, np.int32)
        nearest[close] = self.tree.query(cell_centres(grid, *np.nonzero(close)))[1]
        nearest = extended(nearest, close)
        return np.hypot(grid.x - self.xy[nearest, 0], grid.y[:, None] - self.xy[nearest, 1]), nearest
