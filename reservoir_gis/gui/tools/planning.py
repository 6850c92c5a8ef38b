"""Moving, adding and deleting the lines of a plan on the map."""

import numpy as np
import shapely
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from reservoir_gis.cartography.drawing.paths import path_of, pen
from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.compute.planning.chords import as_shapes
from reservoir_gis.gui.canvas.tool import Pointer, Tool
from reservoir_gis.gui.tab_keys import TabKey
from reservoir_gis.gui.tools.boundary import GRIP_PIXELS
from reservoir_gis.gui.tools.tracing import COLOUR, TracingTool
from reservoir_gis.model.plan import PlannedLine
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.planning.lines import plan_of, with_drawn_line, with_moved_line, without_lines


class DrawLineTool(TracingTool):
    def hint(self) -> str:
        return tr("Click along the new line; double-click to end.")

    def traced(self, xy: np.ndarray) -> None:
        self.context.document.tab_wanted.emit(TabKey.PLAN)
        self.context.change(tr("Add a line"), lambda scope, _: with_drawn_line(scope, xy))


class MoveLinesTool(Tool):
    cursor = Qt.CursorShape.CrossCursor
    drags = True
    _held: tuple[PlannedLine, np.ndarray] | None = None  # a line, and which of its points follow the pointer
    _moved = np.empty((0, 2))

    def hint(self) -> str:
        return tr("Drag a line, or one of its ends. Ctrl-click deletes a line.")

    @property
    def _lines(self) -> tuple[PlannedLine, ...]:
        return plan_of(self.context.scope).lines

    def _grip(self, at: Pointer) -> tuple[PlannedLine, np.ndarray] | None:
        """The nearest line, by a point if the pointer is on one, and else as a whole."""
        reach, lines = GRIP_PIXELS * at.scale, self._lines
        away = shapely.distance(as_shapes([line.xy for line in lines]), shapely.Point(at.xy))
        if away.min(initial=np.inf) > reach:
            return None
        line = lines[away.argmin()]
        to_points = np.hypot(*(line.xy - at.xy).T)
        on_a_point = to_points.min() <= min(reach, line.length / 3)
        return line, (to_points == to_points.min()) | (not on_a_point)

    def click(self, at: Pointer) -> None:
        if at.keys & Qt.KeyboardModifier.ControlModifier and (found := self._grip(at)):
            self.context.edit(tr("Delete lines"), without_lines(self.context.scope, [found[0].name]))
        self.context.document.tab_wanted.emit(TabKey.PLAN)

    def drag(self, start: Pointer, at: Pointer) -> None:
        self._held = self._held or self._grip(start)
        if self._held:
            line, follows = self._held
            self._moved = line.xy + np.outer(follows, np.subtract(at.xy, start.xy))

    def drop(self, start: Pointer, at: Pointer) -> None:
        self.drag(start, at)
        if self._held and self._held[0] in self._lines:  # an undo in mid-drag may have taken it away
            moved = with_moved_line(self.context.scope, self._lines.index(self._held[0]), self._moved)
            self.context.edit(tr("Move lines"), moved)
            self.context.document.tab_wanted.emit(TabKey.PLAN)
        self.cancel()

    def cancel(self) -> None:
        self._held = None

    def paint(self, painter: QPainter, view: View) -> None:
        if self._held:
            painter.strokePath(path_of(view.to_pixels(self._moved)), pen(COLOUR, 2))
        if self._lines:
            painter.setPen(pen(COLOUR, 6))
            painter.drawPointsNp(*view.to_pixels(np.concatenate([line.xy for line in self._lines])).T.copy())
