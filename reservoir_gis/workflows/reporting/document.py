"""The report as a document: what it holds, in order and with its numbers, before it is a PDF or a Word file."""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from reservoir_gis.model.chart import Chart
from reservoir_gis.model.display import Theme
from reservoir_gis.model.particulars import Signatory
from reservoir_gis.model.project import Project
from reservoir_gis.model.scope import Scope
from reservoir_gis.model.table import Column, Table
from reservoir_gis.support.text import tr
from reservoir_gis.workflows.storage.sections import SectionLine

# Control characters, lone surrogates and the marks that reverse the direction of writing.
_UNPRINTABLE = re.compile("[\x00-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff\ufffe\uffff]")


def printable(text: str) -> str:
    """Return a text with a space for each character that no page can show, and no Word file may hold."""
    return _UNPRINTABLE.sub(" ", text)


@dataclass(frozen=True, eq=False)
class Heading:
    """The heading of a part of a chapter."""

    title: str


@dataclass(frozen=True)
class Point:
    """A paragraph that begins with its subject in bold."""

    subject: str
    text: str


@dataclass(frozen=True, eq=False)
class MapFigure:
    """A survey's map in one theme, on a page of its own. A key map also has named `lines`.

    The `project` gives only the layers and the colours that it is drawn with.
    """

    title: str
    project: Project
    scope: Scope
    theme: Theme
    lines: tuple[SectionLine, ...] = ()


@dataclass(frozen=True, eq=False)
class Profile:
    """A chart that is wide and low, so that several go on a page. It goes by its title, and has no number."""

    title: str
    chart: Chart


@dataclass(frozen=True, eq=False)
class Unprinted:
    """A table that only the workbook holds."""

    table: Table


Illustration = Chart | Profile | MapFigure
Block = str | Point | Heading | Table | Unprinted | Illustration


@dataclass(frozen=True, eq=False)
class Chapter:
    """A chapter or an appendix, with its blocks in order."""

    title: str
    blocks: list[Block]
    appendix: bool = False


def printable_table(table: Table) -> Table:
    """Return a table with all its texts made `printable`."""

    def cleaned(column: Column) -> Column:
        values = column.values
        if not (isinstance(values, np.ndarray) and values.dtype.kind in "fiu"):
            values = [printable(value) if isinstance(value, str) else value for value in values]
        return replace(column, name=printable(column.name), values=values)

    return Table(printable(table.title), [*map(cleaned, table.columns)], [*map(cleaned, table.in_files)])


def printable_block(block: Block) -> Block:
    """Return a block with all its texts made `printable`."""
    if isinstance(block, str):
        return printable(block)
    if isinstance(block, Point):
        return Point(block.subject, printable(block.text))
    if isinstance(block, Unprinted):
        return Unprinted(printable_table(block.table))
    return printable_table(block) if isinstance(block, Table) else replace(block, title=printable(block.title))


def is_worded(column: Column) -> bool:
    """Return whether a column holds words, which stand at its left. Numbers stand at the right."""
    return isinstance(column.values[0], str)


def cell_texts(table: Table) -> list[list[str]]:
    """Return a table's texts row by row, with the headings first."""
    rows = ([column.text(row) for column in table.columns] for row in range(len(table)))
    return [[column.name for column in table.columns], *rows]


@dataclass(frozen=True, eq=False)
class Report:
    """A survey report, ready to be laid out.

    `subject` names the reservoir and the year. `cover` are the facts on the cover; `facts` those that are signed.
    """

    title: str
    subject: str
    cover: dict[str, str]
    facts: Table
    approval: str
    signatories: tuple[Signatory, ...]
    logo: bytes
    chapters: list[Chapter]

    @property
    def running_title(self) -> str:
        """The title for the foot of each page."""
        return ": ".join(filter(None, (self.title, self.subject)))

    def _blocks(self) -> Iterator[Block]:
        return (block for chapter in self.chapters for block in chapter.blocks)

    @cached_property
    def headings(self) -> dict[Chapter | Heading, str]:
        """The headings in order, each with its number: 1, 1.1, and letters for the appendices."""
        headings: dict[Chapter | Heading, str] = {}
        counts = Counter[bool]()
        for chapter in self.chapters:
            counts[chapter.appendix] += 1
            mark = chr(64 + counts[True]) if chapter.appendix else str(counts[False])
            label = tr("Appendix {letter}", letter=mark) if chapter.appendix else mark
            headings[chapter] = f"{label}. {chapter.title}"
            parts = [block for block in chapter.blocks if isinstance(block, Heading)]
            headings |= {part: f"{mark}.{place} {part.title}" for place, part in enumerate(parts, 1)}
        return headings

    @cached_property
    def tables(self) -> list[Table]:
        """The tables that are printed with a number."""
        return [block for block in self._blocks() if isinstance(block, Table)]

    @cached_property
    def figures(self) -> list[Illustration]:
        """The illustrations that have a number."""
        return [block for block in self._blocks() if isinstance(block, Chart | MapFigure)]

    @cached_property
    def illustrations(self) -> list[Illustration]:
        return [block for block in self._blocks() if isinstance(block, Illustration)]

    def label(self, block: Table | Illustration) -> tuple[str, int]:
        """Return a block's kind and number, such as ("Table", 3)."""
        if isinstance(block, Table):
            return tr("Table"), self.tables.index(block) + 1
        return tr("Figure"), self.figures.index(block) + 1

    def caption(self, block: Table | Illustration) -> str:
        if isinstance(block, Profile):
            return block.title
        kind, count = self.label(block)
        return f"{kind} {count}. {block.title}"

    @property
    def workbook(self) -> list[Table]:
        """The conclusions, the particulars, and every table in full."""
        points = [block for block in self._blocks() if isinstance(block, Point)]
        said = [Column(tr("Item"), [p.subject for p in points]), Column(tr("Conclusion"), [p.text for p in points])]
        tables = (block.table if isinstance(block, Unprinted) else block for block in self._blocks())
        return [Table(tr("Conclusions"), said), self.facts, *(each for each in tables if isinstance(each, Table))]
