"""The colour bar and the key to the layers."""

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, QSizeF
from PySide6.QtGui import QColor, QImage, QPainter, QPainterPath

from reservoir_gis.cartography.drawing.colours import INK, ColourScale
from reservoir_gis.cartography.drawing.lettering import shortened, text_width, write
from reservoir_gis.cartography.drawing.paths import faded, path_of, pen
from reservoir_gis.cartography.map.drawings import Drawing, Hatching, hatch
from reservoir_gis.cartography.map.scene import Scene
from reservoir_gis.support.text import short_number, tr

ROW = 17
PAD = 9
BAR_WIDTH = 16
WIDEST_NAME = 150
SIZE = 11


class Legend:
    """A scene's legend, laid out to fit a height: the bar shrinks first, then the last layers are only counted."""

    def __init__(self, scene: Scene, height: float) -> None:
        self._colours = scene.colours
        entries = [drawing for drawing in reversed(scene.under + scene.over) if drawing.name]
        spare = height - 2 * PAD
        self._bar = 0.0
        if scene.colours:
            spare -= ROW + 20  # the bar's title, and the gaps above and below the bar
            self._bar = min(max(spare - ROW * len(entries), 60), 190)
        rows = min(max(0, int((spare - self._bar + 1e-6) // ROW)), len(entries))
        self._entries = entries[:rows]
        self._rest = ""
        if 0 < rows < len(entries):
            self._entries = entries[: rows - 1]
            self._rest = tr("+ {count} more", count=len(entries) - len(self._entries))

        widths = [24 + min(text_width(entry.name, SIZE), WIDEST_NAME) for entry in self._entries]
        inner_height: float = ROW * rows
        if scene.colours:
            widths.append(max(min(text_width(scene.colours.title, SIZE, True), WIDEST_NAME + 24), 95))
            inner_height += self._bar + ROW + 20
        if self._rest:
            widths.append(text_width(self._rest, SIZE))
        self.size = QSizeF(max(widths) + 2 * PAD, inner_height + 2 * PAD) if widths else QSizeF(0, 0)

    def draw(self, painter: QPainter, left: float, top: float) -> None:
        """Draw the legend from its top left corner. It takes up `size`."""
        x, y = left + PAD, top + PAD
        if self._colours:
            title = shortened(self._colours.title, WIDEST_NAME + 24, SIZE, True)
            write(painter, x, y + ROW / 2, title, SIZE, bold=True)
            _draw_bar(painter, self._colours, QRectF(x, y + ROW + 9, BAR_WIDTH, self._bar))
            y += self._bar + ROW + 20
        for entry in self._entries:
            _draw_symbol(painter, entry, QRectF(x, y + 3.5, BAR_WIDTH, ROW - 7))
            write(painter, x + 24, y + ROW / 2, shortened(entry.name, WIDEST_NAME, SIZE), SIZE)
            y += ROW
        if self._rest:
            write(painter, x, y + ROW / 2, self._rest, SIZE, colour="#4a535c")


def _draw_bar(painter: QPainter, colours: ColourScale, box: QRectF) -> None:
    low, high = colours.limits
    rows = 512
    pixels = colours.colours_of(high - (np.arange(rows) + 0.5) / rows * (high - low))
    painter.drawImage(box, QImage(pixels.data, 1, rows, 4, QImage.Format.Format_RGBA8888).copy())
    painter.setPen(pen(INK, 0.6))
    painter.drawRect(box)
    if colours.open_ended:
        for y, tip, colour in ((box.top(), -7, pixels[0]), (box.bottom(), 7, pixels[-1])):
            arrow = path_of(np.array([(box.left(), y), (box.center().x(), y + tip), (box.right(), y)]))
            painter.fillPath(arrow, QColor(*colour.tolist()))
    for value, label in colours.ticks(max(2, int(box.height() // 22))):
        y = box.top() + (high - value) / max(high - low, 1e-12) * box.height()
        painter.setPen(pen(INK, 0.6))
        painter.drawLine(QLineF(box.right(), y, box.right() + 4, y))
        dry = colours.sign < 0 and label < 0
        text = tr("{height} dry", height=short_number(-label)) if dry else short_number(label, 6)
        write(painter, box.right() + 8, y, text, SIZE)


def _draw_symbol(painter: QPainter, entry: Drawing, box: QRectF) -> None:
    style = entry.style
    if entry.kind == "points":
        painter.setPen(pen(style.colour, min(max(style.size, 4), 10)))
        painter.drawPoint(box.center())
        return
    painter.setPen(pen(style.colour, min(style.size, 3)))
    if entry.kind == "lines":
        painter.drawLine(QPointF(box.left(), box.center().y()), QPointF(box.right(), box.center().y()))
    else:
        area = QPainterPath()
        area.addRect(box)
        if isinstance(entry, Hatching):
            hatch(painter, area, style, entry.falling)
        else:
            painter.fillPath(area, faded(style.colour, style.fill))
        painter.drawRect(box)
