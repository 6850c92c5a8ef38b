"""Small views of a file that is being imported."""

import numpy as np
import shapely
from PySide6.QtGui import QColor, QPaintEvent
from PySide6.QtWidgets import QWidget

from reservoir_gis.cartography.colours import PAPER
from reservoir_gis.cartography.furniture import draw_scale_bar
from reservoir_gis.cartography.painting import painting
from reservoir_gis.cartography.paths import area_path, pen
from reservoir_gis.cartography.view import View
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.model.grid import bounds_of, joined_box
from reservoir_gis.model.table import Column, Table
from reservoir_gis.support.text import tr

FIRST_ROWS = 60
MOST_POINTS = 6000


def first_rows(table: SourceTable) -> Table:
    rows = np.arange(min(len(table), FIRST_ROWS))
    columns = [Column(name, table.texts(index, rows)) for index, name in enumerate(table.names)]
    return Table(table.name, [Column(tr("Line"), table.lines[rows]), *columns])


class PointPreview(QWidget):
    """Points over the boundary, with both in sight, so that a wrong coordinate system shows at a glance."""

    def __init__(self) -> None:
        super().__init__()
        self._xy = np.empty((0, 2))
        self._boundary: shapely.Geometry | None = None
        self.setMinimumSize(260, 200)

    def show_points(self, xy: np.ndarray, boundary: shapely.Geometry | None) -> None:
        xy = xy[:: len(xy) // MOST_POINTS + 1]
        self._xy, self._boundary = xy[np.isfinite(xy).all(axis=1)], boundary
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        boxes = [
            *([bounds_of(self._xy)] if len(self._xy) else []),
            *([self._boundary.bounds] if self._boundary else []),
        ]
        with painting(self) as painter:
            painter.fillRect(self.rect(), QColor(PAPER))
            if not boxes:
                return
            view = View(width=self.width(), height=self.height()).fitted(joined_box(boxes), (12, 12, 12, 34))
            if self._boundary:
                painter.fillPath(area_path(self._boundary, view), QColor("#bfe0ef"))
                painter.strokePath(area_path(self._boundary, view), pen("#37474f"))
            if len(self._xy):
                painter.setPen(pen("#8c2d04", 2 if len(self._xy) > 300 else 4))
                painter.drawPointsNp(*view.to_pixels(self._xy).T.copy())
            draw_scale_bar(painter, 14, view.height - 28, view.scale, view.width / 3)
