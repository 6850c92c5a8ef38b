"""The renderer that needs no OpenGL."""

from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

from reservoir_gis.cartography.map.painting import paint_raster
from reservoir_gis.gui.canvas.frame import FrameSource


class SoftwareRenderer(QWidget):
    def __init__(self, source: FrameSource) -> None:
        super().__init__()
        self._source = source

    def paintEvent(self, event: QPaintEvent) -> None:
        frame = self._source()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(frame.ground))
            if frame.under is not None:
                painter.drawImage(*frame.under)
            paint_raster(painter, frame.scene, frame.view, self.devicePixelRatioF())
            painter.drawImage(self.rect(), frame.over)
