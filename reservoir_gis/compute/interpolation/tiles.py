"""The order in which cells are visited: tiles for threads, and small blocks so that neighbours are shared."""

import numpy as np

from reservoir_gis.model.grid import Grid
from reservoir_gis.support.kernel import kernel

TILE = 128
BLOCK = 8


def tiles_of(grid: Grid) -> list[tuple[int, int]]:
    """Return the top row and the left column of each tile."""
    return [(row, column) for row in range(0, grid.rows, TILE) for column in range(0, grid.columns, TILE)]


@kernel
def tile_cells(
    wanted: np.ndarray, top: int, left: int, west: float, north: float, cell: float
) -> tuple[np.ndarray, np.ndarray]:
    """Return the flat indices and centres of a tile's wanted cells, by blocks, snaking so each adjoins the last."""
    rows, columns = wanted.shape
    cells = np.empty(TILE * TILE, np.int64)
    centres = np.empty((TILE * TILE, 2))
    count = 0
    for block_row in range(top, min(top + TILE, rows), BLOCK):
        for block_column in range(left, min(left + TILE, columns), BLOCK):
            width = min(BLOCK, columns - block_column)
            for row in range(block_row, min(block_row + BLOCK, rows)):
                for step in range(width):
                    column = block_column + (width - 1 - step if row % 2 else step)
                    if wanted[row, column]:
                        cells[count] = row * columns + column
                        centres[count, 0] = west + (column + 0.5) * cell
                        centres[count, 1] = north - (row + 0.5) * cell
                        count += 1
    return cells[:count], centres[:count]
