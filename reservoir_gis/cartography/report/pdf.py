"""The report as a PDF."""

from pathlib import Path

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QImage

from reservoir_gis.cartography.drawing.colours import FAINT_INK, INK
from reservoir_gis.cartography.drawing.devices import pdf_pages
from reservoir_gis.cartography.drawing.lettering import LEADING, RIGHT, shortened, text_width, wrapped, write
from reservoir_gis.cartography.report.pages import Pages
from reservoir_gis.cartography.report.style import (
    BOTTOM,
    HEADING,
    PAGE,
    RULE,
    SIDE,
    TEXT,
    WIDTH,
    logo_size,
    signature_rows,
)
from reservoir_gis.model.particulars import Signatory
from reservoir_gis.model.table import Table
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.reporting.document import Block, Chapter, Heading, Point, Report, Unprinted
from reservoir_gis.workflows.reporting.particulars import signature_lines

CHAPTER = 19
PART = 15
ENTRY = 11
SIGNING_ROOM = 78


def _at_most(text: str, count: int, width: float, size: int, bold: bool = False) -> list[str]:
    """Cut to a count of lines. The approval page has it in full."""
    lines = wrapped(text, width, size, bold)
    if len(lines) < count:
        return lines
    last = shortened(" ".join(lines[count - 1 :]), width, size, bold)
    return [*lines[: count - 1], last]


def _cover(pages: Pages, report: Report) -> None:
    logo = QImage.fromData(report.logo)
    if not logo.isNull():
        pages.draw(lambda painter: painter.drawImage(QRectF(QPointF(SIDE, 90), logo_size(logo)), logo))
    pages.y = 300
    pages.lines([report.title], 38, bold=True, colour=HEADING)
    pages.y += 8
    pages.rule(HEADING, 2)
    pages.y += 14
    pages.lines(_at_most(report.subject, 4, WIDTH, 24), 24)
    pages.y = 620
    for name, text in report.cover.items():
        pages.lines([name], 11, colour=FAINT_INK)
        pages.lines(_at_most(text, 2, WIDTH, 15), 15)
        pages.y += 12
    pages.turn()


def _signatures(pages: Pages, row: tuple[Signatory, ...], across: int) -> None:
    width = WIDTH / across - 24
    roles = [_at_most(each.role, 3, width, TEXT, True) for each in row]
    under = [[line for text in signature_lines(each) for line in _at_most(text, 4, width, 12) if line] for each in row]
    above = max(map(len, roles)) * LEADING * TEXT + SIGNING_ROOM
    height = above + max(map(len, under)) * LEADING * 12 + 30
    pages.make_room(height)
    top = pages.y + 14
    for place, (role, lines) in enumerate(zip(roles, under)):
        left = SIDE + place * WIDTH / across
        pages.y = top
        pages.lines(role, TEXT, left, bold=True)
        pages.y = top + above
        pages.rule(INK, 0.7, left, width)
        pages.y += 4
        pages.lines(lines, 12, left)
    pages.y = top + height - 14


def _approval(pages: Pages, report: Report) -> None:
    pages.heading(tr("Approval"), CHAPTER)
    pages.table(report.facts)
    pages.paragraph(report.approval)
    rows = signature_rows(report)
    for row in rows:
        _signatures(pages, row, max(len(rows[0]), 2))
    pages.turn()


def _entry(pages: Pages, of: object, text: str, indent: float = 0, bold: bool = False) -> None:
    """Its page is looked up only when it is drawn, by which time all is laid out."""
    pages.make_room(LEADING * ENTRY)
    text = shortened(text, WIDTH - indent - 60, ENTRY, bold)
    middle = pages.y + LEADING * ENTRY / 2
    pages.draw(lambda painter: write(painter, SIDE + WIDTH, middle, str(pages.found_on[of]), ENTRY, RIGHT, bold))
    pages.lines([text], ENTRY, SIDE + indent, bold=bold)
    end = indent + text_width(text, ENTRY, bold) + 6
    pages.y -= 4
    pages.rule(RULE, 0.5, SIDE + end, WIDTH - end - 28)
    pages.y += 4


def _contents(pages: Pages, report: Report) -> None:
    pages.heading(tr("Contents"), CHAPTER)
    for of, text in report.headings.items():
        indent = 18 if isinstance(of, Heading) else 0
        _entry(pages, of, text, indent, bold=isinstance(of, Chapter))
    for title, blocks in ((tr("List of tables"), report.tables), (tr("List of figures"), report.figures)):
        if blocks:
            pages.heading(title, PART)
        for block in blocks:
            _entry(pages, block, report.caption(block))
    pages.turn()


def _add(pages: Pages, report: Report, block: Block, progress: Progress) -> None:
    if isinstance(block, str):
        pages.paragraph(block)
    elif isinstance(block, Point):
        pages.paragraph(block.text, block.subject)
    elif isinstance(block, Heading):
        pages.heading(report.headings[block], PART, block)
    elif isinstance(block, Table):
        pages.table(block, report.caption(block))
    elif not isinstance(block, Unprinted):
        pages.figure(block, report.caption(block), progress)


def _laid_out(report: Report, progress: Progress) -> Pages:
    pages = Pages()
    _cover(pages, report)
    _approval(pages, report)
    _contents(pages, report)
    for chapter in report.chapters:
        progress.check()
        if chapter.appendix:
            pages.turn()
        pages.heading(report.headings[chapter], CHAPTER, chapter)
        for block in chapter.blocks:
            _add(pages, report, block, progress)
    return pages


def write_pdf(report: Report, path: Path, progress: Progress = SILENT) -> None:
    """Write the report on A4 pages. Each but the cover has the title and its number at the foot."""
    pages = _laid_out(report, progress.muted()).strokes
    with pdf_pages(path, *PAGE, report.running_title) as (painter, writer):
        for place, strokes in enumerate(pages):
            progress.report(place / len(pages))
            if place:
                writer.newPage()
            for stroke in strokes:
                stroke(painter)
            if place:
                count = tr("Page {page} of {pages}", page=place + 1, pages=len(pages))
                title = shortened(report.running_title, WIDTH - 140, 10)
                write(painter, SIDE, BOTTOM + 34, title, 10, colour=FAINT_INK)
                write(painter, SIDE + WIDTH, BOTTOM + 34, count, 10, RIGHT, colour=FAINT_INK)
