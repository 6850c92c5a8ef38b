"""Selecting by click, box, circle and lasso."""

import math

import numpy as np
import shapely
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from reservoir_gis.cartography.drawing.paths import faded, path_of, pen
from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.compute.geometry.outline import polygons_in
from reservoir_gis.gui.canvas.tool import PICK_PIXELS, Pointer, Tool
from reservoir_gis.gui.selection import Mode
from reservoir_gis.gui.tab_keys import TabKey
from reservoir_gis.index.features import Region
from reservoir_gis.support.text import tr

BAND = "#d6246e"


def _mode(at: Pointer) -> Mode:
    if at.keys & Qt.KeyboardModifier.ControlModifier:
        return "remove"
    return "add" if at.keys & Qt.KeyboardModifier.ShiftModifier else "replace"


class BoxTool(Tool):
    cursor = Qt.CursorShape.CrossCursor
    drags = True
    _trail: tuple[tuple[float, float], ...] = ()

    def hint(self) -> str:
        return tr("Click or drag to select. Shift adds, Ctrl removes, Esc clears.")

    def region(self) -> Region:
        return Region.box(*self._trail[0], *self._trail[-1])

    def outline(self) -> np.ndarray:
        return shapely.get_coordinates(self.region().shape)

    def click(self, at: Pointer) -> None:
        self.context.selection.pick(at.xy, PICK_PIXELS * at.scale, _mode(at))
        self._show_table()

    def _show_table(self) -> None:
        self.context.document.tab_offered.emit(TabKey.SELECTION)

    def drag(self, start: Pointer, at: Pointer) -> None:
        self._trail = (*(self._trail or [start.xy]), at.xy)

    def drop(self, start: Pointer, at: Pointer) -> None:
        self.drag(start, at)
        self.context.selection.select(self.region(), _mode(at))
        self.cancel()
        self._show_table()

    def cancel(self) -> None:
        self._trail = ()

    def paint(self, painter: QPainter, view: View) -> None:
        if self._trail:
            path = path_of(view.to_pixels(self.outline()))
            painter.fillPath(path, faded(BAND, 0.12))
            painter.strokePath(path, pen(BAND))


class CircleTool(BoxTool):
    def region(self) -> Region:
        return Region(shapely.Point(self._trail[0]), math.dist(self._trail[0], self._trail[-1]))

    def outline(self) -> np.ndarray:
        return shapely.get_coordinates(self.region().shape.buffer(self.region().radius))


class LassoTool(BoxTool):
    def region(self) -> Region:
        if len(self._trail) < 3:
            return Region(shapely.Polygon())
        return Region(polygons_in(shapely.make_valid(shapely.Polygon(self._trail), method="structure")))

    def outline(self) -> np.ndarray:
        return np.array([*self._trail, self._trail[0]])
