"""Vector drawings, painted in the background and kept as a picture that slides while the view moves."""

import numpy as np
from PySide6.QtCore import QObject, QPointF, QRectF, QTimer, Signal
from PySide6.QtGui import QColor, QImage, QPainter

from reservoir_gis.cartography.drawing.images import blank_image, painting
from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.cartography.map.drawings import Drawing
from reservoir_gis.cartography.map.painting import paint_drawings
from reservoir_gis.gui.jobs import Jobs
from reservoir_gis.support.progress import Progress

SETTLE_MS = 70


class Overlay(QObject):
    """`margin` pixels beyond the view are painted too, so that a short pan shows no bare edge."""

    painted = Signal()
    veil: QColor | None = None  # laid over whatever is painted

    def __init__(self, parent: QObject, jobs: Jobs, name: str, margin: int) -> None:
        super().__init__(parent)
        self._jobs, self._key, self._margin = jobs, f"overlay {name}", margin
        self._wanted: tuple[tuple[Drawing, ...], View, float] = (), View(), 1.0
        self._picture: tuple[QImage, View] | None = None
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._repaint)

    @property
    def settled(self) -> bool:
        return not self._timer.isActive() and not self._jobs.running(self._key)

    def want(self, drawings: tuple[Drawing, ...], view: View, zoom: float) -> None:
        if (drawings, view, zoom) == self._wanted:
            return
        moved, self._wanted = view != self._wanted[1], (drawings, view, zoom)
        self._jobs.cancel(self._key)
        self._timer.stop()
        if not drawings:
            self._keep(None)
        elif moved:
            self._timer.start(SETTLE_MS)
        else:
            self._repaint()

    def refresh(self) -> None:
        """Paint the same drawings again, since they have more to show."""
        if self._wanted[0] and not self._timer.isActive():
            self._repaint()

    def _repaint(self) -> None:
        drawings, view, zoom = self._wanted
        view = view.grown(self._margin)

        def paint(progress: Progress) -> tuple[QImage, View]:
            image = blank_image(view.width * zoom, view.height * zoom)
            with painting(image, zoom) as painter:
                paint_drawings(painter, drawings, view, progress)
                if veil := self.veil:
                    painter.setCompositionMode(QPainter.CompositionMode.CompositionMode_SourceAtop)
                    painter.fillRect(QRectF(0, 0, view.width, view.height), veil)
            return image, view

        self._jobs.run(self._key, "", paint, self._keep)

    def _keep(self, picture: tuple[QImage, View] | None) -> None:
        self._picture = picture
        self.painted.emit()

    def placed(self, view: View) -> tuple[QRectF, QImage] | None:
        """The latest picture, and where it lies in a view."""
        if self._picture is None or not 1 / 16 < self._picture[1].scale / view.scale < 16:
            return None
        image, painted = self._picture
        x0, y0, x1, y1 = painted.bounds
        corners = view.to_pixels(np.array([(x0, y1), (x1, y0)])).round(3)
        return QRectF(QPointF(*corners[0]), QPointF(*corners[1])), image
