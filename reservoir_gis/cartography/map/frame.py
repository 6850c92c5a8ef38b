"""A map in a ruled frame at a true scale, with its coordinate grid."""

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterStateGuard

from reservoir_gis.cartography.drawing.colours import INK, PAPER, STEPS
from reservoir_gis.cartography.drawing.lettering import CENTRE, write
from reservoir_gis.cartography.drawing.paths import faded, pen
from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.cartography.map.furniture import draw_credit
from reservoir_gis.cartography.map.painting import paint_map
from reservoir_gis.cartography.map.scene import Scene
from reservoir_gis.model.grid import Box
from reservoir_gis.model.rounding import multiples, round_up
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import short_number

METRES_A_PIXEL = 0.0254 / 96  # of paper
ROUND_SCALES = (1.0, 1.25, 1.5, 2.0, 2.5, 3.0, 4.0, 5.0, 6.0, 7.5)
LABEL_ROOM = 16


def fitting_scale(bounds: Box, width: float, height: float) -> int:
    """Return the n of the largest round scale 1 : n at which a box fits a frame measured in pixels of paper."""
    needed = 1.04 * max((bounds[2] - bounds[0]) / width, (bounds[3] - bounds[1]) / height) / METRES_A_PIXEL
    return round(round_up(max(needed, 100), ROUND_SCALES))


def _draw_grid(painter: QPainter, view: View) -> None:
    """Draw the grid's lines, and label both ends of those that are clear of the corners."""
    west, south, east, north = view.bounds
    step = round_up(110 * view.scale, STEPS)
    line_pen = pen(faded(INK, 0.22), 0.5)
    for easting in multiples(west, east, step):
        x = view.to_pixels(np.array([[easting, south]]))[0, 0]
        painter.setPen(line_pen)
        painter.drawLine(QLineF(x, 0, x, view.height))
        if 30 < x < view.width - 30:
            _label_grid_line(painter, easting, x, -8, 0)
            _label_grid_line(painter, easting, x, view.height + 8, 0)
    for northing in multiples(south, north, step):
        y = view.to_pixels(np.array([[west, northing]]))[0, 1]
        painter.setPen(line_pen)
        painter.drawLine(QLineF(0, y, view.width, y))
        if 30 < y < view.height - 30:
            _label_grid_line(painter, northing, -8, y, -90)
            _label_grid_line(painter, northing, view.width + 8, y, -90)


def _label_grid_line(painter: QPainter, value: float, x: float, y: float, degrees: float) -> None:
    with QPainterStateGuard(painter):
        painter.translate(x, y)
        painter.rotate(degrees)
        write(painter, 0, 0, short_number(value), 9, CENTRE)


def draw_framed_map(
    painter: QPainter, scene: Scene, view: View, left: float, top: float, zoom: float, progress: Progress
) -> None:
    """Draw a map with its frame and grid, from the frame's top left corner.

    The grid's labels stand outside the frame, within LABEL_ROOM of it. `zoom` is raster pixels to a logical one.
    """
    frame = QRectF(0, 0, view.width, view.height)
    with QPainterStateGuard(painter):
        painter.translate(left, top)
        with QPainterStateGuard(painter):
            painter.setClipRect(frame)
            painter.fillRect(frame, QColor(PAPER))
            paint_map(painter, scene, view, zoom, progress)
        _draw_grid(painter, view)
        draw_credit(painter, scene, 4, view.height - 4, view.width - 8)
        painter.setPen(pen(INK, 1))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        painter.drawRect(frame)
