"""Labelled contours on the map."""

import math
from contextlib import nullcontext
from dataclasses import dataclass

import numpy as np
import shapely
from PySide6.QtGui import QPainter

from reservoir_gis.cartography.drawing.colours import ColourScale, contrast
from reservoir_gis.cartography.drawing.lettering import LabelSpace, text_width
from reservoir_gis.cartography.drawing.night import night
from reservoir_gis.cartography.drawing.paths import visible_part
from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.cartography.map.drawings import stroke_lines
from reservoir_gis.cartography.map.raster import Raster
from reservoir_gis.compute.geometry.contours import contour_lines, smooth_contour_lines
from reservoir_gis.model.layer import Style
from reservoir_gis.support.memo import remember
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import short_number

LABEL_SIZE = 10
LABEL_SPACING = 260
SHORTEST = 10  # pixels; smaller rings are specks
MOST_SMOOTHED = 2_000_000  # cells; those of a larger grid are smaller than a pixel
INDEX_WIDTH = 2.2
WHITE = "#fcfeff"  # not the pure white of cards and halos, which a dark screen turns dark


@remember(4)
def _lines(raster: Raster, levels: tuple[float, ...], smooth: bool) -> list[np.ndarray]:
    trace = smooth_contour_lines if smooth and raster.values.size <= MOST_SMOOTHED else contour_lines
    return trace(raster.grid, raster.values, np.array(levels), raster.outline)


def is_index(label: float, step: float) -> bool:
    """Return whether a contour is bold: every fifth, or every fourth if that is rounder, as with steps of 2.5."""
    every = 4 if f"{step:e}".startswith("2.50") else 5
    count = label / step / every
    return abs(count - round(count)) < 1e-6


def ink_on(ground: str, colour: str) -> str:
    """Return a line's own colour, or white where the ground is too dark for it."""
    return WHITE if contrast(colour, ground) < min(4.0, contrast(WHITE, ground)) else colour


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
        if stops[i] - last < LABEL_SPACING:
            continue
        if labels.add(text, middle[i, 0], middle[i, 1], LABEL_SIZE, angle, colour, 14):
            last = stops[i]


@dataclass(frozen=True)
class ContourDrawing:
    """The contours of a raster, `step` apart.

    `levels` are values of the raster, and `labels` the numbers written on them. `ground` colours the bed below.
    """

    raster: Raster
    levels: tuple[float, ...]
    labels: tuple[float, ...]
    style: Style
    name: str
    step: float
    ground: ColourScale | None = None
    smooth: bool = True
    kind: str = "lines"

    def style_of(self, index: int) -> Style:
        """Return the colour and the width of the contour at `levels[index]`."""
        ink = self.style.colour
        if self.ground:
            rgba = self.ground.colours_of(np.array([self.levels[index]]))[0]
            ink = ink_on("#" + bytes(rgba[:3]).hex(), ink)
        return Style(ink, self.style.size * (INDEX_WIDTH if is_index(self.labels[index], self.step) else 1))

    def draw(self, painter: QPainter, view: View, labels: LabelSpace, progress: Progress) -> None:
        found = _lines(self.raster, self.levels, self.smooth)
        # The bold ones come first, and so have the first choice of room for their labels.
        for index in sorted(range(len(found)), key=lambda n: not is_index(self.labels[n], self.step)):
            lines = found[index]
            label = self.labels[index]
            style = self.style_of(index)
            parts = visible_part(lines[shapely.length(lines) > SHORTEST * view.scale], view)
            painter.setOpacity(0.8)
            with night(False) if self.ground else nullcontext():  # the bed's colours are the same on a dark screen
                stroke_lines(painter, view, parts, style, progress)
            painter.setOpacity(1)
            text = short_number(label)
            if label in (6, 9):
                text += "."  # as on maps, where these may stand on their heads
            lengths = shapely.length(parts) / view.scale
            for part in parts[np.argsort(-lengths)[: min(60, (lengths > 70).sum())]]:
                pixels = view.to_pixels(shapely.get_coordinates(part))
                _add_labels(pixels, text, style.colour, index * 0.382 % 1, labels)
