"""Text on maps. It is always plain text, sized in logical pixels so that every device shows the same."""

import math

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPainterPath, QPainterStateGuard

from reservoir_gis.cartography.drawing.colours import INK
from reservoir_gis.cartography.drawing.night import inked
from reservoir_gis.cartography.drawing.paths import faded, pen

LEFT, CENTRE, RIGHT = 0.0, 0.5, 1.0
LEADING = 1.35


def font(size: float, bold: bool = False) -> QFont:
    """Return the font of all lettering, at a size in logical pixels."""
    result = QFont()
    result.setPixelSize(round(size))
    result.setBold(bold)
    result.setFeature(QFont.Tag("liga"), 0)  # with ligatures, a search of the PDF misses words such as "effective"
    result.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    return result


def text_width(text: str, size: float, bold: bool = False) -> float:
    """Return the width of a line of text, in logical pixels."""
    return QFontMetricsF(font(size, bold)).horizontalAdvance(text)


def shortened(text: str, width: float, size: float, bold: bool = False) -> str:
    """Return the text, cut short with an ellipsis if it is wider than `width`."""
    return QFontMetricsF(font(size, bold)).elidedText(text, Qt.TextElideMode.ElideRight, width + 1)


def write(
    painter: QPainter, x: float, y: float, text: str, size: float = 11, align: float = LEFT,
    bold: bool = False, colour: str = INK, halo: bool = False,
) -> None:  # fmt: skip
    """Write one line, with its middle at height y.

    `align` says which part of it stands at x: LEFT, CENTRE or RIGHT. A `halo` sets it off from the map behind it.
    """
    face = font(size, bold)
    origin = QPointF(x - align * text_width(text, size, bold), y + QFontMetricsF(face).capHeight() / 2)
    if halo:
        outline = QPainterPath()
        outline.addText(origin, face, text)
        pale = QColor(colour).lightness() > 240
        painter.strokePath(outline, pen(QColor(13, 33, 64, 215) if pale else faded("#ffffff", 0.85), 2.8))
    painter.setFont(face)
    painter.setPen(inked(colour))
    painter.drawText(origin, text)


class LabelSpace:
    """The room that labels have taken, so that none collide or run off the picture."""

    def __init__(self, width: float, height: float) -> None:
        self._frame = QRectF(0, 0, width, height)
        self.taken: list[QRectF] = []
        self._waiting: list[tuple[str, float, float, float, float, str]] = []

    def add(
        self, text: str, x: float, y: float, size: float, angle: float = 0.0, colour: str = INK, margin: float = 2.0
    ) -> bool:
        """Queue a label centred on (x, y) and turned by `angle` radians, if there is room. Return whether there is."""
        free = self._claim(x, y, text_width(text, size), size, angle, margin)
        if free:
            self._waiting.append((text, x, y, size, angle, colour))
        return free

    def draw(self, painter: QPainter) -> None:
        """Draw the queued labels. Call this last of all, so that no line runs over a label."""
        for text, x, y, size, angle, colour in self._waiting:
            with QPainterStateGuard(painter):
                painter.translate(x, y)
                painter.rotate(math.degrees(angle))
                write(painter, 0, 0, text, size, CENTRE, colour=colour, halo=True)

    def _claim(self, x: float, y: float, width: float, height: float, angle: float, margin: float) -> bool:
        """Take the room for a label centred on (x, y) and turned by `angle` radians, if it is free."""
        cos, sin = abs(math.cos(angle)), abs(math.sin(angle))
        across = width * cos + height * sin
        down = width * sin + height * cos
        box = QRectF(x - across / 2, y - down / 2, across, down)
        padded = box.adjusted(-margin, -margin, margin, margin)
        if not self._frame.contains(box) or any(padded.intersects(other) for other in self.taken):
            return False
        self.taken.append(box)
        return True


def wrapped(text: str, width: float, size: float, bold: bool = False) -> list[str]:
    """Return the text as lines no wider than `width`. A word that is wider by itself is cut."""
    metrics = QFontMetricsF(font(size, bold))
    lines = [""]
    for word in text.split():
        joined = f"{lines[-1]} {word}".lstrip()
        if metrics.horizontalAdvance(joined) <= width + 0.5:
            lines[-1] = joined
            continue
        for place, letter in enumerate(word):
            if lines[-1] and (not place or metrics.horizontalAdvance(lines[-1] + letter) > width + 0.5):
                lines.append("")
            lines[-1] += letter
    return lines


def write_lines(
    painter: QPainter,
    x: float,
    top: float,
    lines: list[str],
    size: float,
    align: float = LEFT,
    bold: bool = False,
    colour: str = INK,
) -> float:
    """Write lines downwards from `top`, and return the y below the last."""
    for index, line in enumerate(lines):
        write(painter, x, top + (index + 0.5) * LEADING * size, line, size, align, bold, colour)
    return top + len(lines) * LEADING * size
