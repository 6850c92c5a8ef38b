"""Painting a draft, and the strip of names and numbers along the foot of every sheet."""

from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QImage, QPainter, QPainterStateGuard

from reservoir_gis.cartography.drawing.colours import FAINT_INK, INK
from reservoir_gis.cartography.drawing.lettering import shortened, text_width, write
from reservoir_gis.cartography.drawing.paths import path_of, pen
from reservoir_gis.model.draft import Draft, Text
from reservoir_gis.model.particulars import Particulars, Signatory
from reservoir_gis.support.text import tr

STRIP_HEIGHT, PAD = 60, 6


def paint_draft(painter: QPainter, draft: Draft) -> None:
    for stroke in draft.strokes:
        if stroke.style == "dots":
            painter.setPen(pen(stroke.colour, stroke.width))
            painter.drawPointsNp(*stroke.points.T.copy())
        else:
            painter.strokePath(path_of(stroke.points), pen(stroke.colour, stroke.width, stroke.style == "dashed"))
    for text in draft.texts:
        with QPainterStateGuard(painter):
            painter.translate(text.x, text.y)
            painter.rotate(-90 * text.upright)
            write(painter, 0, 0, text.text, text.size, text.align, text.bold, text.colour)


def draw_logo(painter: QPainter, particulars: Particulars, box: QRectF) -> float:
    """As large as fits, in the top left corner of the box. Returns its height, which is 0 if there is none."""
    logo = QImage.fromData(particulars.logo_data)
    if logo.isNull():
        return 0
    size = logo.size().toSizeF().scaled(box.size(), Qt.AspectRatioMode.KeepAspectRatio)
    painter.setRenderHint(QPainter.RenderHint.SmoothPixmapTransform)
    painter.drawImage(QRectF(box.topLeft(), size), logo)
    return size.height()


def fitted(x: float, y: float, text: str, width: float, size: int, bold: bool = False, faint: bool = False) -> Text:
    """Text that is too wide is made smaller first, and only then cut short."""
    size = next((each for each in range(size, 6, -1) if text_width(text, each, bold) <= width), 6)
    return Text(x, y, shortened(text, width, size, bold), size, colour=FAINT_INK if faint else INK, bold=bold)


def add_strip(draft: Draft, box: QRectF, particulars: Particulars, number: str, page: int, pages: int) -> None:
    """The client and the surveyor, a place for each signature, and the numbers of the drawing and the sheet."""
    parties = {tr("Client"): particulars.client, tr("Surveyor"): particulars.surveyor}
    numbers = {tr("Drawing number"): number, tr("Sheet"): tr("{page} of {pages}", page=page, pages=pages)}
    shares = [1.5 * any(parties.values()), *[1.0] * len(particulars.signing), 0.9]
    widths, x, top = [share * box.width() / sum(shares) for share in shares], box.left(), box.top()
    cells: list[dict[str, str] | Signatory] = [parties, *particulars.signing, numbers]
    for cell, width in zip(cells, widths):
        if not width:
            continue
        draft.box(x, top, width, box.height())
        left, room = x + PAD, width - 2 * PAD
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
