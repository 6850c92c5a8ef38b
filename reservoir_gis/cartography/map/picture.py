"""The map as a picture, with its legend and scale."""

import math

from PySide6.QtCore import QRectF
from PySide6.QtGui import QColor, QImage

from reservoir_gis.cartography.drawing.colours import PAPER
from reservoir_gis.cartography.drawing.images import blank_image, check_size, painting
from reservoir_gis.cartography.drawing.remarks import Remarks
from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.cartography.map.furniture import draw_furniture, fit_view
from reservoir_gis.cartography.map.painting import paint_map
from reservoir_gis.cartography.map.scene import Scene
from reservoir_gis.model.grid import Box
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr

LAYOUT_AREA = 1100 * 780  # logical pixels: lettering keeps its proportion at any size


def fitting_size(bounds: Box | None) -> tuple[int, int]:
    """Return a width and height in pixels that suit the shape of the map, with room for the legend beside it."""
    x0, y0, x1, y1 = bounds or (0, 0, 1, 1)
    shape = min(max(0.87 * (x1 - x0) / max(y1 - y0, 1e-9) + 0.25, 0.85), 1.7)
    return round(19 * shape**0.5) * 100, round(19 / shape**0.5) * 100


def map_picture(
    scene: Scene, width: int, height: int, shown: View | None = None, progress: Progress = SILENT
) -> QImage:
    """Return a picture of the whole map, or of at least what `shown` shows, with its furniture and remarks."""
    check_size(width, height)
    progress = progress.part(0, 1, tr("Drawing the map"))
    zoom = math.sqrt(width * height / LAYOUT_AREA)
    remarks = Remarks(scene.findings, width / zoom, height / zoom / 4, 11)
    view = View(width=width / zoom, height=height / zoom - remarks.height)
    view = fit_view(scene, view) if shown is None else view.fitted(shown.bounds, (0, 0, 0, 0))
    image = blank_image(width, height, PAPER)
    with painting(image, zoom) as painter:
        paint_map(painter, scene, view, zoom, progress)
        draw_furniture(painter, scene, view)
        painter.fillRect(QRectF(0, view.height, view.width, 2 * remarks.height), QColor("#ffffff"))
        remarks.draw(painter, 0, view.height)
    return image
