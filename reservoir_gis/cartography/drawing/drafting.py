"""Painting a draft, and the strip of names and numbers along the foot of every sheet."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QPainterStateGuard

from reservoir_gis.cartography.drawing.colours import FAINT_INK, INK
from reservoir_gis.cartography.drawing.lettering import shortened, text_width, write
from reservoir_gis.cartography.drawing.paths import path_of, pen
from reservoir_gis.model.draft import Draft, Text
from reservoir_gis.model.particulars import Particulars, Signatory
from reservoir_gis.support.text import tr

STRIP_HEIGHT = 60
PAD = 6


def paint_draft(painter: QPainter, draft: Draft) -> None:
    """Paint a draft's strokes, and then its texts over them."""
    for stroke in draft.strokes:
        if stroke.style == "dots":
            painter.setPen(pen(stroke.colour, stroke.width))
            painter.drawPointsNp(*stroke.points.T.copy())
        else:
            painter.strokePath(path_of(stroke.points), pen(stroke.colour, stroke.width, stroke.style == "dashed"))
    for text in draft.texts:
        with QPainterStateGuard(painter):
            painter.translate(text.x, text.y)
            if text.upright:
                painter.rotate(-90)
            write(painter, 0, 0, text.text, text.size, text.align, text.bold, text.colour)


def draw_logo(painter: QPainter, particulars: Particulars, box: QRectF) -> float:
    """Draw the logo as large as fits, in the box's top left corner. Return its height, or 0 if there is none."""
    logo = QImage.fromData(particulars.logo_data)
    if logo.isNull():
        return 0
    size = logo.size().toSizeF().scaled(box.size(), Qt.AspectRatioMode.KeepAspectRatio)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    painter.drawImage(QRectF(box.topLeft(), size), logo)
    return size.height()


def fitted(x: float, y: float, text: str, width: float, size: int, bold: bool = False, faint: bool = False) -> Text:
    """Return a text that fits a width. One that is too wide is made smaller first, and only then cut short."""
    size = next((each for each in range(size, 6, -1) if text_width(text, each, bold) <= width), 6)
    return Text(x, y, shortened(text, width, size, bold), size, colour=FAINT_INK if faint else INK, bold=bold)


def add_strip(draft: Draft, box: QRectF, particulars: Particulars, number: str, page: int, pages: int) -> None:
    """Add a sheet's foot: the client and surveyor, a place for each signature, and the drawing and sheet numbers."""
    parties = {tr("Client"): particulars.client, tr("Surveyor"): particulars.surveyor}
    numbers = {tr("Drawing number"): number, tr("Sheet"): tr("{page} of {pages}", page=page, pages=pages)}
    cells: list[dict[str, str] | Signatory] = [*particulars.signing, numbers]
    shares = [1.0] * len(particulars.signing) + [0.9]
    if any(parties.values()):
        cells.insert(0, parties)
        shares.insert(0, 1.5)
    x, top = box.left(), box.top()
    for cell, share in zip(cells, shares):
        width = share * box.width() / sum(shares)
        draft.box(x, top, width, box.height())
        left = x + PAD
        room = width - 2 * PAD
        if isinstance(cell, dict):
            for y, (name, text) in zip((top + 9, top + 37), cell.items()):
                draft.write(fitted(left, y, name, room, 8, faint=True))
                draft.write(fitted(left, y + 12, text, room, 10, bold=cell is numbers))
        else:
            draft.write(fitted(left, top + 9, cell.role, room, 8, faint=True))
            draft.line([(left, top + 37), (left + room, top + 37)], width=0.4)
            draft.write(fitted(left, top + 44, cell.name, room, 9))
            draft.write(fitted(left, top + 54, cell.title, room, 8, faint=True))
        x += width
