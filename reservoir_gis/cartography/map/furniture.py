"""What stands around the map: title, north arrow, scale bar and legend."""

import numpy as np
from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QPainter, QPainterPath

from reservoir_gis.cartography.drawing.colours import INK
from reservoir_gis.cartography.drawing.lettering import (
    CENTRE,
    LEADING,
    RIGHT,
    shortened,
    text_width,
    wrapped,
    write,
    write_lines,
)
from reservoir_gis.cartography.drawing.paths import faded, path_of, pen
from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.cartography.map.legend import Legend
from reservoir_gis.cartography.map.scene import Scene
from reservoir_gis.model.rounding import round_down
from reservoir_gis.support.text import length_text, tr

EDGE = 10
TITLE_HEIGHT = 56
FOOT_HEIGHT = 44


def _legend(scene: Scene, view: View) -> Legend:
    return Legend(scene, view.height - 100)


def fit_view(scene: Scene, view: View) -> View:
    """Return the view that shows the whole map, clear of the furniture."""
    if scene.bounds is None:
        return view
    right = _legend(scene, view).size.width() + 2 * EDGE + 4
    return view.fitted(scene.bounds, (20, TITLE_HEIGHT + 10, right, FOOT_HEIGHT + 4))


def _card(painter: QPainter, box: QRectF) -> None:
    path = QPainterPath()
    path.addRoundedRect(box, 4, 4)
    painter.fillPath(path, faded("#ffffff", 0.86))


def draw_north_arrow(painter: QPainter, x: float, top: float) -> None:
    """Draw an arrow to grid north, 50 pixels tall."""
    write(painter, x, top + 7, tr("N"), 13, CENTRE, bold=True, halo=True)
    for side, colour in ((-1, INK), (1, "#ffffff")):
        half = path_of(np.array([(0, 17), (9 * side, 48), (0, 40), (0, 17)], float) + np.array([x, top]))
        painter.fillPath(half, QColor(colour))
        painter.strokePath(half, pen(INK, 0.9))


def draw_scale_bar(painter: QPainter, left: float, top: float, scale: float, longest: float) -> None:
    """Draw a bar of a round length, at most `longest` pixels long and 22 tall. `scale` is in metres a pixel."""
    metres = round_down(longest * scale)
    length = metres / scale
    pieces = 5 if f"{metres:e}".startswith("5") else 4
    for piece in range(pieces):
        painter.fillRect(
            QRectF(left + piece * length / pieces, top + 15, length / pieces, 5),
            QColor("#ffffff" if piece % 2 else INK),
        )
    painter.setPen(pen(INK, 0.8))
    painter.drawRect(QRectF(left, top + 15, length, 5))
    write(painter, left, top + 6, "0", 11, CENTRE, halo=True)
    write(painter, left + length, top + 6, length_text(metres), 11, CENTRE, halo=True)


def _draw_title(painter: QPainter, scene: Scene, room: float) -> None:
    title = shortened(scene.title, room, 17, True)
    subtitle = shortened(scene.subtitle, room, 11)
    width = max(text_width(title, 17, True), text_width(subtitle, 11))
    _card(painter, QRectF(EDGE, EDGE, width + 18, 48 if subtitle else 31))
    write(painter, EDGE + 9, EDGE + 16, title, 17, bold=True)
    write(painter, EDGE + 9, EDGE + 36, subtitle, 11, colour="#4a535c")


def draw_credit(painter: QPainter, scene: Scene, left: float, bottom: float, width: float) -> None:
    """Draw the credit of the background's owner, if any, on a card so that it reads on any picture."""
    if scene.credit:
        lines = wrapped(scene.credit, width - 8, 10)[:4]
        height = len(lines) * LEADING * 10 + 2
        _card(painter, QRectF(left, bottom - height, max(text_width(line, 10) for line in lines) + 8, height))
        write_lines(painter, left + 4, bottom - height + 1, lines, 10)


def draw_furniture(painter: QPainter, scene: Scene, view: View) -> None:
    """Draw the title, north arrow, credit, scale bar, footnote and legend over a map. An empty map gets none."""
    if scene.bounds is None:
        return
    if scene.title:
        _draw_title(painter, scene, view.width - 90)
    draw_north_arrow(painter, view.width - 30, EDGE)
    draw_credit(painter, scene, EDGE, view.height - 40, view.width * 0.6)
    draw_scale_bar(painter, EDGE + 10, view.height - 34, view.scale, min(200, view.width / 3))
    footnote = shortened(scene.footnote, view.width * 2 / 3 - 80, 10)
    write(painter, view.width - EDGE, view.height - 12, footnote, 10, RIGHT, colour="#4a535c", halo=True)
    legend = _legend(scene, view)
    if not legend.size.isEmpty():
        left = view.width - EDGE - legend.size.width()
        top = view.height - 26 - legend.size.height()
        _card(painter, QRectF(left, top, legend.size.width(), legend.size.height()))
        legend.draw(painter, left, top)
