"""Contour lines and the bands between them."""

import numpy as np
import shapely
from contourpy import ContourGenerator, contour_generator

from reservoir_gis.compute.geometry.outline import polygons_in
from reservoir_gis.model.grid import Grid

MOST_REFINED = 200_000  # cells; those of a larger grid are too small for their corners to show


def _generator(grid: Grid, values: np.ndarray) -> ContourGenerator:
    # A ring of repeated cells carries the lines out to the edge of the grid.
    padded = np.pad(values, 1, mode="edge")[::-1]
    x = grid.west + (np.arange(grid.columns + 2) - 0.5) * grid.cell
    y = grid.bounds[1] + (np.arange(grid.rows + 2) - 0.5) * grid.cell
    return contour_generator(x, y, np.ma.masked_invalid(padded), line_type="Separate", fill_type="OuterOffset")


def contour_lines(grid: Grid, values: np.ndarray, levels: np.ndarray, outline: shapely.Geometry) -> list[np.ndarray]:
    """Return an array of LineStrings inside the outline for each level. `values` must extend past the outline."""
    generator = _generator(grid, values)
    clip = shapely.from_wkb(outline.wkb)
    shapely.prepare(clip)
    found = []
    for level in levels:
        lines = np.array([shapely.LineString(line) for line in generator.lines(float(level)) if len(line) > 1], object)
        lines = lines[shapely.intersects(clip, lines)]
        crossing = ~shapely.contains(clip, lines)
        lines[crossing] = shapely.intersection(lines[crossing], clip)
        parts = shapely.get_parts(lines)
        found.append(parts[shapely.length(parts) > 0])
    return found


def contour_band(
    grid: Grid, values: np.ndarray, low: float, high: float, outline: shapely.Geometry
) -> shapely.MultiPolygon:
    """Return where low < value <= high, inside the outline, for `values` (rows, columns)."""
    polygons = []
    for points, offsets in zip(*_generator(grid, values).filled(low, high)):
        shell, *holes = np.split(np.asarray(points), np.asarray(offsets)[1:-1])
        polygons.append(shapely.Polygon(shell, holes))
    valid = shapely.make_valid(np.array(polygons, object), method="structure", keep_collapsed=False)
    return polygons_in(shapely.intersection(shapely.union_all(valid), outline))


def _softened(values: np.ndarray, levels: np.ndarray) -> np.ndarray:
    """Return each cell averaged with the four beside it, unless a pit, a peak or a channel would lose a contour."""
    around = np.pad(values, 1, mode="edge")
    soft = (2 * values + around[:-2, 1:-1] + around[2:, 1:-1] + around[1:-1, :-2] + around[1:-1, 2:]) / 6
    soft = np.where(np.isfinite(soft), soft, values)
    band = np.searchsorted(levels, values)
    soft_band = np.searchsorted(levels, soft)
    while True:
        rows, columns = np.nonzero(band != soft_band)
        padded = np.pad(soft_band, 1, mode="edge")
        own = band[rows, columns]
        near = np.array([padded[rows + r, columns + c] for r, c in ((1, 1), (0, 1), (2, 1), (1, 0), (1, 2))])
        lost = (near.max(axis=0) < own) | (near.min(axis=0) > own)
        if not lost.any():
            return soft
        at = rows[lost], columns[lost]
        soft[at] = values[at]
        soft_band[at] = band[at]


def _with_rows_between(values: np.ndarray) -> np.ndarray:
    """Return the values with a row between each two: a cubic through four, held between the two beside it."""
    padded = np.pad(values, ((1, 1), (0, 0)), "reflect", reflect_type="odd")
    above = values[:-1]
    below = values[1:]
    cubic = (9 * (above + below) - padded[:-3] - padded[3:]) / 16
    fine = np.repeat(values, 2, axis=0)[:-1]
    cubic = np.where(np.isfinite(cubic), cubic, (above + below) / 2)
    fine[1::2] = np.clip(cubic, np.minimum(above, below), np.maximum(above, below))
    return fine


def smooth_contour_lines(
    grid: Grid, values: np.ndarray, levels: np.ndarray, outline: shapely.Geometry
) -> list[np.ndarray]:
    """Return the lines of `contour_lines`, without the corners of the cells. A line moves by about one cell at most.

    The surface is smoothed, not each line, so that the lines still belong to one surface and cannot cross.
    """
    if min(grid.shape) < 2:
        return contour_lines(grid, values, levels, outline)
    values = _softened(values, np.sort(levels))
    if values.size > MOST_REFINED:
        return contour_lines(grid, values, levels, outline)
    # Repeated cells carry the finer grid out to the edge of the first.
    fine = _with_rows_between(_with_rows_between(np.pad(values, 1, mode="edge")).T).T
    corner = 0.75 * grid.cell
    finer = Grid(grid.west - corner, grid.north + corner, grid.cell / 2, *fine.shape)
    # A line through the very centre of a cell has that point twice.
    return [
        shapely.remove_repeated_points(lines, 1e-6 * grid.cell) for lines in contour_lines(finer, fine, levels, outline)
    ]
