"""A line's soundings from the side, to be picked, boxed, lassoed and dragged."""

from collections.abc import Sequence
from dataclasses import dataclass
from html import escape
from typing import Any

import numpy as np
import pyqtgraph as pg
import shapely
from PySide6.QtCore import QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QKeyEvent, QMouseEvent, QPainter, QPainterStateGuard
from PySide6.QtWidgets import QApplication, QMenu

from reservoir_gis.cartography.drawing.paths import faded, path_of, pen
from reservoir_gis.gui.selection import HIGHLIGHT, Mode
from reservoir_gis.support.text import short_number, tr

COLOUR = "#d6246e"
PICK_PIXELS = 8
CLICK_PIXELS = 4


@dataclass(frozen=True, eq=False)
class Dots:
    """Points (n, 2) of one look; with `joined`, a thin line through them that NaN breaks. `name` is for the legend."""

    name: str
    points: np.ndarray
    colour: str
    size: float = 4
    joined: bool = False


class _Axis(pg.AxisItem):
    unit = ""

    def tickStrings(self, values: list[float], scale: float, spacing: float) -> list[str]:
        return [short_number(float(value), 8) + self.unit for value in values]


class _Sheet(pg.GraphicsObject):
    """Paints in pixels, and each pixel once, so that a line of any density is drawn at once."""

    def __init__(self, view: "ProfileView") -> None:
        super().__init__()
        self._view = view

    def boundingRect(self) -> QRectF:
        return self._view.box.viewRect()

    def viewRangeChanged(self) -> None:
        self.prepareGeometryChange()

    def paint(self, painter: QPainter, *_: Any) -> None:
        view = self._view
        with QPainterStateGuard(painter):
            painter.resetTransform()
            for dots in view.shown():
                pixels = view.to_pixels(dots.points).clip(-1e5, 1e5)
                painter.setRenderHint(QPainter.RenderHint.Antialiasing, not dots.joined or len(pixels) <= 2000)
                if dots.joined:
                    painter.strokePath(pg.arrayToQPath(*pixels.T, connect="finite"), pen(dots.colour, 1))
                    continue
                pixels = pixels[((pixels > -9) & (pixels < (view.width() + 9, view.height() + 9))).all(axis=1)]
                cells = (pixels // max(dots.size / 2, 1)).astype(int) @ (100_000, 1)
                if len(cells):
                    painter.setPen(pen(dots.colour, dots.size))
                    painter.drawPointsNp(*pixels[np.unique(cells, return_index=True)[1]].T.copy())
            if len(outline := view.outline()):
                painter.fillPath(path_of(outline), faded(HIGHLIGHT, 0.2))
                painter.strokePath(path_of(np.r_[outline, outline[:1]]), pen(HIGHLIGHT, 1))


class ProfileView(pg.PlotWidget):
    """`tool` is "box", "lasso" or "drag". Signals carry places among `points`, and values as the axis shows them."""

    picked = Signal(object, str)
    dragged = Signal(object, float)
    pointed = Signal(float)

    def __init__(self) -> None:
        super().__init__(axisItems={side: _Axis(side) for side in ("left", "bottom")}, enableMenu=False)
        self.tool, self.points, self.chosen = "box", np.empty((0, 2)), np.arange(0)
        self._layers: Sequence[Dots] = ()
        self._trail: list[tuple[float, float]] = []
        self._held = np.arange(0)  # the points that are being dragged
        self._pan_from: QPointF | None = None
        self._pressed_at = QPointF()
        self.menu = QMenu(self)
        self.menu.addAction(tr("Reset the view"), self.fit)
        plot = self.getPlotItem()
        self.box, self._sheet = plot.vb, _Sheet(self)
        self.cursor_line = pg.InfiniteLine(angle=90, pen=pg.mkPen(COLOUR))
        for item in (self._sheet, self.cursor_line):
            plot.addItem(item, ignoreBounds=True)
        plot.showGrid(x=True, y=True, alpha=0.15)
        plot.hideButtons()
        plot.layout.setContentsMargins(0, 4, 8, 0)
        plot.getAxis("bottom").unit = " m"
        plot.getAxis("left").enableAutoSIPrefix(False)
        self.setMinimumSize(200, 90)
        self.setFocusPolicy(Qt.FocusPolicy.StrongFocus)

    def dress(self, name: str, downward: bool) -> None:
        """Name the upright axis, and take the theme's colours."""
        palette = QApplication.palette()
        self.setBackground(palette.base().color())
        self.box.invertY(downward)
        for side in ("left", "bottom"):
            self.getAxis(side).setPen(palette.text().color())
            self.getAxis(side).setTextPen(palette.text().color())
        self.getAxis("left").setLabel(escape(name))

    def show_points(self, points: np.ndarray, layers: Sequence[Dots]) -> None:
        """`points` can be picked; `layers` are drawn, from the bottom up."""
        if len(points) != len(self.points):  # flags that arrive in the middle of a drag must not end it
            self._trail = []
        self.points, self._layers = points, layers
        self.show_chosen(np.arange(0))

    def show_chosen(self, places: np.ndarray) -> None:
        self.chosen = places
        self._sheet.update()

    def fit(self) -> None:
        points = np.concatenate([self.points, *(dots.points for dots in self._layers)])
        if len(points):
            low, high = np.nanmin(points, axis=0), np.nanmax(points, axis=0)
            margin = np.maximum((high - low) * (0.015, 0.08), (0.5, 0.1))
            across, upright = zip(low - margin, high + margin)
            self.box.setRange(xRange=across, yRange=upright, padding=0)

    def to_pixels(self, points: np.ndarray) -> np.ndarray:
        self.box.updateMatrix()
        matrix = self.box.childGroup.sceneTransform() * self.viewportTransform()
        return points * (matrix.m11(), matrix.m22()) + (matrix.dx(), matrix.dy())

    def _per_pixel(self) -> np.ndarray:
        return 1 / np.diff(self.to_pixels(np.array([[0.0, 0.0], [1.0, 1.0]])), axis=0)[0]

    def _rise(self) -> float:
        return float((self._trail[-1][1] - self._trail[0][1]) * self._per_pixel()[1])

    def shown(self) -> list[Dots]:
        chosen = self.points[self.chosen]
        layers = [Dots("", chosen, HIGHLIGHT, 11), *self._layers]
        if self._trail and len(self._held):
            layers.append(Dots("", self.points[self._held] + (0, self._rise()), COLOUR, 7))
        return layers

    def outline(self) -> np.ndarray:
        """The box or the lasso that is being drawn, in pixels."""
        if len(self._trail) < 2 or self.tool == "drag":
            return np.empty((0, 2))
        (x0, y0), (x1, y1) = self._trail[0], self._trail[-1]
        return np.array(self._trail if self.tool == "lasso" else [(x0, y0), (x1, y0), (x1, y1), (x0, y1)])

    def _under(self, pixel: tuple[float, float]) -> np.ndarray:
        apart = np.hypot(*(self.to_pixels(self.points) - pixel).T)
        return np.array([apart.argmin()]) if apart.min(initial=np.inf) <= PICK_PIXELS else np.arange(0)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.setFocus()
        at = event.position().x(), event.position().y()
        if event.button() != Qt.MouseButton.LeftButton:
            self._pan_from = self._pressed_at = event.position()
            return
        self._trail, self._held = [at], self._under(at) if self.tool == "drag" else np.arange(0)
        if np.isin(self._held, self.chosen).any():
            self._held = self.chosen

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        at = event.position()
        if self._pan_from is not None:
            moved, self._pan_from = self._pan_from - at, at
            self.box.translateBy(tuple(self._per_pixel() * (moved.x(), moved.y())))
        elif self._trail:
            self._trail.append((at.x(), at.y()))
            self._sheet.update()
        else:
            self.pointed.emit(self.box.mapSceneToView(self.mapToScene(at.toPoint())).x())

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._pan_from, moved = None, (event.position() - self._pressed_at).manhattanLength()
        if event.button() == Qt.MouseButton.RightButton and moved < CLICK_PIXELS:
            self.menu.popup(event.globalPosition().toPoint())
        if not self._trail or event.button() != Qt.MouseButton.LeftButton:
            return
        self._trail.append((event.position().x(), event.position().y()))
        trail, outline, rise, mode = self._trail, self.outline(), self._rise(), _mode(event.modifiers())
        self._trail = []
        self._sheet.update()
        if np.ptp(trail, axis=0).max() < CLICK_PIXELS:
            self.picked.emit(self._under(trail[0]), mode)
        elif len(self._held):
            self.dragged.emit(self._held, rise)
        elif len(outline) > 2:
            area = shapely.make_valid(shapely.Polygon(outline))
            self.picked.emit(np.flatnonzero(shapely.intersects_xy(area, self.to_pixels(self.points))), mode)

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.fit()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = {Qt.Key.Key_Left: -1, Qt.Key.Key_Right: 1}.get(Qt.Key(event.key()))
        if step and len(self.points):
            place = self.chosen[-1 if step > 0 else 0] + step if len(self.chosen) else 0
            self.picked.emit(np.clip([place], 0, len(self.points) - 1), _mode(event.modifiers()))
        elif event.key() == Qt.Key.Key_Escape and self._trail:
            self._trail = []
            self._sheet.update()
        else:
            event.ignore()


def _mode(keys: Qt.KeyboardModifier) -> Mode:
    if keys & Qt.KeyboardModifier.ControlModifier:
        return "remove"
    return "add" if keys & Qt.KeyboardModifier.ShiftModifier else "replace"
