"""How an outline lies over the cells of a grid."""

import math

import numpy as np
import scipy
import shapely

from reservoir_gis.compute.geometry.outline import edges_of
from reservoir_gis.model.grid import Grid
from reservoir_gis.support.kernel import lean_kernel


def _edges_in_cells(grid: Grid, outline: shapely.Geometry) -> np.ndarray:
    if not shapely.box(*grid.bounds).covers(outline):
        outline = shapely.clip_by_rect(outline, *grid.bounds)
    if outline.area == 0:
        return np.empty((0, 4))
    edges = (edges_of(outline) - [grid.west, grid.north] * 2) / [grid.cell, -grid.cell, grid.cell, -grid.cell]
    return np.clip(edges, 0, [grid.columns, grid.rows] * 2)


def centres_inside(grid: Grid, outline: shapely.Geometry) -> np.ndarray:
    """Return which cells (rows, columns) have their centre inside the outline."""
    crossings = np.zeros((grid.rows, grid.columns + 1), bool)
    _mark_crossings(_edges_in_cells(grid, outline), crossings)
    return np.logical_xor.accumulate(crossings, axis=1)[:, :-1].copy()


def covered_share(grid: Grid, outline: shapely.Geometry) -> np.ndarray:
    """Return the exact share (rows, columns) of each cell's area that lies inside the outline."""
    steps = np.zeros((grid.rows, grid.columns + 2))
    _add_edge_areas(_edges_in_cells(grid, outline), steps)
    share = np.cumsum(steps, axis=1, out=steps)[:, :-2]
    return np.round(np.abs(share, out=share), 9, out=share)


def _rows_and_columns(cells: np.ndarray) -> np.ndarray:
    """Return what `np.argwhere` does, in a fraction of its time."""
    return np.column_stack(np.divmod(np.flatnonzero(cells), cells.shape[1]))


def cell_weights(grid: Grid, outline: shapely.Geometry) -> np.ndarray:
    """Return the area (rows, columns), in cells, that each cell stands for within the outline.

    Slivers in cells whose centre is outside join the nearest cell whose centre is inside.
    """
    share = covered_share(grid, outline)
    within = centres_inside(grid, outline)
    around = np.pad(within, 1)
    interior = around[:-2, 1:-1] & around[2:, 1:-1] & around[1:-1, :-2] & around[1:-1, 2:]
    slivers = _rows_and_columns((share > 0) & ~within)
    rim = _rows_and_columns(within & ~interior)
    if len(slivers) and len(rim):
        hosts = rim[scipy.spatial.cKDTree(rim).query(slivers)[1]]
        np.add.at(share, (hosts[:, 0], hosts[:, 1]), share[slivers[:, 0], slivers[:, 1]])
    share[~within] = 0
    return share


def extended(values: np.ndarray, known: np.ndarray) -> np.ndarray:
    """Return the values (rows, columns), with each cell that is not `known` taking the nearest one that is."""
    if known.all() or not known.any():
        return values
    return values[tuple(scipy.ndimage.distance_transform_edt(~known, return_distances=False, return_indices=True))]


@lean_kernel
def _mark_crossings(edges: np.ndarray, crossings: np.ndarray) -> None:
    for e in range(len(edges)):
        x0, y0, x1, y1 = edges[e, 0], edges[e, 1], edges[e, 2], edges[e, 3]
        for row in range(math.ceil(min(y0, y1) - 0.5), math.ceil(max(y0, y1) - 0.5)):
            column = max(0, math.ceil(x0 + (row + 0.5 - y0) * (x1 - x0) / (y1 - y0) - 0.5))
            crossings[row, column] = not crossings[row, column]


@lean_kernel
def _add_edge_areas(edges: np.ndarray, steps: np.ndarray) -> None:
    """Add each edge's signed height to the cells that it crosses, so that a running sum along a row is the area."""
    for e in range(len(edges)):
        x0, y0, x1, y1 = edges[e, 0], edges[e, 1], edges[e, 2], edges[e, 3]
        if y0 == y1:
            continue
        for row in range(math.floor(min(y0, y1)), math.ceil(max(y0, y1))):
            top = max(min(y0, y1), float(row))
            bottom = min(max(y0, y1), row + 1.0)
            a = x0 + (top - y0) * (x1 - x0) / (y1 - y0)
            b = x0 + (bottom - y0) * (x1 - x0) / (y1 - y0)
            left = max(min(a, b), 0.0)
            right = max(a, b, 0.0)
            height = bottom - top if y1 > y0 else top - bottom
            for column in range(int(left), int(right) + 1):
                start = max(left, float(column))
                stop = min(right, column + 1.0)
                part = height * (stop - start) / (right - left) if right > left else height
                middle = (start + stop) / 2 - column
                steps[row, column] += part * (1 - middle)
                steps[row, column + 1] += part * middle
