"""The measures that the PDF and the Word file share, in pixels of 96 to the inch."""

from collections.abc import Iterable

import numpy as np
from PySide6.QtCore import QSizeF, Qt
from PySide6.QtGui import QImage

from reservoir_gis.cartography.drawing.devices import PIXELS_A_MM
from reservoir_gis.cartography.drawing.lettering import text_width
from reservoir_gis.model.particulars import Signatory
from reservoir_gis.model.table import Table
from reservoir_gis.workflows.reporting.document import Report

PAGE = 210 * PIXELS_A_MM, 297 * PIXELS_A_MM
SIDE = 64
TOP = 60
BOTTOM = PAGE[1] - 70
WIDTH = PAGE[0] - 2 * SIDE
TEXT = 13
CAPTION = 12
HEADING = "#1d569f"
HEAD_FILL = "#e6eef7"
RULE = "#d3d8de"
LOGO_BOX = 280, 110
SIGNATURES_A_ROW = 3


def cell_style(table: Table) -> tuple[int, int]:
    """Return the size of a table's text, and the padding beside it. Many columns need smaller ones."""
    return (9, 3) if len(table.columns) > 8 else (11, 7)


def column_widths(table: Table, rows: list[list[str]]) -> np.ndarray:
    """Return widths that fill the page, in proportion to the columns' texts. The first row is the headings.

    If the texts are too wide, headings wrap first, and then the widest columns do.
    """
    size, pad = cell_style(table)

    def widest(texts: Iterable[str], bold: bool = False) -> float:
        longest = sorted(texts, key=len)[-12:]
        return max((text_width(text, size, bold) for text in longest), default=0) + 2 * pad + 2

    bodies = np.array([widest(column[1:]) for column in zip(*rows)])
    widths = np.maximum(bodies, [widest([name], True) for name in rows[0]])
    if widths.sum() > WIDTH:
        widths = np.maximum(bodies, [widest(name.split(), True) for name in rows[0]])
    limit = next(limit for limit in np.arange(WIDTH, 0, -2) if np.minimum(widths, limit).sum() <= WIDTH)
    widths = np.minimum(widths, limit)
    return widths * WIDTH / widths.sum()


def signature_rows(report: Report) -> list[tuple[Signatory, ...]]:
    """Return the signatories row by row. Four stand as two pairs, so that none is left alone."""
    across = 2 if len(report.signatories) in (1, 2, 4) else SIGNATURES_A_ROW
    return [report.signatories[start : start + across] for start in range(0, len(report.signatories), across)]


def logo_size(image: QImage) -> QSizeF:
    return image.size().toSizeF().scaled(*LOGO_BOX, Qt.AspectRatioMode.KeepAspectRatio)
