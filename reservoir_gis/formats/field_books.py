"""Range-line field books: one long table, one sheet a range, or blocks under headings."""

import re
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from reservoir_gis.formats.monuments import (
    Network,
    describes_ranges,
    end_column,
    filled_down,
    lists_monuments,
    plain_columns,
    ranges_in_rows,
    read_network,
    stated_ends,
)
from reservoir_gis.formats.reading import Account
from reservoir_gis.formats.soundings import start_reading
from reservoir_gis.formats.tables.layout import TWO_LEVELS
from reservoir_gis.formats.tables.preamble import stated_level
from reservoir_gis.formats.tables.table import SourceTable, no_data
from reservoir_gis.model.ranges import BOOK_COLUMNS, FieldBook, Range, field_book
from reservoir_gis.model.units import METRES
from reservoir_gis.support.errors import UnclearInputError
from reservoir_gis.support.progress import SILENT, Progress
from reservoir_gis.support.text import number, parse_number, short_number, tr

_WORD = r"cross[- ]?section|cross|range|section|line|profile?|jalur|lajur|lintasan|penampang|potongan"
_HEADING = re.compile(rf"(?:{_WORD})\.?\s*(?:no\.?\s*)?([\w./-]*\d[\w./-]*)\s*(?:[:=(]\s*|\s|$)(.*?)\)?", re.I)
_PAIR = [
    re.compile(pattern, re.I)
    for pattern in (r"(.+?)\s+(?:[-–—]+|to|ke|s/d)\s+(.+)", r"(.*?\d\w*)\s*[-–—]\s*([^\W\d].*)")
]


@dataclass(frozen=True)
class BookOptions:
    """None leaves it to the reader. Columns are headings, or numbers from 1."""

    range: str | int | None = None
    distance: str | int | None = None
    value: str | int | None = None
    kind: str | None = None
    distance_unit: str | None = None
    value_unit: str | None = None
    decimal: str | None = None


@dataclass(frozen=True, eq=False)
class ReadBook:
    """`books` are by year; None is the year of rows that give none. `options` have every guess filled in."""

    books: dict[int | None, FieldBook]
    network: Network
    options: BookOptions
    account: Account
    level: float | None = None  # the water level, if the sheets state one above their tables


def _headed_range(text: str) -> Range | None:
    """From a heading such as "Cross 16 : WRS.49 - WRS.42"."""
    found = _HEADING.fullmatch(text.strip())
    if not found:
        return None
    pair = next(filter(None, (pattern.fullmatch(found[2]) for pattern in _PAIR)), None)
    return Range(found[1], pair[1].strip(), pair[2].strip()) if pair else Range(found[1])


def _headings(table: SourceTable) -> dict[int, Range]:
    """By the number of their row among the table's; those above the data count from below zero."""
    rows = table.cells.worded_rows()[:100_000]
    found = {}
    for row, cells in zip(rows, table.cells.rows(rows)):
        filled = list(filter(None, cells))
        line = _headed_range(" ".join(filled))
        if line and (line.start or len(filled) <= 2) and not re.fullmatch(r"[\d.,\s-]+", line.start + line.end or "x"):
            found[int(row) - table.layout.first_row] = line
    return found


def is_field_book(table: SourceTable) -> bool:
    if not len(table) or plain_columns(table, "east", "x", "longitude"):
        return False
    return bool(plain_columns(table, "distance", "alpha")) or (len(table) < 200_000 and bool(_headings(table)))


def _columns(table: SourceTable, options: BookOptions) -> tuple[int | None, int]:
    """Those of the distance, which a sextant's book lacks, and of the value."""
    roles = ("depth", "z", "elevation", "height") if options.kind == "depth" else ("elevation", "depth", "z", "height")
    numeric = [c for c in range(len(table.headings)) if table.is_numeric(c) and not table.headings[c].role]
    values = plain_columns(table, *roles) or numeric[-1:]
    value = table.column(options.value) if options.value else next(iter(values), None)
    distances = (
        plain_columns(table, "distance") or [c for c in numeric if c != value and not table.with_role("alpha")][-1:]
    )
    distance = table.column(options.distance) if options.distance else next(iter(distances), None)
    if value is None or (distance is None and not table.with_role("alpha")) or value == distance:
        raise UnclearInputError(
            tr("{file} needs a column of distances, and one of elevations or depths.", file=table.name)
        )
    return distance, value


def _range_names(table: SourceTable, column: int | None, headings: dict[int, Range]) -> np.ndarray:
    if column is not None:
        names = filled_down(np.array(table.texts(column), object))
        whole = all(re.fullmatch(r"(\d+[.,]0)?", name) for name in set(names))  # numbers saved as 16.0
        plain = {name: name[:-2] if whole else (_headed_range(name) or Range(name)).name for name in set(names)}
        return np.array([plain[name] for name in names], object)
    own = table.sheet or table.name.rpartition(".")[0]
    names = np.full(len(table), (_headed_range(own) or Range(own)).name, object)
    for row, line in headings.items():
        names[max(row, 0) :] = line.name
    return names


def _years(table: SourceTable) -> np.ndarray:
    for column in table.with_role("year", "date", numeric=False)[:1]:
        ungrouped = (re.sub(r"^(\d)\W(\d{3})$", r"\1\2", text) for text in table.texts(column))
        years = [re.search(r"(?<!\d)(1[89]|2[01])\d\d(?!\d)", text) for text in ungrouped]
        return np.nan_to_num(filled_down(np.array([float(found[0]) if found else np.nan for found in years])))
    return np.zeros(len(table))


def _origins(
    table: SourceTable, end: int, names: np.ndarray, years: np.ndarray, unit: str, decimal: str | None
) -> np.ndarray:
    """The distance at which a monument stands. Where it is blank, another row of the range tells: that year's first."""
    column = end_column(table, end, "distance")
    if column is None:
        return np.full(len(table), np.nan)
    read = table.numbers(column, decimal)
    values = read.values * METRES.get(read.unit, METRES[unit]) / METRES[unit] if read.unit != unit else read.values
    stated = np.flatnonzero(np.isfinite(values))[::-1]
    by_year, by_range = (
        dict(zip(zip(names[stated], years[stated]), values[stated])),
        dict(zip(names[stated], values[stated])),
    )
    told = np.array([by_year.get((name, year), by_range.get(name, np.nan)) for name, year in zip(names, years)])
    return np.where(np.isnan(values), told, values)


def _read_sheet(
    table: SourceTable, options: BookOptions, account: Account
) -> tuple[FieldBook, np.ndarray, Network, BookOptions]:
    """Its rows, the year of each, and the ranges that it describes."""
    (distance, value), headings, decimal = _columns(table, options), _headings(table), options.decimal
    grouped = [] if headings else plain_columns(table, "line", numeric=False)
    line = table.column(options.range) if options.range else next(iter(grouped), None)
    names, years, read = _range_names(table, line, headings), _years(table), table.numbers(value, decimal)
    along = table.numbers(distance, decimal) if distance is not None else None
    unit = options.distance_unit or (along.unit if along and along.unit in METRES else "m")
    book = field_book(
        len(table),
        range=names,
        value=read.values,
        kind=options.kind or ("depth" if table.headings[value].role == "depth" else "elevation"),
        distance_unit=unit,
        value_unit=options.value_unit or (read.unit if read.unit in METRES else "m"),
        **{
            role: table.numbers(found[0], decimal).values
            for role in ("alpha", "beta", "baseline")
            if (found := _sextant(table, role))
        },
    )
    book = replace(book, beta=filled_down(book.beta, names), baseline=filled_down(book.baseline, names))
    book.distance[:], book.origin[:] = (
        along.values if along else np.nan,
        _origins(table, 0, names, years, unit, decimal),
    )
    labels = plain_columns(table, "name", numeric=False) or [
        c for c in range(min(value, distance or 0)) if not table.headings[c].role and not table.layout.headed
    ]
    for column in sorted(labels, key=lambda c: table.is_numeric(c) and np.isfinite(table.sample(c)).all())[:1]:
        book.point[:] = table.texts(column)
    blank = np.flatnonzero(np.isnan(book.value))
    for row, text in zip(blank, table.texts(value, blank)):
        if levels := TWO_LEVELS.fullmatch(text):
            book.value[row], book.top[row] = map(parse_number, levels.groups())

    own = Account(table.name)
    keep = start_reading(table, [value, distance or 0], own)
    repeated = [
        int(row) for row, text in zip(blank, table.texts(value, blank)) if text and text in table.layout.labels[value]
    ]
    structure = [row for row in (*headings, *repeated) if row >= 0]
    keep[structure] = False
    own.skipped = {
        why: left for why, lines in own.skipped.items() if len(left := np.setdiff1d(lines, table.lines[structure]))
    }
    own.skip(keep, np.isnan(book.distance) & np.isnan(book.alpha) & np.isnan(book.top), table.lines, tr("no distance"))
    own.skip(
        keep,
        np.isnan(book.value) | no_data(book.value, METRES[book.value_unit]),
        table.lines,
        tr("no depth or elevation"),
    )
    for reason, lines in own.skipped.items():
        account.skipped[f"{table.sheet}: {reason}" if table.sheet else reason] = lines

    closing = (_origins(table, 1, names, years, unit, decimal) - np.nan_to_num(book.origin)) * METRES[unit]
    names[~keep] = ""
    network = ranges_in_rows(table, names, decimal) | Network(ranges=tuple(headings.values()))
    if len(only := set(names) - {""}) == 1 and all(ends := stated_ends(table)):
        network = Network(ranges=(Range(only.pop(), ends[0], ends[1]),)) | network
    lengths = {name: float(length) for name, length in zip(names, closing) if length > 0}
    network |= Network(ranges=tuple(Range(name, length=length) for name, length in lengths.items() if name))
    line, distance = (None if column is None else column + 1 for column in (line, distance))
    chosen = BookOptions(line, distance, value + 1, book.kind, unit, book.value_unit, decimal)
    return book.take(np.flatnonzero(keep)), years[keep], network, chosen


def _sextant(table: SourceTable, role: str) -> list[int]:
    """The word "angle" may head both angles, so "beta" is looked for among all the words."""
    beta = [c for c, heading in enumerate(table.headings) if {"beta", "β"} & set(heading.words)]
    if role == "baseline":
        return table.with_role(role) or [
            c for c, heading in enumerate(table.headings) if heading.words in (("b",), ("b", "m"))
        ]
    return beta if role == "beta" else [c for c in table.with_role(role) if c not in beta]


def _with_end_rows(book: FieldBook, network: Network) -> Network:
    """Where nothing else names a range's monuments, its first and last rows may."""
    found = []
    for line in network.ranges:
        labels = book.point[book.range == line.name]
        if not line.start and len(labels) > 1 and all(re.search(r"[^\W\d]", label) for label in labels[[0, -1]]):
            found.append(Range(line.name, labels[0], labels[-1]))
    return network | Network(ranges=tuple(found))


def _under_one_level(
    books: tuple[FieldBook, ...], levels: list[float | None], account: Account
) -> tuple[tuple[FieldBook, ...], float | None]:
    """A survey has one water level. Depths of sheets that state another are reduced to the middle one."""
    stated = sorted(level for level in levels if level is not None)
    if not stated:
        return books, None
    level = stated[len(stated) // 2]
    account.notes.append(tr("The file gives a water level of {level} m.", level=short_number(level)))
    if books[0].kind != "depth" or stated[0] == stated[-1]:
        return books, level
    account.warnings.append(
        tr(
            "The sheets state different water levels. Their depths were reduced to {level} m.",
            level=short_number(level),
        )
    )
    down = 1 if np.median(np.concatenate([book.value for book in books])) >= 0 else -1
    shifts = [0 if own is None else down * (level - own) / METRES[books[0].value_unit] for own in levels]
    return tuple(replace(book, value=(book.value + shift).round(6)) for book, shift in zip(books, shifts)), level


def read_field_book(
    tables: list[SourceTable], options: BookOptions = BookOptions(), progress: Progress = SILENT
) -> ReadBook:
    """Every sheet that is a field book, a list of monuments or a list of ranges."""
    account, network, sheets, levels = Account(tables[0].name), Network(), [], []
    for index, table in enumerate(tables):
        progress.report(index / len(tables))
        if len(table) and (is_field_book(table) or (options.distance and len(tables) == 1)):
            sheets.append(_read_sheet(table, options, account))
            levels.append(stated_level(table))
        elif len(table) and (lists_monuments(table) or describes_ranges(table) or len(tables) == 1):
            network |= read_network(table, options.decimal, account)
        elif table.sheet:
            account.warnings.append(tr('Sheet "{sheet}" is no field book, and was passed over.', sheet=table.sheet))
    if not any(len(book) for book, *_ in sheets):
        if not (network.monuments or network.ranges):
            raise UnclearInputError(
                tr("{file} needs a column of distances, and one of elevations or depths.", file=account.file)
            )
        return ReadBook({}, network, options, account)
    books, years, networks, chosen = zip(*sheets)
    if len({(book.kind, book.distance_unit, book.value_unit) for book in books}) > 1:
        raise UnclearInputError(
            tr("The sheets of {file} differ in their units, or in depth and elevation. Set those.", file=account.file)
        )
    books, level = _under_one_level(books, levels, account)
    joined: dict[str, Any] = {name: np.concatenate([getattr(each, name) for each in books]) for name in BOOK_COLUMNS}
    book = replace(books[0], **joined)
    year = np.concatenate(years)
    for each in networks:
        network |= each
    account.notes.append(
        tr("Read {count} rows on {ranges} ranges.", count=number(len(book)), ranges=len(set(book.range)))
    )
    by_year = {int(value) or None: book.take(np.flatnonzero(year == value)) for value in np.unique(year)}
    return ReadBook(by_year, _with_end_rows(book, network), chosen[0], account, level)
