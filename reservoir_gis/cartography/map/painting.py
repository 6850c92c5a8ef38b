"""Painting a scene on any QPainter."""

import math
from collections.abc import Iterable
from dataclasses import replace

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QPainter, QPainterStateGuard

from reservoir_gis.cartography.drawing.lettering import LabelSpace
from reservoir_gis.cartography.drawing.paths import area_path
from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.cartography.map.backdrops import density
from reservoir_gis.cartography.map.drawings import Drawing
from reservoir_gis.cartography.map.raster import raster_image
from reservoir_gis.cartography.map.scene import Scene
from reservoir_gis.support.parallel import chunks
from reservoir_gis.support.progress import SILENT, Progress

BAND_PIXELS = 6_000_000


def paint_raster(painter: QPainter, scene: Scene, view: View, zoom: float, progress: Progress = SILENT) -> None:
    """Paint the scene's grid within its outline, at `zoom` raster pixels to a logical one.

    It is painted in bands, so that a large sheet needs little memory.
    """
    if scene.raster is None or scene.colours is None:
        return
    columns, rows = max(1, round(view.width * zoom)), max(1, round(view.height * zoom))
    pitch = view.height / rows
    with QPainterStateGuard(painter):
        painter.setClipPath(area_path(scene.raster.outline, view), Qt.ClipOperation.IntersectClip)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
        for band in chunks(rows, math.ceil(BAND_PIXELS / columns)):
            progress.report(band.start / rows)
            count = min(band.stop + 1, rows) - band.start  # one row of overlap hides seams in PDF viewers
            _, middle = view.to_world(0, (band.start + count / 2) * pitch)
            strip = replace(view, y=middle, height=count * pitch)
            image = raster_image(scene.raster, scene.colours, scene.shading, strip, columns, count)
            painter.drawImage(QRectF(0, band.start * pitch, view.width, count * pitch), image)


def paint_drawings(painter: QPainter, drawings: Iterable[Drawing], view: View, progress: Progress = SILENT) -> None:
    """Paint drawings in order, and then all their labels."""
    labels = LabelSpace(view.width, view.height)
    for drawing in drawings:
        progress.check()
        drawing.draw(painter, view, labels, progress)
    labels.draw(painter)


def paint_map(painter: QPainter, scene: Scene, view: View, zoom: float, progress: Progress = SILENT) -> None:
    """Paint a scene without its furniture: what lies under the grid, the grid, and what lies over it."""
    for background in scene.tiles:
        background.fetch(view, density(painter, view), progress)
    paint_drawings(painter, scene.under, view, progress)
    paint_raster(painter, scene, view, zoom, progress.part(0.1, 0.7))
    paint_drawings(painter, scene.over, view, progress)
