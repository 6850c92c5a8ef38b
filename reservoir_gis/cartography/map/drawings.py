"""Points, lines and polygons on the map."""

import math
from dataclasses import dataclass
from typing import Protocol

import numpy as np
import shapely
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QImage, QPainter, QPainterPath, QPainterStateGuard

from reservoir_gis.cartography.drawing.lettering import LabelSpace
from reservoir_gis.cartography.drawing.paths import area_path, faded, path_in_view, pen, visible_part
from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.model.features import Features
from reservoir_gis.model.layer import Style
from reservoir_gis.model.table import Column
from reservoir_gis.support.kernel import lean_kernel
from reservoir_gis.support.parallel import chunks
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.sampling import subsample

MOST_DRAWN_POINTS = 12_000
MOST_LABELS = 600


class Drawing(Protocol):
    """Something that draws itself on the map. `name` is for the legend; a drawing with none stays out of it."""

    @property
    def name(self) -> str: ...
    @property
    def kind(self) -> str: ...
    @property
    def style(self) -> Style: ...
    def draw(self, painter: QPainter, view: View, labels: LabelSpace, progress: Progress) -> None: ...


def _stamp(painter: QPainter, occupied: np.ndarray, pitch: float, colour: QColor, size: float) -> None:
    """Very many points, as one picture: each occupied pixel grows into a disc."""
    rows, columns = occupied.shape
    radius = size / pitch / 2
    reach = math.ceil(radius)
    grown = np.zeros((rows + 2 * reach, columns + 2 * reach), bool)
    for dy, dx in np.ndindex(2 * reach + 1, 2 * reach + 1):
        if math.hypot(dy - reach, dx - reach) <= max(radius - 0.01, 0):
            grown[dy : dy + rows, dx : dx + columns] |= occupied
    image = QImage(grown.data, grown.shape[1], grown.shape[0], grown.shape[1], QImage.Format.Format_Indexed8)
    image.setColorTable([0, colour.rgba()])
    painter.drawImage(
        QRectF(-reach * pitch, -reach * pitch, image.width() * pitch, image.height() * pitch), image.copy()
    )


@lean_kernel
def _bin_points(xy: np.ndarray, west: float, north: float, pixels_a_metre: float, seen: np.ndarray) -> None:
    for i in range(len(xy)):
        column = (xy[i, 0] - west) * pixels_a_metre
        row = (north - xy[i, 1]) * pixels_a_metre
        if 0 <= column < seen.shape[1] and 0 <= row < seen.shape[0]:
            seen[int(row), int(column)] = i


@lean_kernel
def _keep_apart(xy: np.ndarray, west: float, north: float, pitch: float, reach: int, taken: np.ndarray) -> None:
    """Marks `taken` with the number of each point that is kept, and with -2 around it."""
    rows, columns = taken.shape
    for i in range(len(xy)):
        across = (xy[i, 0] - west) / pitch
        down = (north - xy[i, 1]) / pitch
        if 0 <= across < columns and 0 <= down < rows and taken[int(down), int(across)] == -1:
            row, column = int(down), int(across)
            for r in range(max(row - reach, 0), min(row + reach + 1, rows)):
                for c in range(max(column - reach, 0), min(column + reach + 1, columns)):
                    if (r - row) ** 2 + (c - column) ** 2 < reach**2:
                        taken[r, c] = -2
            taken[row, column] = i


def spaced(xy: np.ndarray, view: View, gap: int) -> np.ndarray:
    """Return the numbers of points in view that lie about `gap` pixels apart or more. The earlier ones are kept."""
    taken = np.full((math.ceil(view.height), math.ceil(view.width)), -1, np.int32)
    west, _, _, north = view.bounds
    _keep_apart(np.ascontiguousarray(xy), float(west), float(north), float(view.scale), gap, taken)
    return np.sort(taken[taken >= 0])


def draw_points(painter: QPainter, view: View, xy: np.ndarray, colour: str, size: float, flat: bool = False) -> None:
    """Draw positions (n, 2) as dots `size` pixels wide.

    Points that share a pixel are drawn once. `flat` draws them as one picture, however few they are.
    """
    zoom = math.sqrt(abs(painter.deviceTransform().determinant()))
    pitch = 1 / min(max(zoom, 1), 2)
    rows, columns = math.ceil(view.height / pitch), math.ceil(view.width / pitch)
    seen = np.full((rows, columns), -1, np.int32)
    west, _, _, north = view.bounds
    _bin_points(np.ascontiguousarray(xy), float(west), float(north), 1 / (view.scale * pitch), seen)
    occupied = seen >= 0
    if flat or np.count_nonzero(occupied) > MOST_DRAWN_POINTS:
        _stamp(painter, occupied, pitch, QColor(colour), size)
    elif occupied.any():
        x, y = view.to_pixels(xy[seen[occupied]]).T.copy()
        if size >= 5:
            painter.setPen(pen("#ffffff", size + 2))
            painter.drawPointsNp(x, y)
        painter.setPen(pen(colour, size))
        painter.drawPointsNp(x, y)


def _draw_track(painter: QPainter, view: View, xy: np.ndarray, style: Style) -> None:
    """Soundings as separate dots at any scale, since dots that run together would pass for a contour."""
    dots = xy[spaced(xy, view, math.ceil(3 * style.size))]
    swath = len(dots) > MOST_DRAWN_POINTS  # which should not hide the bed
    if not swath:
        painter.setOpacity(0.4)  # a pale rim, for deep water
        draw_points(painter, view, dots, "#ffffff", style.size + 0.8)
    painter.setOpacity(0.35 if swath else 0.9)
    draw_points(painter, view, dots, style.colour, style.size * 0.85)
    painter.setOpacity(1)


def stroke_lines(painter: QPainter, view: View, lines: np.ndarray, style: Style, progress: Progress) -> None:
    """Draw line strings or rings, given in metres."""
    # Qt strokes many short paths much faster than one long one.
    batch = np.cumsum(shapely.get_num_coordinates(lines)) // 1500
    for some in np.split(lines, np.flatnonzero(np.diff(batch)) + 1):
        progress.check()
        painter.strokePath(path_in_view(some, view), pen(style.colour, style.size))


@dataclass(frozen=True)
class FeatureDrawing:
    """Points, lines or polygons in one style. The points of a `track` are soundings, and are drawn apart."""

    features: Features
    style: Style
    name: str = ""
    track: bool = False

    @property
    def kind(self) -> str:
        return self.features.kind

    def _in_view(self, view: View) -> np.ndarray:
        x0, y0, x1, y1 = view.grown(10).bounds
        boxes = self.features.shapes if self.features.plain_points else self.features.boxes
        return np.flatnonzero((boxes[:, -2] >= x0) & (boxes[:, 0] <= x1) & (boxes[:, -1] >= y0) & (boxes[:, 1] <= y1))

    def draw(self, painter: QPainter, view: View, labels: LabelSpace, progress: Progress) -> None:
        features = self.features
        style = self.style
        if self.track and features.plain_points and style.size <= 3:
            _draw_track(painter, view, features.shapes, style)
        elif features.kind == "points":
            xy = features.shapes if features.plain_points else shapely.get_coordinates(features.shapes)
            # Small dots that run together should not hide the bed.
            crowded = style.size <= 2 and len(xy) > 3000 and len(self._in_view(view)) > 3000
            painter.setOpacity(0.24 if crowded else 1)
            draw_points(painter, view, xy, style.colour, style.size * (0.55 if crowded else 1), crowded)
            painter.setOpacity(1)
        else:
            self._draw_shapes(painter, view, progress)
        if style.label in features.fields:
            self._add_labels(view, labels)

    def _draw_shapes(self, painter: QPainter, view: View, progress: Progress) -> None:
        ids = self._in_view(view)
        style = self.style
        boxes = self.features.boxes[ids]
        tiny = (boxes[:, 2:] - boxes[:, :2]).max(axis=1, initial=0) < 1.5 * view.scale
        if tiny.any():
            draw_points(painter, view, (boxes[tiny, :2] + boxes[tiny, 2:]) / 2, style.colour, min(style.size + 0.5, 4))
        shapes = self.features.shapes[ids[~tiny]]
        for batch in chunks(len(shapes), 2000):
            parts = visible_part(shapes[batch], view)
            areas = shapely.get_dimensions(parts) == 2
            if style.fill > 0:
                for polygon in parts[areas]:
                    progress.check()
                    painter.fillPath(path_in_view(shapely.get_rings(polygon), view), faded(style.colour, style.fill))
            stroke_lines(painter, view, np.r_[parts[~areas], shapely.get_rings(parts[areas])], style, progress)

    def _add_labels(self, view: View, labels: LabelSpace) -> None:
        ids = self._in_view(view)
        points = self.kind == "points"
        if points:
            ids = ids[subsample(len(ids), MOST_LABELS)]
        else:
            boxes = self.features.boxes[ids]
            ids = ids[np.argsort((boxes[:, :2] - boxes[:, 2:]).sum(axis=1))[:MOST_LABELS]]  # the largest first
        shown = self.features.take(ids)
        if self.kind == "polygons":
            spots = shapely.point_on_surface(shown.shapes)
        else:
            spots = shapely.centroid(shown.geometries())
        column = Column("", shown.fields[self.style.label])
        for row, (x, y) in enumerate(view.to_pixels(shapely.bounds(spots)[:, :2])):
            text = column.text(row)[:60]
            if points:
                y -= self.style.size / 2 + 8
            if text and np.isfinite(x):
                labels.add(text, x, y, 11)


def hatch(painter: QPainter, area: QPainterPath, style: Style, falling: bool = False) -> None:
    """Fill an area with slanting lines. Qt's pattern brushes count device pixels, and would vanish in print."""
    box = area.boundingRect()
    with QPainterStateGuard(painter):
        painter.setClipPath(area, Qt.ClipOperation.IntersectClip)
        painter.setPen(pen(style.colour, style.size))
        starts = np.arange(box.left() - box.height(), box.right(), 5.0)
        left, right = (box.top(), box.bottom()) if falling else (box.bottom(), box.top())
        for x in starts:  # singly, since Qt is slow to smooth one path of many long lines
            painter.drawLine(QLineF(x, left, x + box.height(), right))


@dataclass(frozen=True)
class Hatching:
    """An area that is filled with slanting lines."""

    area: shapely.Geometry
    name: str
    style: Style = Style("#59626b", 0.7)
    kind: str = "hatching"
    falling: bool = False  # which way the lines slant, so that two hatchings can be told apart

    def draw(self, painter: QPainter, view: View, labels: LabelSpace, progress: Progress) -> None:
        hatch(painter, area_path(self.area, view), self.style, self.falling)
