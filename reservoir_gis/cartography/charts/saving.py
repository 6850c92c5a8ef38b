"""A chart as a file, or as a picture for the clipboard."""

from pathlib import Path

from PySide6.QtCore import QRectF
from PySide6.QtGui import QImage, QPainter

from reservoir_gis.cartography.charts.plots import draw_chart
from reservoir_gis.cartography.drawing.devices import save_drawing
from reservoir_gis.cartography.drawing.images import blank_image, painting
from reservoir_gis.model.chart import Chart


def _draw_page(painter: QPainter, chart: Chart) -> None:
    draw_chart(painter, chart, QRectF(14, 12, 736, 460))


def save_chart(chart: Chart, path: Path) -> None:
    """Save a chart as a PDF, an SVG or a picture, by the path's ending."""
    save_drawing(path, 760, 480, 220, chart.title, lambda painter: _draw_page(painter, chart))


def chart_picture(chart: Chart) -> QImage:
    """Return a chart as it is saved: on white, whatever the window's theme."""
    image = blank_image(2 * 760, 2 * 480, "#ffffff")
    with painting(image, 2) as painter:
        _draw_page(painter, chart)
    return image
