"""The doubts and assumptions that are printed under a map."""

from collections.abc import Sequence

from PySide6.QtGui import QPainter

from reservoir_gis.cartography.drawing.colours import FAINT_INK
from reservoir_gis.cartography.drawing.drafting import paint_draft
from reservoir_gis.cartography.drawing.lettering import LEADING, text_width, wrapped
from reservoir_gis.model.draft import Draft, Text
from reservoir_gis.support.findings import Finding, warnings_in, weight_names
from reservoir_gis.support.text import tr, without_options

PAD = 7
DOUBT_INK = "#a3320b"


class Remarks:
    """Doubts and then assumptions, laid out to a width. Those that would pass the height `most` are only counted."""

    def __init__(self, findings: Sequence[Finding], width: float, most: float, size: float = 10) -> None:
        self._size = size
        self._names = weight_names()
        self._indent = max(text_width(name, size, True) for name in self._names.values()) + size
        found = warnings_in(findings)
        most_lines = int((most - 2 * PAD) // (LEADING * size))
        self._rows: list[tuple[str, list[str]]] = [
            (each.weight, wrapped(without_options(str(each)), width - 2 * PAD - self._indent, size)) for each in found
        ]
        if self._lines > most_lines:
            while self._rows and self._lines >= most_lines:
                self._rows.pop()
            rest = tr("And {count} more, which the report lists.", count=len(found) - len(self._rows))
            self._rows.append(("", [rest]))
        self.height = self._lines * LEADING * size + 2 * PAD if found else 0.0

    @property
    def _lines(self) -> int:
        return sum(len(lines) for _, lines in self._rows)

    def add_to(self, draft: Draft, left: float, top: float) -> None:
        """Add the remarks to a draft, from their top left corner."""
        size = self._size
        y = top + PAD + LEADING * self._size / 2
        for weight, lines in self._rows:
            colour = DOUBT_INK if weight == "doubt" else FAINT_INK
            draft.write(Text(left + PAD, y, self._names.get(weight, ""), size, colour=colour, bold=True))
            for line in lines:
                draft.write(Text(left + PAD + self._indent, y, line, size))
                y += LEADING * size

    def draw(self, painter: QPainter, left: float, top: float) -> None:
        """Draw the remarks from their top left corner."""
        draft = Draft()
        self.add_to(draft, left, top)
        paint_draft(painter, draft)
