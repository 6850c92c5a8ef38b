"""Contour lines and the bands between them."""

import numpy as np
import shapely
from contourpy import ContourGenerator, contour_generator

from reservoir_gis.compute.outline import polygons_in
from reservoir_gis.model.grid import Grid


def _generator(grid: Grid, values: np.ndarray) -> ContourGenerator:
    # A ring of repeated cells carries the lines out to the edge of the grid.
    padded = np.pad(values, 1, mode="edge")[::-1]
    x = grid.west + (np.arange(grid.columns + 2) - 0.5) * grid.cell
    y = grid.bounds[1] + (np.arange(grid.rows + 2) - 0.5) * grid.cell
    return contour_generator(x, y, np.ma.masked_invalid(padded), line_type="Separate", fill_type="OuterOffset")


def contour_lines(grid: Grid, values: np.ndarray, levels: np.ndarray, outline: shapely.Geometry) -> list[np.ndarray]:
    """For each level, an array of LineStrings inside the outline. `values` must extend past the outline."""
    generator, clip = _generator(grid, values), shapely.from_wkb(outline.wkb)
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
    """Where low < value <= high, inside the outline."""
    polygons = []
    for points, offsets in zip(*_generator(grid, values).filled(low, high)):
        shell, *holes = np.split(np.asarray(points), np.asarray(offsets)[1:-1])
        polygons.append(shapely.Polygon(shell, holes))
    valid = shapely.make_valid(np.array(polygons, object), method="structure", keep_collapsed=False)
    return polygons_in(shapely.intersection(shapely.union_all(valid), outline))
