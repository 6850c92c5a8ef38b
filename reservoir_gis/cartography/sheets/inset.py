"""The location inset: the reservoir in its surroundings, with the graticule and the index of sheets."""

import numpy as np
import shapely
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterStateGuard

from reservoir_gis.cartography.drawing.colours import FAINT_INK, INK, PAPER, WATER
from reservoir_gis.cartography.drawing.lettering import CENTRE, shortened, text_width, write
from reservoir_gis.cartography.drawing.paths import faded, path_of, pen
from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.cartography.layers.stack import listed_layers, map_crs
from reservoir_gis.cartography.map.backdrops import TileDrawing, backdrop_of
from reservoir_gis.cartography.map.drawings import FeatureDrawing
from reservoir_gis.cartography.map.painting import paint_drawings
from reservoir_gis.cartography.sheets.tiling import MARK, OVERLAP, Tile
from reservoir_gis.formats.crs.systems import WGS84, reproject
from reservoir_gis.model.features import Features, geometry_array
from reservoir_gis.model.grid import bounds_of, box_corners, joined_box
from reservoir_gis.model.layer import Style
from reservoir_gis.model.project import Project
from reservoir_gis.model.rounding import multiples
from reservoir_gis.support.text import tr

CAPTION = 13
_SECONDS = (1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600, 7200, 18_000, 36_000, 108_000)


def angle_text(degrees: float, latitude: bool) -> str:
    """Return an angle such as 7°24′S. Seconds are written if there are any."""
    minutes, seconds = divmod(round(abs(degrees) * 3600), 60)
    angle = f"{minutes // 60}°{minutes % 60:02}′" + (f"{seconds:02}″" if seconds else "")
    if latitude:
        return tr("{angle}S", angle=angle) if degrees < 0 else tr("{angle}N", angle=angle)
    return tr("{angle}W", angle=angle) if degrees < 0 else tr("{angle}E", angle=angle)


def _draw_graticule(painter: QPainter, view: View, crs: str) -> None:
    corners = reproject(box_corners(view.bounds), crs, WGS84)
    if not np.isfinite(corners).all() or np.ptp(corners[:, 0]) > 90:
        return
    west, south, east, north = bounds_of(corners)
    for latitude, low, high, most in ((False, west, east, view.width / 62), (True, south, north, view.height / 36)):
        step = next((each for each in _SECONDS if (high - low) * 3600 / each <= most), _SECONDS[-1]) / 3600
        for value in multiples(low, high, step):
            ends = ((west, value), (east, value)) if latitude else ((value, south), (value, north))
            line = view.to_pixels(reproject(np.linspace(ends[0], ends[1], 9), WGS84, crs))
            painter.strokePath(path_of(line), pen(faded(INK, 0.3), 0.4))
            text = angle_text(value, latitude)
            x, y = line[0]
            half = text_width(text, 7) / 2 + 2
            if latitude and 10 < y < view.height - 12:
                write(painter, 2, y - 4, text, 7, colour=FAINT_INK, halo=True)
            elif not latitude and half < x < view.width - half:
                write(painter, x, view.height - 5, text, 7, CENTRE, colour=FAINT_INK, halo=True)


def _draw_index(painter: QPainter, view: View, tiles: list[Tile], page: int) -> None:
    overlap = OVERLAP if len(tiles) > 1 else 0
    for place, tile in enumerate(tiles):
        corners = view.to_pixels(box_corners(tile.view.grown(-overlap).bounds))
        box = QRectF(QPointF(*corners[0]), QPointF(*corners[2]))
        painter.setPen(pen(MARK, 1.1) if place == page else pen(FAINT_INK, 0.5))
        painter.drawRect(box)
        if len(tiles) > 1 and place == page:
            painter.fillRect(box, faded(MARK, 0.2))
        if len(tiles) > 1 and min(box.width(), box.height()) > 7:
            write(painter, box.center().x(), box.center().y(), str(place + 1), 7, CENTRE, place == page, halo=True)


def draw_inset(
    painter: QPainter, box: QRectF, project: Project, water: shapely.Geometry, tiles: list[Tile], page: int
) -> None:
    """Draw the inset of one page. Only the project's own images and terrain lie behind it; nothing is fetched."""
    crs = map_crs(project)
    series = len(tiles) > 1
    caption = tr("Index of sheets") if series else tr("Location")
    middle = reproject(shapely.get_coordinates(water.centroid), crs, WGS84)[0] if crs else np.full(2, np.nan)
    if np.isfinite(middle).all():
        caption += f": {angle_text(middle[1], True)}  {angle_text(middle[0], False)}"
    write(painter, box.left(), box.top() + 5, shortened(caption, box.width(), 8), 8, colour=FAINT_INK)
    view = View(width=box.width(), height=box.height() - CAPTION)
    margin = 10 if series else view.height / 5
    view = view.fitted(joined_box([water.bounds, *(tile.view.bounds for tile in tiles)]), (margin,) * 4)
    backdrops = [backdrop_of(project, a) for a in reversed(listed_layers(project)) if a.is_raster and a.visible]
    lake = FeatureDrawing(Features("polygons", geometry_array([water])), Style(WATER[3], 0.4, 0.7))
    frame = QRectF(0, 0, view.width, view.height)
    with QPainterStateGuard(painter):
        painter.translate(box.left(), box.top() + CAPTION)
        painter.setBrush(Qt.BrushStyle.NoBrush)
        with QPainterStateGuard(painter):
            painter.setClipRect(frame)
            painter.fillRect(frame, QColor(PAPER))
            paint_drawings(painter, [*(b for b in backdrops if b and not isinstance(b, TileDrawing)), lake], view)
            if crs:
                _draw_graticule(painter, view, crs)
            _draw_index(painter, view, tiles, page)
        painter.setPen(pen(INK, 0.6))
        painter.drawRect(frame)
