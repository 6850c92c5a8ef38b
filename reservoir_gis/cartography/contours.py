"""Labelled contours on the map."""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from PySide6.QtGui import QPainter

from reservoir_gis.cartography.drawings import stroke_lines
from reservoir_gis.cartography.lettering import LabelSpace, text_width
from reservoir_gis.cartography.paths import visible_part
from reservoir_gis.cartography.raster import Raster
from reservoir_gis.cartography.view import View
from reservoir_gis.compute.contours import contour_lines
from reservoir_gis.model.layer import Style
from reservoir_gis.support.memo import remember
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import short_number

LABEL_SIZE = 10
LABEL_SPACING = 260
SHORTEST = 10  # pixels; smaller rings are specks


@remember(4)
def _lines(raster: Raster, levels: tuple[float, ...]) -> list[np.ndarray]:
    return contour_lines(raster.grid, raster.values, np.array(levels), raster.outline)


def _add_labels(line: np.ndarray, text: str, colour: str, phase: float, labels: LabelSpace) -> None:
    """On straight, free stretches of a line given in pixels."""
    width = text_width(text, LABEL_SIZE)
    along = np.r_[0, np.cumsum(np.hypot(*np.diff(line, axis=0).T))]
    stops = np.arange(width + phase * min(LABEL_SPACING, along[-1] / 2), along[-1] - width, 12)
    reach = width / 2 + 4
    start, middle, end = (
        np.column_stack([np.interp(stops + shift, along, axis) for axis in line.T]) for shift in (-reach, 0, reach)
    )
    last = -math.inf
    for i in np.flatnonzero(np.hypot(*(end - start).T) > 1.9 * reach):
        dx, dy = end[i] - start[i]
        angle = math.atan2(dy, dx) if dx >= 0 else math.atan2(-dy, -dx)
        if stops[i] - last >= LABEL_SPACING and labels.add(
            text, middle[i, 0], middle[i, 1], LABEL_SIZE, angle, colour, 14
        ):
            last = stops[i]


@dataclass(frozen=True)
class ContourDrawing:
    """`levels` are values of the raster, and `labels` the numbers written on them."""

    raster: Raster
    levels: tuple[float, ...]
    labels: tuple[float, ...]
    style: Style
    name: str
    kind: str = "lines"

    def draw(self, painter: QPainter, view: View, labels: LabelSpace, progress: Progress) -> None:
        for index, (lines, label) in enumerate(zip(_lines(self.raster, self.levels), self.labels)):
            parts = visible_part(lines[shapely.length(lines) > SHORTEST * view.scale], view)
            painter.setOpacity(0.22)  # a pale edge, so that a dark line shows in deep water too
            stroke_lines(painter, view, parts, Style("#ffffff", self.style.size + 1.2), progress)
            painter.setOpacity(0.65)
            stroke_lines(painter, view, parts, self.style, progress)
            painter.setOpacity(1)
            lengths = shapely.length(parts) / view.scale
            for part in parts[np.argsort(-lengths)[: min(60, (lengths > 70).sum())]]:
                pixels = view.to_pixels(shapely.get_coordinates(part))
                text = short_number(label) + "." * (label in (6, 9))  # as on maps, where these may stand on their heads
                _add_labels(pixels, text, self.style.colour, index * 0.382 % 1, labels)
