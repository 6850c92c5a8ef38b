"""A grid made ready to draw, and its colouring pixel by pixel. The canvas's shader is this kernel's twin."""

import math
from dataclasses import dataclass
from functools import cached_property

import numpy as np
import scipy
import shapely
from PySide6.QtGui import QImage

from reservoir_gis.cartography.drawing.colours import ColourScale
from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.compute.geometry.coverage import centres_inside, extended
from reservoir_gis.model.grid import Grid, cell_position
from reservoir_gis.support.kernel import lean_kernel

LARGEST_SIDE = 4096
HOLE = 1e30


@dataclass(frozen=True, eq=False)
class Raster:
    """A grid that is ready to draw, with its `low` and `high` values.

    `values` extend past the outline, so that it can be clipped exactly. `shade` is near 1, and darker below it.
    """

    grid: Grid
    values: np.ndarray
    shade: np.ndarray
    outline: shapely.MultiPolygon
    low: float
    high: float

    @cached_property
    def texels(self) -> np.ndarray:
        """(rows, columns, 2) float32: the value above `low`, or HOLE, and the shade."""
        return np.dstack([np.nan_to_num(self.values - self.low, nan=HOLE), self.shade]).astype(np.float32)

    @cached_property
    def has_holes(self) -> bool:
        return bool(np.isnan(self.values).any())

    @cached_property
    def triangles(self) -> np.ndarray:
        """(3n, 2) corners of triangles that fill the outline."""
        parts = shapely.get_parts(shapely.constrained_delaunay_triangles(self.outline))
        return shapely.get_coordinates(parts).reshape(-1, 4, 2)[:, :3].reshape(-1, 2)


def hill_shade(z: np.ndarray, within: np.ndarray, cell: float) -> np.ndarray:
    """Return a factor on each cell's brightness, for light from the north-west.

    Relief is exaggerated until the steeper slopes of the cells `within` show, on flat beds too.
    """
    if min(z.shape) < 2:
        return np.ones(z.shape, np.float32)
    relief = np.nan_to_num(z - np.nanmean(z)).astype(np.float32)
    south, east = np.gradient(scipy.ndimage.gaussian_filter(relief, 1.5, mode="nearest"), np.float32(cell))
    gain = np.float32(0.55 / max(np.percentile(np.hypot(south, east)[within], 90), 0.01))
    light = (1 + (east + south) * gain * 0.7) / np.sqrt(1 + (east**2 + south**2) * gain**2)
    return np.clip(1 + 0.3 * (light - 1), 0.72, 1.1)


def prepare_raster(grid: Grid, values: np.ndarray, outline: shapely.MultiPolygon, shaded: bool = True) -> Raster:
    """Return a grid's values ready to draw: thinned to LARGEST_SIDE, extended past the outline, and shaded."""
    low, high = float(np.nanmin(values)), float(np.nanmax(values))
    within = centres_inside(grid, outline)
    stride = math.ceil(max(grid.shape) / LARGEST_SIDE)
    if stride > 1:
        values = values[::stride, ::stride]
        within = within[::stride, ::stride]
        shift = (stride - 1) / 2 * grid.cell
        grid = Grid(grid.west - shift, grid.north + shift, grid.cell * stride, *values.shape)
    filled = extended(values, within)
    shade = hill_shade(filled, within, grid.cell) if shaded else np.ones(grid.shape, np.float32)
    return Raster(grid, filled, shade, outline, low, high)


def raster_image(raster: Raster, colours: ColourScale, shading: bool, view: View, columns: int, rows: int) -> QImage:
    """Return the view of a raster at a size in device pixels, not yet clipped to the outline."""
    x0, y0, x1, y1 = view.bounds
    x = x0 + (np.arange(columns) + 0.5) * (x1 - x0) / columns
    y = y1 + (np.arange(rows) + 0.5) * (y0 - y1) / rows
    # A row depends on y alone and a column on x alone, so the other coordinate may be anything.
    row_at, _ = cell_position(raster.grid, np.column_stack([y, y]))
    _, column_at = cell_position(raster.grid, np.column_stack([x, x]))
    image = QImage(columns, rows, QImage.Format.Format_RGBA8888_Premultiplied)
    pixels = np.frombuffer(image.bits(), np.uint8).reshape(rows, columns, 4)
    sides = np.array([colours.per_unit, (colours.below.count, colours.above.count)])
    pivot = float(colours.pivot - raster.low)
    _colour_pixels(raster.texels, row_at, column_at, colours.lookup, sides, pivot, float(shading), pixels)
    return image


@lean_kernel
def _colour_pixels(
    texels: np.ndarray, row_at: np.ndarray, column_at: np.ndarray, lookup: np.ndarray, sides: np.ndarray,
    pivot: float, shading: float, pixels: np.ndarray,
) -> None:  # fmt: skip
    rows, columns = texels.shape[:2]
    for y in range(len(row_at)):
        row = min(max(row_at[y], 0.0), rows - 1.0)
        top = int(row)
        bottom = min(top + 1, rows - 1)
        down = row - top
        for x in range(len(column_at)):
            column = min(max(column_at[x], 0.0), columns - 1.0)
            left = int(column)
            right = min(left + 1, columns - 1)
            across = column - left
            a, b, c, d = (1 - down) * (1 - across), (1 - down) * across, down * (1 - across), down * across
            value = a * texels[top, left, 0] + b * texels[top, right, 0]
            value += c * texels[bottom, left, 0] + d * texels[bottom, right, 0]
            shade = a * texels[top, left, 1] + b * texels[top, right, 1]
            shade += c * texels[bottom, left, 1] + d * texels[bottom, right, 1]
            opaque = value < 1e15
            side = int(value >= pivot)
            shade = 1 + shading * (shade - 1)
            index = int(min(abs(value - pivot) * sides[0, side], sides[1, side] - 1))
            for band in range(3):
                pixels[y, x, band] = min(lookup[side, index, band] * shade + 0.5, 255.0) * opaque
            pixels[y, x, 3] = 255 * opaque
