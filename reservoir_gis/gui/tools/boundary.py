"""Drawing on the map what bounds and guides the bed: the boundary, its walls, and a thalweg."""

import numpy as np
import shapely
from PySide6.QtCore import Qt
from PySide6.QtGui import QPainter

from reservoir_gis.cartography.drawing.paths import path_of, pen
from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.cartography.layers.stack import map_crs
from reservoir_gis.compute.geometry.outline import nest_rings, rings_of
from reservoir_gis.gui.canvas.tool import Pointer, Tool
from reservoir_gis.gui.tools.tracing import COLOUR, TracingTool
from reservoir_gis.model.boundary import Breakline
from reservoir_gis.model.scope import Scope
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.editing.breaklines import stretch_between, with_breakline
from reservoir_gis.workflows.editing.outlines import with_adjusted_outline
from reservoir_gis.workflows.importing.into_reservoir import with_outline

GRIP_PIXELS = 8
MOST_GRIPS = 1500


class DrawBoundaryTool(TracingTool):
    closed = True

    def hint(self) -> str:
        return tr("Click around the shore; double-click to end.")

    def traced(self, xy: np.ndarray) -> None:
        crs = map_crs(self.context.project)  # it may be traced on a layer, with nothing else loaded
        self.context.change(tr("Boundary"), lambda scope, _: with_outline(scope, shapely.Polygon(xy), crs))
        self.context.document.tool_wanted.emit("adjust")


class AdjustBoundaryTool(Tool):
    cursor = Qt.CursorShape.CrossCursor
    drags = True
    _held: tuple[list[np.ndarray], int, int] | None = None  # the rings, and which corner of which
    _cached: tuple[object, list[np.ndarray]] = None, []

    def hint(self) -> str:
        return tr("Drag a corner, or an edge to add one. Ctrl-click removes a corner.")

    def _rings(self) -> list[np.ndarray]:
        boundary = self.context.scope.reservoir.shape_of(self.context.scope.survey)
        if boundary is not self._cached[0]:
            self._cached = boundary, [] if boundary is None else [ring[:-1] for ring in rings_of(boundary)]
        return self._cached[1]

    def _grip(self, at: Pointer, insert: bool) -> tuple[list[np.ndarray], int, int] | None:
        """The corner under the pointer; failing that, with `insert`, a new one on the edge there."""
        rings, reach, point = [ring.copy() for ring in self._rings()], GRIP_PIXELS * at.scale, shapely.Point(at.xy)
        for index, ring in enumerate(rings):
            distances = np.hypot(*(ring - at.xy).T)
            if distances.min() <= reach:
                return rings, index, int(distances.argmin())
        for index, ring in enumerate(rings if insert else []):
            if (edge := shapely.LinearRing(ring)).distance(point) <= reach:
                corner = int(np.searchsorted(np.cumsum(np.hypot(*np.diff(ring, axis=0).T)), edge.project(point))) + 1
                rings[index] = np.insert(ring, corner, at.xy, axis=0)
                return rings, index, corner
        return None

    def _apply(self, rings: list[np.ndarray]) -> None:
        self.context.change(
            tr("Boundary"), lambda scope, _: with_adjusted_outline(scope, nest_rings(rings) or shapely.Polygon())
        )

    def click(self, at: Pointer) -> None:
        if at.keys & Qt.KeyboardModifier.ControlModifier and (found := self._grip(at, insert=False)):
            rings, ring, corner = found
            rings[ring] = np.delete(rings[ring], corner, axis=0)
            self._apply(rings)

    def drag(self, start: Pointer, at: Pointer) -> None:
        self._held = self._held or self._grip(start, insert=True)
        if self._held:
            rings, ring, corner = self._held
            rings[ring][corner] = at.xy

    def drop(self, start: Pointer, at: Pointer) -> None:
        self.drag(start, at)
        if self._held:
            self._apply(self._held[0])
        self.cancel()

    def cancel(self) -> None:
        self._held = None

    def paint(self, painter: QPainter, view: View) -> None:
        if self._held:
            rings, ring, corner = self._held
            painter.strokePath(
                path_of(view.to_pixels(rings[ring].take([corner - 1, corner, corner + 1], 0, mode="wrap"))),
                pen(COLOUR, 2),
            )
        pixels = view.to_pixels(np.concatenate([np.empty((0, 2)), *self._rings()]))
        pixels = pixels[((pixels >= 0) & (pixels <= (view.width, view.height))).all(axis=1)]
        if 0 < len(pixels) <= MOST_GRIPS:
            painter.setPen(pen(COLOUR, 5))
            painter.drawPointsNp(*pixels.T.copy())


class WallTool(TracingTool):
    def hint(self) -> str:
        return tr("Click the two ends of the wall, on the boundary.")

    def click(self, at: Pointer) -> None:
        super().click(at)
        self.finish()

    def traced(self, xy: np.ndarray) -> None:
        def mark(scope: Scope, _: object) -> Scope:
            boundary = scope.reservoir.shape_of(scope.survey)
            if boundary is None:
                return scope
            return with_breakline(scope, Breakline.WALL, stretch_between(boundary, xy[0], xy[1]))

        self.context.change(tr("Mark a wall"), mark)


class DikeTool(TracingTool):
    def hint(self) -> str:
        return tr("Click along the wall, from high ground to high ground; double-click to end.")

    def traced(self, xy: np.ndarray) -> None:
        self.context.edit(tr("Draw a wall"), with_breakline(self.context.scope, Breakline.DIKE, shapely.LineString(xy)))


class ThalwegTool(TracingTool):
    def hint(self) -> str:
        return tr("Click along the deepest line; double-click to end.")

    def traced(self, xy: np.ndarray) -> None:
        self.context.edit(tr("Thalweg"), with_breakline(self.context.scope, Breakline.THALWEG, shapely.LineString(xy)))
