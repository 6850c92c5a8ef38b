"""Range-line field books: one long table, one sheet a range, or blocks under headings."""

import re
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from reservoir_gis.formats.account import Account
from reservoir_gis.formats.books.book_sheets import (
    BookOptions,
    BookSheet,
    is_field_book,
    no_field_book,
    read_book_sheet,
)
from reservoir_gis.formats.books.monuments import (
    Network,
    describes_ranges,
    lists_monuments,
    read_network,
)
from reservoir_gis.formats.tables.preamble import stated_year
from reservoir_gis.formats.tables.table import SourceTable
from reservoir_gis.model.ranges import BOOK_COLUMNS, FieldBook, Range
from reservoir_gis.model.soundings import downward
from reservoir_gis.model.units import METRES
from reservoir_gis.support.errors import UnclearInputError
from reservoir_gis.support.findings import finding
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import tr


@dataclass(frozen=True, eq=False)
class ReadBook:
    """A field book as it was read, with the monuments and ranges that its file describes.

    `books` are by year; None is the year of rows that give none. `options` have every guess filled in.
    """

    books: dict[int | None, FieldBook]
    network: Network
    options: BookOptions
    account: Account
    levels: dict[int | None, float] = field(default_factory=dict)  # of the water, for the years that state one
    titled_year: int | None = None
    draft: float = 0.0  # metres added to the depths


def _with_end_rows(book: FieldBook, network: Network) -> Network:
    """Where nothing else names a range's monuments, its first and last rows may."""
    found = []
    for line in network.ranges:
        labels = book.point[book.range == line.name]
        if not line.start and len(labels) > 1 and all(re.search(r"[^\W\d]", label) for label in labels[[0, -1]]):
            found.append(Range(line.name, labels[0], labels[-1]))
    return network | Network(ranges=tuple(found))


def _deepened(book: FieldBook, metres: np.ndarray) -> FieldBook:
    return replace(book, value=(book.value + downward(book.value) * metres / METRES[book.value_unit]).round(6))


def _with_draft(book: FieldBook, draft: float, account: Account) -> FieldBook:
    """A depth of 0 is the water's edge, where no sounder was."""
    if book.kind != "depth":
        account.add(finding("gauge-unused"))
        return book
    account.add(finding("draft-added", draft=draft))
    return _deepened(book, draft * (np.sign(book.value) == downward(book.value)))


def _under_one_level(book: FieldBook, levels: np.ndarray, account: Account) -> tuple[FieldBook, float]:
    """A survey has one water level. Depths under another are reduced to the middle one."""
    stated = np.sort(levels[np.isfinite(levels)])
    level = float(stated[len(stated) // 2])
    account.add(finding("level-in-file", level=level))
    if book.kind != "depth" or (levels == level).all():
        return book, level
    if stated[0] != stated[-1]:
        account.add(finding("book-levels-differ", level=level))
    else:
        account.add(finding("book-rows-without-level", level=level))
    return _deepened(book, np.nan_to_num(level - levels)), level


def _joined(sheets: list[BookSheet], file: str) -> FieldBook:
    books = [sheet.book for sheet in sheets]
    if len({(book.kind, book.distance_unit, book.value_unit) for book in books}) > 1:
        raise UnclearInputError(
            tr("The sheets of {file} differ in their units, or in depth and elevation. Set those.", file=file)
        )
    columns: dict[str, Any] = {name: np.concatenate([getattr(each, name) for each in books]) for name in BOOK_COLUMNS}
    return replace(books[0], **columns)


def read_field_book(
    tables: list[SourceTable], options: BookOptions = BookOptions(), progress: Progress = SILENT
) -> ReadBook:
    """Read every sheet that is a field book, a list of monuments or a list of ranges."""
    account = Account(tables[0].name)
    network = Network()
    sheets = []
    titled = set()
    for index, table in enumerate(tables):
        progress.report(index / len(tables))
        if len(table) and (is_field_book(table) or (options.distance and len(tables) == 1)):
            sheets += read_book_sheet(table, options, account)
            titled |= {stated_year(table)} - {None}
        elif len(table) and (lists_monuments(table) or describes_ranges(table) or len(tables) == 1):
            network |= read_network(table, options.decimal, account)
        elif table.sheet:
            account.add(finding("sheet-no-book", sheet=table.sheet))
    if not any(len(sheet.book) for sheet in sheets):
        if not (network.monuments or network.ranges):
            raise no_field_book(account.file)
        return ReadBook({}, network, options, account)
    book = _joined(sheets, account.file)
    if options.draft:
        book = _with_draft(book, options.draft, account)
    years, stated = (np.concatenate([getattr(sheet, name) for sheet in sheets]) for name in ("years", "levels"))
    books = {}
    levels = {}
    for value in np.unique(years):
        year = int(value) or None
        rows = np.flatnonzero(years == value)
        books[year] = book.take(rows)
        if np.isfinite(stated[rows]).any():
            books[year], levels[year] = _under_one_level(books[year], stated[rows], account)
    for sheet in sheets:
        network |= sheet.network
    account.add(finding("book-read", count=len(book), ranges=len(set(book.range))))
    year = titled.pop() if len(titled) == 1 else None
    draft = options.draft if options.draft and book.kind == "depth" else 0.0
    return ReadBook(books, _with_end_rows(book, network), sheets[0].options, account, levels, year, draft)
