"""A series of sheets, for a map that one sheet cannot hold."""

import math
from dataclasses import dataclass, replace

import shapely
from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QPainter, QPainterStateGuard

from reservoir_gis.cartography.drawing.lettering import CENTRE, write
from reservoir_gis.cartography.drawing.paths import pen
from reservoir_gis.cartography.drawing.view import View
from reservoir_gis.support.errors import LimitError
from reservoir_gis.support.text import tr

OVERLAP = 16  # pixels that a sheet shows beyond its match lines
MOST_SHEETS = 100
MARK = "#7b1fa2"


@dataclass(frozen=True)
class Tile:
    """What one sheet shows. Rows are counted from the north."""

    view: View
    row: int = 0
    column: int = 0


def tiles_over(area: shapely.Geometry, view: View) -> list[Tile]:
    """Return views of one size and scale that cover an area, in reading order. Empty ones are left out."""
    x0, y0, x1, y1 = area.bounds
    across, down = ((side - 2 * OVERLAP) * view.scale for side in (view.width, view.height))
    columns = max(math.ceil((x1 - x0) / across), 1)
    rows = max(math.ceil((y1 - y0) / down), 1)
    tiles = []
    if rows * columns <= MOST_SHEETS**2:
        for place in range(rows * columns):
            row, column = divmod(place, columns)
            x = (x0 + x1 + (2 * column + 1 - columns) * across) / 2
            y = (y0 + y1 - (2 * row + 1 - rows) * down) / 2
            tiles.append(Tile(replace(view, x=x, y=y), row, column))
        cores = [shapely.box(*tile.view.grown(-OVERLAP).bounds) for tile in tiles]
        tiles = [tiles[place] for place in sorted(shapely.STRtree(cores).query(area, "intersects"))]
    if not 0 < len(tiles) <= MOST_SHEETS:
        message = tr("That would take over {count} sheets. Choose a smaller scale or larger paper.", count=MOST_SHEETS)
        raise LimitError(message)
    return tiles


def draw_match_lines(painter: QPainter, tiles: list[Tile], page: int, frame: QRectF) -> None:
    """Draw where each neighbour of `tiles[page]` takes over. That sheet has the same line on the same ground."""
    numbers = {(tile.row, tile.column): place + 1 for place, tile in enumerate(tiles)}
    for down, right in ((-1, 0), (1, 0), (0, -1), (0, 1)):
        neighbour = numbers.get((tiles[page].row + down, tiles[page].column + right))
        if neighbour is None:
            continue
        half = (frame.height() if right else frame.width()) / 2
        with QPainterStateGuard(painter):
            painter.translate(frame.center())
            painter.translate(right * (frame.width() / 2 - OVERLAP), down * (frame.height() / 2 - OVERLAP))
            if right:
                painter.rotate(-90)
            painter.setPen(pen(MARK, 1.1, dashed=True))
            painter.drawLine(QLineF(-half, 0, half, 0))
            text = tr("Match line: see sheet {page}", page=neighbour)
            write(painter, 0, (down + right) * OVERLAP / 2, text, 9, CENTRE, colour=MARK, halo=True)
