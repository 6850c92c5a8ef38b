"""The bed and the water in three dimensions, drawn without OpenGL so that it exports anywhere."""

import math
from dataclasses import dataclass

import numpy as np
import scipy
from PySide6.QtGui import QImage

from reservoir_gis.cartography.drawing.colours import PAPER, ColourScale
from reservoir_gis.cartography.drawing.images import blank_image
from reservoir_gis.cartography.map.raster import Raster, hill_shade
from reservoir_gis.compute.geometry.coverage import centres_inside, covered_share
from reservoir_gis.compute.geometry.outline import points_along
from reservoir_gis.model.grid import Grid, cell_centres
from reservoir_gis.model.outputs import Camera
from reservoir_gis.support.kernel import lean_kernel
from reservoir_gis.support.memo import remember

NODES = 70_000
RIM_SMOOTHING = 9
WATER_COLOUR = (150, 205, 240)
WATER_OPACITY = 0.3


@dataclass(frozen=True)
class Projection:
    """A parallel view of a raster's box, on a picture of a size in logical pixels."""

    raster: Raster
    camera: Camera
    width: float
    height: float

    @property
    def scale(self) -> float:
        """Pixels a metre across the picture. It leaves room for the axes, and stays the same as the view turns."""
        x0, y0, x1, y1 = self.raster.outline.bounds
        size = math.hypot(x1 - x0, y1 - y0)
        rise = (self.raster.high - self.raster.low) * self.camera.exaggeration
        return self.camera.zoom * min(0.86 * self.width / size, 0.9 * self.height / (0.6 * size + 0.8 * rise))

    def seen(self, points: np.ndarray) -> np.ndarray:
        """Return the column, the row and the distance from the eye (n, 3) of points (n, 3) in the world."""
        x0, y0, x1, y1 = self.raster.outline.bounds
        x, y, z = (points - np.array([x0 + x1, y0 + y1, self.raster.low + self.raster.high]) / 2).T
        bearing = math.radians(self.camera.bearing)
        tilt = math.radians(self.camera.tilt)
        rise = z * self.camera.exaggeration
        across = x * math.cos(bearing) - y * math.sin(bearing)
        away = x * math.sin(bearing) + y * math.cos(bearing)
        up = away * math.sin(tilt) + rise * math.cos(tilt)
        far = away * math.cos(tilt) - rise * math.sin(tilt)
        return np.column_stack([self.width / 2 + across * self.scale, self.height / 2 - up * self.scale, far])


@remember(2)
def _mesh(raster: Raster) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Points (n, 3), their shade, and triangles (m, 3). Points past the outline are moved onto it."""
    stride = max(1, math.ceil(math.sqrt(raster.outline.area / NODES) / raster.grid.cell))
    z = np.pad(raster.values[::stride, ::stride], 1, "edge")
    full = raster.grid
    margin = (3 * stride - 1) / 2 * full.cell
    grid = Grid(full.west - margin, full.north + margin, full.cell * stride, *z.shape)
    within = centres_inside(grid, raster.outline) & np.isfinite(z)
    if not within.any():  # water narrower than a cell
        within = (covered_share(grid, raster.outline) > 0) & np.isfinite(z)
    used = scipy.ndimage.binary_dilation(within, np.ones((3, 3), bool)) & np.isfinite(z)
    node = np.where(used, np.cumsum(used).reshape(z.shape) - 1, -1)
    a, b, c, d = node[:-1, :-1], node[:-1, 1:], node[1:, :-1], node[1:, 1:]
    triangles = np.concatenate([np.stack(corners, axis=-1).reshape(-1, 3) for corners in ((a, b, c), (b, d, c))])
    xy = cell_centres(grid, *np.nonzero(used))
    rim = points_along(raster.outline, grid.cell / 4)
    beyond = ~within[used]
    triangles = triangles[(triangles >= 0).all(axis=1) & ~beyond[triangles].all(axis=1)]
    xy[beyond] = rim[scipy.spatial.cKDTree(rim).query(xy[beyond])[1]]
    heights = z[used]
    if beyond.sum() > RIM_SMOOTHING:  # their heights come from cells at uneven distances from the shore
        _, neighbours = scipy.spatial.cKDTree(xy[beyond]).query(xy[beyond], RIM_SMOOTHING)
        heights[beyond] = heights[beyond][neighbours].mean(1)
    shade = np.minimum(hill_shade(z, within, grid.cell)[used] ** 1.6, 1.04)
    return np.column_stack([xy, heights]), shade, triangles


def perspective_image(projection: Projection, colours: ColourScale, level: float | None, zoom: float = 1.0) -> QImage:
    """Return the bed in 3D, on a transparent ground. With `level`, water lies over all that is below it."""
    points, shade, triangles = _mesh(projection.raster)
    image = blank_image(projection.width * zoom, projection.height * zoom, PAPER)
    image = image.convertToFormat(QImage.Format.Format_RGBA8888)
    nearest = np.full((image.height(), image.width()), np.inf)
    pixels = np.frombuffer(image.bits(), np.uint8).reshape(*nearest.shape, 4)
    lit = np.minimum(colours.colours_of(points[:, 2])[:, :3] * shade[:, None], 255.0).astype(float)
    _fill(projection.seen(points) * zoom, lit, triangles, 1.0, nearest, pixels)
    if level is not None:
        flooded = triangles[(points[triangles, 2] < level).any(axis=1)]
        surface = projection.seen(np.column_stack([points[:, :2], np.full(len(points), level)])) * zoom
        water = np.tile(np.array(WATER_COLOUR, float), (len(points), 1))
        _fill(surface, water, flooded, WATER_OPACITY, nearest, pixels)
    pixels[..., 3] = 255 * np.isfinite(nearest)
    return image


@lean_kernel
def _fill(
    points: np.ndarray,
    colours: np.ndarray,
    triangles: np.ndarray,
    opacity: float,
    nearest: np.ndarray,
    pixels: np.ndarray,
) -> None:
    """Triangles with a depth test. `points` are in pixels, with their distance from the eye."""
    for t in range(len(triangles)):
        a, b, c = triangles[t, 0], triangles[t, 1], triangles[t, 2]
        ax, ay = points[a, 0], points[a, 1]
        bx, by = points[b, 0], points[b, 1]
        cx, cy = points[c, 0], points[c, 1]
        area = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax)
        if area == 0:
            continue
        for y in range(max(math.ceil(min(ay, by, cy)), 0), min(math.floor(max(ay, by, cy)) + 1, nearest.shape[0])):
            for x in range(max(math.ceil(min(ax, bx, cx)), 0), min(math.floor(max(ax, bx, cx)) + 1, nearest.shape[1])):
                # The pixel's barycentric coordinates
                u = ((bx - x) * (cy - y) - (by - y) * (cx - x)) / area
                v = ((cx - x) * (ay - y) - (cy - y) * (ax - x)) / area
                w = 1 - u - v
                far = u * points[a, 2] + v * points[b, 2] + w * points[c, 2]
                if min(u, v, w) >= -1e-9 and far < nearest[y, x] - 1e-6:
                    nearest[y, x] = far
                    for band in range(3):
                        own = u * colours[a, band] + v * colours[b, band] + w * colours[c, band]
                        pixels[y, x, band] = opacity * own + (1 - opacity) * pixels[y, x, band]
