"""Spot depths: measured values, thinned until they can be read."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtGui import QPainter

from reservoir_gis.cartography.drawing.lettering import LabelSpace, text_width
from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.cartography.map.drawings import draw_points, spaced
from reservoir_gis.model.display import Theme
from reservoir_gis.model.layer import Style
from reservoir_gis.model.project import Project
from reservoir_gis.support.progress import Progress
from reservoir_gis.support.text import number, tr

GAP = 38
SIZE = 8


@dataclass(frozen=True, eq=False)
class SpotDrawing:
    """Points with their values, of which as many are written as have room."""

    xy: np.ndarray
    values: np.ndarray
    name: str
    style: Style = Style("#111111", 2.6)
    kind: str = "points"

    def draw(self, painter: QPainter, view: View, labels: LabelSpace, progress: Progress) -> None:
        ids = spaced(self.xy, view, GAP)
        written = []
        for index, (x, y) in zip(ids, view.to_pixels(self.xy[ids])):
            text = number(self.values[index], 1)
            if labels.add(text, x + 3.5 + text_width(text, SIZE) / 2, y, SIZE, colour=self.style.colour, margin=4):
                written.append(index)
        draw_points(painter, view, self.xy[written], "#ffffff", self.style.size + 1.4)
        draw_points(painter, view, self.xy[written], self.style.colour, self.style.size)


def spot_drawing(project: Project, theme: Theme) -> SpotDrawing:
    """Return the soundings in use as spots, the deepest first so that thinning keeps it. Dry ones have no depth."""
    used = project.shown.survey.used
    depths = theme == Theme.DEPTH
    ids = np.flatnonzero(used.z <= project.shown_level) if depths else np.arange(len(used))
    if len(ids):
        ids = np.r_[ids[used.z[ids].argmin()], ids]
    if depths:
        return SpotDrawing(used.xy[ids], project.shown_level - used.z[ids], tr("Spot depths (m)"))
    return SpotDrawing(used.xy[ids], used.z[ids], project.shown.survey.quantity or tr("Spot elevations (m)"))
