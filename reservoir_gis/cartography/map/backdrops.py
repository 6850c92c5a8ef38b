"""Images, shaded relief and map tiles. Each is made of pieces that are put in place by their four corners."""

import math
from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np
from PySide6.QtCore import QPointF, QRectF, QStandardPaths
from PySide6.QtGui import QImage, QPainter, QPainterStateGuard, QPolygonF, QTransform

from reservoir_gis.cartography.drawing.colours import ramp
from reservoir_gis.cartography.drawing.lettering import LabelSpace
from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.cartography.layers.rasters import own_raster_crs, pixel_size, relief_of
from reservoir_gis.cartography.layers.stack import map_crs
from reservoir_gis.cartography.map.raster import LARGEST_SIDE
from reservoir_gis.formats.crs.systems import reproject
from reservoir_gis.formats.rasters.tile_server import Tile, TileStore
from reservoir_gis.model.backdrops import BLOCK, Relief, TileSource
from reservoir_gis.model.grid import Grid, box_corners
from reservoir_gis.model.layer import Layer, Style
from reservoir_gis.model.project import Project
from reservoir_gis.support.errors import ReservoirError
from reservoir_gis.support.memo import remember
from reservoir_gis.support.parallel import chunks
from reservoir_gis.support.progress import Progress

Piece = tuple[QImage, np.ndarray]  # with its corners on the map, clockwise from the top left
PAPER_DPI = 200
PAPER_PIXELS = 30_000_000
STRIP_PIXELS = 6_000_000
GROUND = ("#c5d3b4", "#dcdcbc", "#dfcdb0", "#f0ebe4")
MERCATOR = "EPSG:3857"
WORLD = 40_075_016.685578488
MOST_TILES = 300
COARSER_LEVELS = 6


def _decoded(data: bytes) -> QImage:
    """Return an image, read only as one of the formats that are expected, whatever the bytes claim to be."""
    if not data:
        return QImage()
    kind = "JPEG"
    if data.startswith(b"\x89PNG"):
        kind = "PNG"
    elif data.startswith(b"RIFF"):
        kind = "WEBP"
    return QImage.fromData(data, kind)  # type: ignore[arg-type]


def _place(painter: QPainter, image: QImage, pixels: np.ndarray) -> None:
    width = image.width()
    height = image.height()
    transform = QTransform()
    own = QPolygonF([QPointF(0, 0), QPointF(width, 0), QPointF(width, height), QPointF(0, height)])
    if np.isfinite(pixels).all() and QTransform.quadToQuad(own, QPolygonF([QPointF(*at) for at in pixels]), transform):
        painter.setTransform(transform)
        painter.drawImage(0, 0, image)


def density(painter: QPainter, view: View) -> float:
    """Return the pixels of a backdrop to one of the view. A page has none of its own, and gets enough for print."""
    zoom = math.sqrt(abs(painter.deviceTransform().determinant()))
    device = painter.device()
    if painter.paintEngine().type() == painter.paintEngine().Type.Raster:
        return zoom
    return min(zoom * PAPER_DPI / device.logicalDpiX(), math.sqrt(PAPER_PIXELS / (view.width * view.height)))


@dataclass(frozen=True)
class Backdrop:
    """A raster layer on a map in `crs`. It has no entry in the legend."""

    layer: Layer
    crs: str | None
    name = ""
    kind = "raster"
    style = Style()

    def pieces(self, view: View, part: View, zoom: float) -> Iterator[Piece]:
        """Yield the pieces in one part of the view, with the detail that suits the whole."""
        raise NotImplementedError

    def draw(self, painter: QPainter, view: View, labels: LabelSpace, progress: Progress) -> None:
        """Draw in strips, so that a large sheet needs little memory. Each is assembled first, to hide the seams."""
        zoom = density(painter, view)
        columns, rows = max(1, round(view.width * zoom)), max(1, round(view.height * zoom))
        pitch = view.height / rows
        for band in chunks(rows, math.ceil(STRIP_PIXELS / columns)):
            count = band.stop - band.start
            part = replace(view, y=view.to_world(0, (band.start + count / 2) * pitch)[1], height=count * pitch)
            strip = QImage(columns, count, QImage.Format.Format_ARGB32_Premultiplied)
            strip.fill(0)
            with QPainter(strip) as into, suppress(ReservoirError):  # a system that cannot be converted shows nothing
                into.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
                for image, corners in self.pieces(view, part, zoom):
                    progress.check()
                    _place(into, image, part.to_pixels(corners) * (columns / view.width, 1 / pitch))
            with QPainterStateGuard(painter):
                painter.setOpacity(self.layer.opacity)
                painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
                painter.drawImage(QRectF(0, band.start * pitch, view.width, count * pitch), strip)


def _meets(corners: np.ndarray, view: View) -> bool:
    box = view.bounds
    return bool((corners.max(axis=0) >= box[:2]).all() and (corners.min(axis=0) <= box[2:]).all())


def _quad(nodes: np.ndarray, row: int, column: int) -> np.ndarray:
    return nodes[[row, row, row + 1, row + 1], [column, column + 1, column + 1, column]]


def _mesh(across: np.ndarray, down: np.ndarray) -> np.ndarray:
    return np.stack(np.meshgrid(across, down), axis=-1).reshape(-1, 2)


class ImageDrawing(Backdrop):
    """Georeferenced images, drawn block by block."""

    def pieces(self, view: View, part: View, zoom: float) -> Iterator[Piece]:
        for patch in self.layer.patches:
            level = math.floor(math.log2(max(view.scale / zoom / pixel_size(patch, self.crs), 1)))
            level = min(level, len(patch.levels) - 1)
            down, across = (
                np.r_[np.arange(0, size, BLOCK << level), size].astype(float) for size in (patch.rows, patch.columns)
            )
            nodes = reproject(patch.positions(_mesh(across, down)), patch.crs, self.crs).reshape(len(down), -1, 2)
            for row, column in np.ndindex(patch.levels[level]):
                corners = _quad(nodes, row, column)
                if _meets(corners, part):
                    yield _decoded(patch.block(level, row, column)), corners


@remember(4)
def _shaded(relief: Relief, stride: int) -> QImage:
    """Return a relief tinted by height and lit from the north-west. Gentle ground is exaggerated until it shows."""
    z = relief.z[stride // 2 :: stride, stride // 2 :: stride].astype(np.float32)
    known = np.isfinite(z)
    if min(z.shape) < 2 or not known.any():
        return QImage()
    south, east = (np.nan_to_num(slope) for slope in np.gradient(z, np.float32(relief.grid.cell * stride)))
    gain = np.float32(0.6 / max(np.percentile(np.hypot(south, east)[known], 90), 0.02))
    light = (1 + (east + south) * gain * 0.7) / np.sqrt(1 + (east**2 + south**2) * gain**2)
    low, high = z[known].min(), z[known].max()
    tint = ramp(GROUND, 256)[np.nan_to_num((z - low) * (255 / max(high - low, 0.01))).astype(np.uint8)]
    pixels = np.dstack([np.clip(tint * (0.55 + 0.4 * light)[..., None], 0, 255), 255 * known]).astype(np.uint8)
    image = QImage(pixels.data, z.shape[1], z.shape[0], 4 * z.shape[1], QImage.Format.Format_RGBA8888)
    return image.convertToFormat(QImage.Format.Format_ARGB32_Premultiplied)


@dataclass(frozen=True)
class ReliefDrawing(Backdrop):
    """Elevations as shaded relief."""

    relief: Relief

    def pieces(self, view: View, part: View, zoom: float) -> Iterator[Piece]:
        grid = self.relief.grid
        stride = 2 ** math.floor(math.log2(max(view.scale / zoom / grid.cell, 1)))
        stride = max(stride, math.ceil(max(grid.shape) / LARGEST_SIDE))
        image = _shaded(self.relief, stride)
        shift = (stride // 2 + 0.5 - stride / 2) * grid.cell
        shown = Grid(grid.west + shift, grid.north - shift, grid.cell * stride, image.height(), image.width())
        yield image, reproject(box_corners(shown.bounds), self.relief.crs, self.crs)


def tile_folder() -> Path:
    """Return the folder where fetched map tiles are kept."""
    cache = QStandardPaths.writableLocation(QStandardPaths.StandardLocation.GenericCacheLocation)
    return Path(cache) / "reservoir-gis" / "tiles"


@dataclass(frozen=True)
class TileDrawing(Backdrop):
    """A server's tiles. Drawing uses only those on this computer, so it never waits; `fetch` gets the others."""

    source: TileSource

    @property
    def _store(self) -> TileStore:
        return TileStore(self.source.address, tile_folder())

    def _tiles(self, view: View, zoom: float) -> list[Tile]:
        corners = reproject(box_corners(view.bounds), self.crs, MERCATOR)
        if not np.isfinite(corners).all():
            return []
        pixel = max(float(np.hypot(*(corners[1] - corners[0]))) / (view.width * zoom), 1e-6)
        shares = np.clip(corners * (1, -1) / WORLD + 0.5, 0, 1 - 1e-12)
        for level in range(min(max(round(math.log2(WORLD / 256 / pixel)), 0), self.source.deepest, 24), -1, -1):
            (left, top), (right, bottom) = (np.array([shares.min(axis=0), shares.max(axis=0)]) * 2**level).astype(int)
            if (right - left + 1) * (bottom - top + 1) <= MOST_TILES:
                return [(level, x, y) for y in range(top, bottom + 1) for x in range(left, right + 1)]
        return []

    def fetch(self, view: View, zoom: float, progress: Progress) -> tuple[int, int]:
        """Fetch the tiles of a view. Return how many came, and how many did not."""
        try:
            return self._store.fetch(self._tiles(view, zoom), progress)
        except ReservoirError:
            return 0, 0

    def _at_hand(self, tile: Tile) -> Tile | None:
        """Return the tile if it is on this computer, or else the nearest coarser one that is."""
        level, x, y = tile
        coarser = ((level - up, x >> up, y >> up) for up in range(min(level, COARSER_LEVELS) + 1))
        return next(filter(self._store.cached, coarser), None)

    def pieces(self, view: View, part: View, zoom: float) -> Iterator[Piece]:
        for level, x, y in sorted(set(filter(None, map(self._at_hand, self._tiles(view, zoom))))):
            size = WORLD / 2**level
            west, north = x * size - WORLD / 2, WORLD / 2 - y * size
            corners = reproject(box_corners((west, north - size, west + size, north)), MERCATOR, self.crs)
            if _meets(corners, part):
                yield _decoded(self._store.cached((level, x, y))), corners


def backdrop_of(project: Project, layer: Layer) -> Backdrop | None:
    """Return the drawing of a raster layer; None for tiles on a local grid, which has no place on the globe."""
    crs = map_crs(project)
    if layer.tiles:
        return TileDrawing(layer, crs, layer.tiles) if crs else None
    crs = crs or own_raster_crs(layer)
    relief = relief_of(project, layer)
    return ReliefDrawing(layer, crs, relief) if relief else ImageDrawing(layer, crs)
