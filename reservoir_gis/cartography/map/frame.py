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
    """The largest round scale at which a box fits a frame measured in pixels of paper."""
    needed = 1.04 * max((bounds[2] - bounds[0]) / width, (bounds[3] - bounds[1]) / height) / METRES_A_PIXEL
    return round(round_up(max(needed, 100), ROUND_SCALES))


def _draw_grid(painter: QPainter, view: View) -> None:
    x0, y0, x1, y1 = view.bounds
    step = round_up(110 * view.scale, STEPS)
    for axis, (low, high) in enumerate(((x0, x1), (y0, y1))):
        for value in multiples(low, high, step):
            at = view.to_pixels(np.array([[value, value]]))[0, axis]
            painter.setPen(pen(faded(INK, 0.22), 0.5))
            painter.drawLine(QLineF(0, at, view.width, at) if axis else QLineF(at, 0, at, view.height))
            for edge in (
                (-8, (view.width if axis else view.height) + 8)
                if 30 < at < (view.height if axis else view.width) - 30
                else ()
            ):
                with QPainterStateGuard(painter):
                    painter.translate(*((edge, at) if axis else (at, edge)))
                    painter.rotate(-90 * axis)
                    write(painter, 0, 0, short_number(value), 9, CENTRE)


def draw_framed_map(
    painter: QPainter, scene: Scene, view: View, left: float, top: float, zoom: float, progress: Progress
) -> None:
    """Labels stand outside the frame, within LABEL_ROOM of it."""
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
