"""Text, tables and figures flowing down A4 pages. They are laid out first, so that every page's number is known."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor, QPainter

from reservoir_gis.cartography.drawing.lettering import LEADING, LEFT, RIGHT, wrapped, write_lines
from reservoir_gis.cartography.drawing.paths import pen
from reservoir_gis.cartography.report.figures import draw_figure, figure_height
from reservoir_gis.cartography.report.style import (
    BOTTOM,
    CAPTION,
    HEAD_FILL,
    HEADING,
    RULE,
    SIDE,
    TEXT,
    TOP,
    WIDTH,
    cell_style,
    column_widths,
)
from reservoir_gis.model.table import Table
from reservoir_gis.support.progress import Progress
from reservoir_gis.workflows.reporting.document import Illustration, cell_texts, is_worded

Stroke = Callable[[QPainter], object]
SHORT_TABLE = 16  # rows; one that is no longer is never split
TALLEST_ROW = 40  # lines; a taller one goes on in another row


def _rule(painter: QPainter, left: float, y: float, width: float, colour: str, weight: float) -> None:
    painter.setPen(pen(colour, weight))
    painter.drawLine(QLineF(left, y, left + width, y))


class Pages:
    """`strokes` holds what is to be drawn on each page, and `found_on` the page of each heading, table and figure."""

    def __init__(self) -> None:
        self.strokes: list[list[Stroke]] = [[]]
        self.found_on: dict[object, int] = {}
        self.y = float(TOP)
        self._headings: list[tuple[object, list[str], int]] = []

    def draw(self, stroke: Stroke) -> None:
        self.strokes[-1].append(stroke)

    def turn(self) -> None:
        if self.strokes[-1]:
            self.strokes.append([])
        self.y = TOP

    def rule(self, colour: str, weight: float, left: float = SIDE, width: float = WIDTH) -> None:
        self.draw(partial(_rule, left=left, y=self.y, width=width, colour=colour, weight=weight))

    def lines(self, lines: list[str], size: int, x: float = SIDE, **look: Any) -> None:
        self.draw(partial(write_lines, x=x, top=self.y, lines=lines, size=size, **look))
        self.y += len(lines) * LEADING * size

    def heading(self, text: str, size: int, of: object = None) -> None:
        """Queue a heading. It waits for the next block, so that it is never left alone at the foot of a page."""
        self._headings.append((of, wrapped(text, WIDTH, size, True), size))

    def make_room(self, height: float) -> bool:
        """Make room for a block, and place the headings that wait for it. Return whether that took a new page."""
        waiting = sum(len(lines) * LEADING * size + 26 for _, lines, size in self._headings)
        turned = self.y + waiting + height > BOTTOM and self.y > TOP
        if turned:
            self.turn()
        for of, lines, size in self._headings:
            if self.y > TOP:
                self.y += 0.7 * size
            self.found_on[of] = len(self.strokes)
            self.lines(lines, size, bold=True, colour=HEADING)
            self.y += 3
            if size > 16:
                self.rule(HEADING, 0.8)
                self.y += 9
        self._headings = []
        return turned

    def paragraph(self, text: str, subject: str = "") -> None:
        lines = wrapped(text, WIDTH, TEXT)
        kept_together = min(len(lines), 6) + (1 if subject else 0)
        self.make_room(kept_together * LEADING * TEXT)
        if subject:
            self.lines([subject], TEXT, bold=True)
        for line in lines:
            self.make_room(LEADING * TEXT)
            self.lines([line], TEXT)
        self.y += 9

    def _row(self, table: Table, cells: list[list[str]], widths: np.ndarray, is_head: bool) -> None:
        size, pad = cell_style(table)
        top = self.y
        height = max(map(len, cells)) * LEADING * size + pad * 0.6
        if is_head:
            self.draw(lambda painter: painter.fillRect(QRectF(SIDE, top, WIDTH, height), QColor(HEAD_FILL)))
        for lines, column, end, width in zip(cells, table.columns, SIDE + np.cumsum(widths), widths):
            self.y = top + pad * 0.3
            if is_worded(column):
                self.lines(lines, size, end - width + pad, align=LEFT, bold=is_head)
            else:
                self.lines(lines, size, end - pad, align=RIGHT, bold=is_head)
        self.y = top + height
        self.rule(RULE, 0.5)

    def table(self, table: Table, caption: str = "") -> None:
        """Add a table. Its heading row is repeated on every page."""
        texts = cell_texts(table)
        size, pad = cell_style(table)
        widths = column_widths(table, texts)
        head, *rows = (
            [wrapped(text, width - 2 * pad, size, bold=place == 0) for text, width in zip(row, widths)]
            for place, row in enumerate(texts)
        )
        rows = [
            [lines[start : start + TALLEST_ROW] for lines in row]
            for row in rows
            for start in range(0, max(map(len, row)), TALLEST_ROW)
        ]
        heights = [max(map(len, row)) * LEADING * size + pad * 0.6 for row in (head, *rows)]
        title = wrapped(caption, WIDTH, CAPTION, True) if caption else []
        together = sum(heights) if len(rows) <= SHORT_TABLE and sum(heights) < 360 else sum(heights[:4])
        self.make_room(min(together, 600) + len(title) * LEADING * CAPTION + 4)
        self.found_on[table] = len(self.strokes)
        self.lines(title, CAPTION, bold=True)
        self.y += 3
        self._row(table, head, widths, True)
        for row, height in zip(rows, heights[1:]):
            if self.make_room(height):
                self._row(table, head, widths, True)
            self._row(table, row, widths, False)
        self.y += 15

    def figure(self, figure: Illustration, caption: str, progress: Progress) -> None:
        title = wrapped(caption, WIDTH, CAPTION, True)[:3]
        self.make_room(figure_height(figure) + len(title) * LEADING * CAPTION + 2)
        self.found_on[figure] = len(self.strokes)
        self.draw(partial(draw_figure, figure=figure, left=SIDE, top=self.y, progress=progress))
        self.y += figure_height(figure) + 2
        self.lines(title, CAPTION, bold=True)
        self.y += 14
