"""Tools that collect a line or a polygon, click by click."""

import numpy as np
import shapely
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from reservoir_gis.cartography.drawing.lettering import write
from reservoir_gis.cartography.drawing.paths import faded, path_of, pen
from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.compute.geometry.outline import repaired
from reservoir_gis.gui.canvas.tool import Pointer, Tool
from reservoir_gis.gui.context import Context
from reservoir_gis.gui.tab_keys import TabKey
from reservoir_gis.support.text import area_text, length_text, tr

COLOUR = "#d6246e"


class TracingTool(Tool):
    """A double click, a right click or Enter ends the shape, and hands it to `traced`."""

    cursor = Qt.CursorShape.CrossCursor
    follows_pointer = True
    closed = False

    def __init__(self, context: Context) -> None:
        super().__init__(context)
        self.points: list[tuple[float, float]] = []
        self._loose_end: list[tuple[float, float]] = []

    @property
    def under_way(self) -> bool:
        return bool(self.points)

    def traced(self, xy: np.ndarray) -> None:
        raise NotImplementedError

    def click(self, at: Pointer) -> None:
        if self.points[-1:] != [at.xy]:
            self.points.append(at.xy)

    def hover(self, at: Pointer) -> None:
        self._loose_end = [at.xy]

    def back(self) -> None:
        del self.points[-1:]

    def cancel(self) -> None:
        self.points, self._loose_end = [], []

    def finish(self) -> None:
        if len(self.points) >= 2 + self.closed:
            xy, self.points = np.array(self.points), []
            self.traced(xy)

    def shown(self) -> np.ndarray:
        return np.array(self.points + self._loose_end if self.points else []).reshape(-1, 2)

    def paint(self, painter: QPainter, view: View) -> None:
        if len(pixels := view.to_pixels(self.shown())):
            if self.closed:
                painter.fillPath(path_of(pixels), faded(COLOUR, 0.15))
            painter.strokePath(path_of(pixels), pen(COLOUR, 2))
            painter.setPen(pen(COLOUR, 7))
            painter.drawPointsNp(*pixels.T.copy())


def measurement(xy: np.ndarray) -> str:
    text = tr("Distance {length}", length=length_text(float(np.hypot(*np.diff(xy, axis=0).T).sum())))
    area = repaired(shapely.Polygon(xy)).area if len(xy) > 2 else 0
    return text + ("; " + tr("enclosed area {area}", area=area_text(area)) if area else "")


class MeasureTool(TracingTool):
    _ended = np.empty((0, 2))

    def hint(self) -> str:
        return tr("Click along a line or around an area; double-click to end.")

    def traced(self, xy: np.ndarray) -> None:
        self._ended = xy
        self.context.say(measurement(xy))

    def cancel(self) -> None:
        super().cancel()
        self._ended = self._ended[:0]

    def shown(self) -> np.ndarray:
        return super().shown() if self.points else self._ended

    def paint(self, painter: QPainter, view: View) -> None:
        if len(xy := self.shown()) > 1:
            pixels = view.to_pixels(xy)
            painter.fillPath(path_of(pixels), faded(COLOUR, 0.12))
            x, y = pixels[-1]
            left = x > view.width / 2
            write(painter, x + (-12 if left else 12), y - 14, measurement(xy), 12, float(left), bold=True, halo=True)
        super().paint(painter, view)


class SectionTool(TracingTool):
    def hint(self) -> str:
        return tr("Click along the section; double-click to end.")

    def traced(self, xy: np.ndarray) -> None:
        self.context.document.tab_wanted.emit(TabKey.SECTION)
        self.context.document.sketch("section", shapely.LineString(xy))


class AreaTool(TracingTool):
    closed = True

    def hint(self) -> str:
        return tr("Click around the area; double-click to end.")

    def traced(self, xy: np.ndarray) -> None:
        self.context.document.tab_wanted.emit(TabKey.CAPACITY)
        self.context.document.sketch("area", shapely.Polygon(xy))
        self.context.document.tool_wanted.emit("pan")
