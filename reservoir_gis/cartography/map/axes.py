"""The axes of the 3D view: a floor ruled in map coordinates, and a staff of heights."""

import numpy as np
from PySide6.QtGui import QPainter

from reservoir_gis.cartography.drawing.colours import FAINT_INK, INK, STEPS
from reservoir_gis.cartography.drawing.lettering import LabelSpace, text_width
from reservoir_gis.cartography.drawing.paths import faded, path_of, pen
from reservoir_gis.cartography.map.perspective import Projection
from reservoir_gis.model.grid import box_corners
from reservoir_gis.model.rounding import multiples, round_up
from reservoir_gis.support.text import short_number, tr

SIZE = 10


def _floor(projection: Projection) -> np.ndarray:
    """Its corners (4, 3), clockwise from the north-west."""
    return np.column_stack([box_corners(projection.raster.outline.bounds), np.full(4, projection.raster.low)])


def _floor_line(
    projection: Projection, corners: np.ndarray, axis: int, value: float
) -> tuple[np.ndarray, np.ndarray, np.ndarray]:
    """Return the near and the far end, in pixels, of the line at one x or y; and its direction from far to near."""
    ends = corners[[0, 2]]
    ends[:, axis] = value
    near, far = sorted(projection.seen(ends), key=lambda end: end[2])
    outward = (near - far)[:2]
    return near[:2], far[:2], outward / max(np.hypot(*outward), 1e-9)


def _label(labels: LabelSpace, text: str, at: np.ndarray, outward: np.ndarray, gap: float, colour: str = INK) -> None:
    x, y = at + outward * gap + outward * (text_width(text, SIZE) / 2, SIZE / 2)
    labels.add(text, x, y, SIZE, colour=colour)


def draw_floor(painter: QPainter, projection: Projection, labels: LabelSpace) -> None:
    """Draw the ruled floor under the bed. Each axis is labelled along the edge that is nearer to the eye."""
    corners = _floor(projection)
    painter.strokePath(path_of(projection.seen(corners[[0, 1, 2, 3, 0]])[:, :2]), pen(FAINT_INK, 0.9))
    step = round_up(max(85 / projection.scale, np.ptp(corners[:, :2], axis=0).max() / 40), STEPS)
    for axis, name in enumerate((tr("East (m)"), tr("North (m)"))):
        low, high = corners[:, axis].min(), corners[:, axis].max()
        near, _, outward = _floor_line(projection, corners, axis, (low + high) / 2)
        _label(labels, name, near, outward, 24 + 46 * abs(outward[0]), FAINT_INK)
        for value in multiples(low, high, step):
            near, far, outward = _floor_line(projection, corners, axis, value)
            painter.strokePath(path_of(np.array([near + 4 * outward, far])), pen(faded(INK, 0.25), 0.6))
            _label(labels, short_number(value), near, outward, 7)


def draw_staff(painter: QPainter, projection: Projection, name: str, labels: LabelSpace) -> None:
    """Draw the staff of heights at the corner that is farthest to the left, where the bed is never in its way."""
    corners = _floor(projection)
    low, high = projection.raster.low, projection.raster.high
    corner = corners[projection.seen(corners)[:, 0].argmin(), :2]
    foot, top = projection.seen(np.array([(*corner, low), (*corner, high)]))[:, :2]
    if foot[1] - top[1] < 4:  # seen from above, or flat
        return
    painter.strokePath(path_of(np.array([foot, top])), pen(INK, 1))
    labels.add(name, max(top[0], text_width(name, SIZE) / 2 + 2), top[1] - 16, SIZE, colour=FAINT_INK)
    values = multiples(low, high, round_up((high - low) / max((foot[1] - top[1]) / 16, 1), STEPS))
    if len(values) < 2:
        values = np.array([high, low])
    for value in values:
        at = foot + (top - foot) * (value - low) / (high - low)
        painter.strokePath(path_of(np.array([at, (at[0] - 4, at[1])])), pen(INK, 1))
        _label(labels, short_number(value, 2), at, np.array([-1.0, 0.0]), 7)
