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

NODES, RIM_SMOOTHING = 70_000, 9
WATER_COLOUR, WATER_OPACITY = (150, 205, 240), 0.3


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
        size, rise = math.hypot(x1 - x0, y1 - y0), (self.raster.high - self.raster.low) * self.camera.exaggeration
        return self.camera.zoom * min(0.86 * self.width / size, 0.9 * self.height / (0.6 * size + 0.8 * rise))

    def seen(self, points: np.ndarray) -> np.ndarray:
        """From (n, 3) in the world to (n, 3): the column, the row, and the distance from the eye."""
        x0, y0, x1, y1 = self.raster.outline.bounds
        x, y, z = (points - np.array([x0 + x1, y0 + y1, self.raster.low + self.raster.high]) / 2).T
        bearing, tilt, rise = (
            math.radians(self.camera.bearing),
            math.radians(self.camera.tilt),
            z * self.camera.exaggeration,
        )
        across, away = x * math.cos(bearing) - y * math.sin(bearing), x * math.sin(bearing) + y * math.cos(bearing)
        up, far = away * math.sin(tilt) + rise * math.cos(tilt), away * math.cos(tilt) - rise * math.sin(tilt)
        return np.column_stack([self.width / 2 + across * self.scale, self.height / 2 - up * self.scale, far])


@remember(2)
def _mesh(raster: Raster) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Points (n, 3), their shade, and triangles (m, 3). Points past the outline are moved onto it."""
    stride = max(1, math.ceil(math.sqrt(raster.outline.area / NODES) / raster.grid.cell))
    z, full = np.pad(raster.values[::stride, ::stride], 1, "edge"), raster.grid
    margin = (3 * stride - 1) / 2 * full.cell
    grid = Grid(full.west - margin, full.north + margin, full.cell * stride, *z.shape)
    within = centres_inside(grid, raster.outline) & np.isfinite(z)
    if not within.any():  # water narrower than a cell
        within = (covered_share(grid, raster.outline) > 0) & np.isfinite(z)
    used = scipy.ndimage.binary_dilation(within, np.ones((3, 3), bool)) & np.isfinite(z)
    node = np.where(used, np.cumsum(used).reshape(z.shape) - 1, -1)
    a, b, c, d = node[:-1, :-1], node[:-1, 1:], node[1:, :-1], node[1:, 1:]
    triangles = np.concatenate([np.stack(corners, axis=-1).reshape(-1, 3) for corners in ((a, b, c), (b, d, c))])
    xy, rim = cell_centres(grid, *np.nonzero(used)), points_along(raster.outline, grid.cell / 4)
    beyond = ~within[used]
    triangles = triangles[(triangles >= 0).all(axis=1) & ~beyond[triangles].all(axis=1)]
    xy[beyond] = rim[scipy.spatial.cKDTree(rim).query(xy[beyond])[1]]
    heights = z[used]
    if beyond.sum() > RIM_SMOOTHING:  # their heights come from cells at uneven distances from the shore
        heights[beyond] = heights[beyond][scipy.spatial.cKDTree(xy[beyond]).query(xy[beyond], RIM_SMOOTHING)[1]].mean(1)
    shade = np.minimum(hill_shade(z, within, grid.cell)[used] ** 1.6, 1.04)
    return np.column_stack([xy, heights]), shade, triangles


def perspective_image(projection: Projection, colours: ColourScale, level: float | None, zoom: float = 1.0) -> QImage:
    """On a clear ground. With `level`, a sheet of water lies over all that is below it."""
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
        _fill(
            surface, np.tile(np.array(WATER_COLOUR, float), (len(points), 1)), flooded, WATER_OPACITY, nearest, pixels
        )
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
        ax, ay, bx, by, cx, cy = points[a, 0], points[a, 1], points[b, 0], points[b, 1], points[c, 0], points[c, 1]
        area = (bx - ax) * (cy - ay) - (by - ay) * (cx - ax)
        for y in range(
            max(math.ceil(min(ay, by, cy)), 0), min(math.floor(max(ay, by, cy)) + 1, len(nearest)) if area else 0
        ):
            for x in range(max(math.ceil(min(ax, bx, cx)), 0), min(math.floor(max(ax, bx, cx)) + 1, nearest.shape[1])):
                u, v = (
                    ((bx - x) * (cy - y) - (by - y) * (cx - x)) / area,
                    ((cx - x) * (ay - y) - (cy - y) * (ax - x)) / area,
                )
                w = 1 - u - v
                far = u * points[a, 2] + v * points[b, 2] + w * points[c, 2]
                if min(u, v, w) >= -1e-9 and far < nearest[y, x] - 1e-6:
                    nearest[y, x] = far
                    for band in range(3):
                        own = u * colours[a, band] + v * colours[b, band] + w * colours[c, band]
                        pixels[y, x, band] = opacity * own + (1 - opacity) * pixels[y, x, band]
