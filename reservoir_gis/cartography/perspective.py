"""The bed and the water in three dimensions, drawn without OpenGL so that it exports anywhere."""

import math
from dataclasses import dataclass

import numpy as np
import scipy
from PySide6.QtGui import QImage

from reservoir_gis.cartography.colours import PAPER, ColourScale
from reservoir_gis.cartography.painting import blank_image
from reservoir_gis.cartography.raster import Raster, hill_shade
from reservoir_gis.compute.coverage import centres_inside, covered_share
from reservoir_gis.compute.outline import points_along
from reservoir_gis.model.grid import Grid, cell_centres
from reservoir_gis.support.kernel import lean_kernel
from reservoir_gis.support.memo import remember

NODES, RIM_SMOOTHING = 70_000, 9
WATER_COLOUR, WATER_OPACITY = (150, 205, 240), 0.3


@dataclass(frozen=True)
class Camera:
    """Looking towards `bearing`, and down by `tilt`, in degrees."""

    bearing: float = 330.0
    tilt: float = 35.0
    zoom: float = 1.0
    exaggeration: float = 5.0


@remember(2)
def _mesh(raster: Raster) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Points (n, 3) about the middle, their shade, and triangles (m, 3). Points past the outline are moved onto it."""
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
    return np.column_stack([xy - xy.mean(axis=0), heights]), shade, triangles


def perspective_image(
    raster: Raster, colours: ColourScale, level: float | None, camera: Camera, width: int, height: int
) -> QImage:
    """With `level`, a clear sheet of water lies over all that is below it."""
    points, shade, triangles = _mesh(raster)
    bearing, tilt = math.radians(camera.bearing), math.radians(camera.tilt)
    across, away = (
        points[:, 0] * math.cos(bearing) - points[:, 1] * math.sin(bearing),
        points[:, :2] @ (math.sin(bearing), math.cos(bearing)),
    )
    size = 2 * np.hypot(points[:, 0], points[:, 1]).max() + raster.grid.cell
    scale = camera.zoom * min(1.02 * width, 1.5 * height) / size

    def seen(z: np.ndarray) -> np.ndarray:
        rise = (z - (raster.low + raster.high) / 2) * camera.exaggeration
        up, far = away * math.sin(tilt) + rise * math.cos(tilt), away * math.cos(tilt) - rise * math.sin(tilt)
        return np.column_stack([width / 2 + across * scale, height / 2 - up * scale, far])

    image = blank_image(width, height, PAPER).convertToFormat(QImage.Format.Format_RGBX8888)
    pixels, nearest = np.frombuffer(image.bits(), np.uint8).reshape(height, width, 4), np.full((height, width), np.inf)
    _fill(
        seen(points[:, 2]),
        np.minimum(colours.colours_of(points[:, 2])[:, :3] * shade[:, None], 255.0).astype(float),
        triangles,
        1.0,
        nearest,
        pixels,
    )
    if level is not None:
        flooded = triangles[(points[triangles, 2] < level).any(axis=1)]
        _fill(
            seen(np.full(len(points), level)),
            np.tile(np.array(WATER_COLOUR, float), (len(points), 1)),
            flooded,
            WATER_OPACITY,
            nearest,
            pixels,
        )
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
