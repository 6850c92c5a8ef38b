"""Choosing from a list."""

from collections.abc import Callable, Collection, Sequence

import numpy as np
import shapely
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor, QPaintEvent
from PySide6.QtWidgets import QListWidget, QListWidgetItem, QWidget

from reservoir_gis.cartography.drawing.colours import PAPER
from reservoir_gis.cartography.drawing.images import painting
from reservoir_gis.cartography.drawing.paths import area_path, pen
from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.widgets.dialog import Dialog
from reservoir_gis.gui.widgets.fields import OUTLINED, column, label, row
from reservoir_gis.model.features import geometry_array
from reservoir_gis.support.text import tr

MOST_VERTICES = 200_000


class _Polygons(QWidget):
    """All the polygons, zoomed to those that are ticked."""

    def __init__(self, shapes: Sequence[shapely.Geometry]) -> None:
        super().__init__()
        size = np.ptp(shapely.get_coordinates(shapes), axis=0).max()  # in degrees, perhaps: a view expects metres
        self._shapes = shapely.transform(geometry_array(list(shapes)), lambda xy: xy * 1e5 / size)
        self.ticked: list[int] = []
        self.setMinimumSize(280, 240)

    def paintEvent(self, event: QPaintEvent) -> None:
        chosen = self._shapes[self.ticked]
        box = tuple(shapely.total_bounds(chosen if len(chosen) else self._shapes))
        view = View(width=self.width(), height=self.height()).fitted(box, (40, 40, 40, 40))
        with painting(self) as painter:
            painter.fillRect(self.rect(), QColor(PAPER))
            for shapes, colour in ((self._shapes, "#dcdcdc"), (chosen, "#7db9de")):
                path = area_path(shapes, view)
                painter.fillPath(path, QColor(colour))
                painter.strokePath(path, pen("#37474f"))


class PickDialog(Dialog):
    """Hands `then` the places of the ticked names. Their `shapes` are drawn beside them, if that is quick."""

    def __init__(
        self,
        context: Context,
        question: str,
        names: list[str],
        ticked: Collection[int],
        then: Callable[[list[int]], object],
        shapes: Sequence[shapely.Geometry] = (),
    ) -> None:
        super().__init__(context.window, tr("Choose"), tr("OK"))
        self.list = QListWidget()
        self.list.setStyleSheet(OUTLINED)
        for place, name in enumerate(names):
            QListWidgetItem(name, self.list).setCheckState(
                Qt.CheckState.Checked if place in ticked else Qt.CheckState.Unchecked
            )
        drawn = len(shapes) and shapely.get_num_coordinates(shapes).sum() <= MOST_VERTICES
        self.picture = _Polygons(shapes) if drawn else None
        self.list.itemChanged.connect(self._check)
        self._check()
        choices = row(self.list, self.picture, stretch=self.picture) if self.picture else self.list
        self.present(column(label(question), choices, stretch=choices), lambda: then(self.ticked))

    @property
    def ticked(self) -> list[int]:
        return [
            place for place in range(self.list.count()) if self.list.item(place).checkState() == Qt.CheckState.Checked
        ]

    def _check(self) -> None:
        self.ok.setEnabled(bool(self.ticked))
        if self.picture:
            self.picture.ticked = self.ticked
            self.picture.update()
