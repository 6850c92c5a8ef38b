"""From arrays and geometries to Qt's shapes, without a Python loop over vertices."""

import numpy as np
import shapely
from PySide6.QtCore import QByteArray, QDataStream, Qt
from PySide6.QtGui import QColor, QPainterPath, QPen

from reservoir_gis.cartography.drawing.night import inked
from reservoir_gis.cartography.drawing.view import View

_ELEMENT = np.dtype([("kind", ">i4"), ("x", ">f8"), ("y", ">f8")])


def path_of(pixels: np.ndarray, part: np.ndarray | None = None) -> QPainterPath:
    """Return a path that joins points (n, 2). A new piece begins wherever `part` (n,) changes.

    It is built through Qt's stream format, which takes all the points at once.
    """
    path = QPainterPath()
    if len(pixels):
        elements = np.empty(len(pixels), _ELEMENT)
        elements["x"], elements["y"] = pixels.T
        joined = np.ones(len(pixels) - 1, bool) if part is None else part[1:] == part[:-1]
        elements["kind"] = np.r_[False, joined]  # 0 moves to the point, and 1 draws a line to it
        QDataStream(QByteArray(len(pixels).to_bytes(4) + elements.tobytes() + bytes(8))) >> path
    return path


def visible_part(shapes: "np.ndarray | shapely.Geometry", view: View) -> np.ndarray:
    """Return the single parts of shapes, cut to a little more than the view."""
    box = view.grown(12).bounds
    parts = shapely.get_parts(shapes)
    try:
        parts = shapely.get_parts(shapely.clip_by_rect(parts, *box))
    except shapely.errors.GEOSException:
        parts = shapely.get_parts(shapely.clip_by_rect(shapely.make_valid(parts, method="structure"), *box))
    return parts


def path_in_view(lines: np.ndarray, view: View) -> QPainterPath:
    """Return line strings or rings as one path in the view's pixels, thinned to what it can show."""
    thinned = shapely.simplify(lines, 0.15 * view.scale, preserve_topology=False)
    xy, part = shapely.get_coordinates(thinned, return_index=True)
    return path_of(view.to_pixels(xy), part)


def area_path(shape: "np.ndarray | shapely.Geometry", view: View) -> QPainterPath:
    """Return the visible rings of polygons as one path in the view's pixels, to fill or to clip with."""
    return path_in_view(shapely.get_rings(visible_part(shape, view)), view)


def pen(colour: str | QColor, width: float = 1.0, dashed: bool = False) -> QPen:
    """Return a pen with round ends and joins, of a width in logical pixels."""
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    return QPen(inked(colour), width, style, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin)


def faded(colour: str, opacity: float) -> QColor:
    """Return a colour with an opacity from 0 to 1."""
    result = inked(colour)
    result.setAlphaF(opacity)
    return result
