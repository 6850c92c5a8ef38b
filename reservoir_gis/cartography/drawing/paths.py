"""From arrays and geometries to Qt's shapes, without a Python loop over vertices."""

import numpy as np
import shapely
from PySide6.QtCore import QByteArray, QDataStream, Qt
from PySide6.QtGui import QColor, QPainterPath, QPen

from reservoir_gis.cartography.drawing.night import inked
from reservoir_gis.cartography.drawing.view import View

_ELEMENT = np.dtype([("kind", ">i4"), ("x", ">f8"), ("y", ">f8")])


def path_of(pixels: np.ndarray, part: np.ndarray | None = None) -> QPainterPath:
    """Joined points (n, 2); a new piece begins wherever `part` changes. Built through Qt's stream format."""
    path = QPainterPath()
    if len(pixels):
        elements = np.empty(len(pixels), _ELEMENT)
        elements["x"], elements["y"] = pixels.T
        elements["kind"] = np.r_[False, np.ones(len(pixels) - 1, bool) if part is None else part[1:] == part[:-1]]
        QDataStream(QByteArray(len(pixels).to_bytes(4) + elements.tobytes() + bytes(8))) >> path
    return path


def visible_part(shapes: "np.ndarray | shapely.Geometry", view: View) -> np.ndarray:
    """The single parts, cut to the view and thinned to what it can show."""
    box = view.grown(12).bounds
    parts = shapely.get_parts(shapes)
    try:
        parts = shapely.get_parts(shapely.clip_by_rect(parts, *box))
    except shapely.errors.GEOSException:
        parts = shapely.get_parts(shapely.clip_by_rect(shapely.make_valid(parts, method="structure"), *box))
    return parts


def path_in_view(lines: np.ndarray, view: View) -> QPainterPath:
    """One path of line strings or rings."""
    xy, part = shapely.get_coordinates(
        shapely.simplify(lines, 0.15 * view.scale, preserve_topology=False), return_index=True
    )
    return path_of(view.to_pixels(xy), part)


def area_path(shape: "np.ndarray | shapely.Geometry", view: View) -> QPainterPath:
    return path_in_view(shapely.get_rings(visible_part(shape, view)), view)


def pen(colour: str | QColor, width: float = 1.0, dashed: bool = False) -> QPen:
    style = Qt.PenStyle.DashLine if dashed else Qt.PenStyle.SolidLine
    return QPen(inked(colour), width, style, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin)


def faded(colour: str, opacity: float) -> QColor:
    result = inked(colour)
    result.setAlphaF(opacity)
    return result
